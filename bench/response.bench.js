// A new portion's mass history, density profile and tail dispersions: from the response, beside the direct sum.

import { compactStars, extendedStars, interpolatePortions, observe } from "../dist/index.js";
import { fullRun, median, percentile, printTable, printTargets, timings } from "./support.js";

const satellite = await fullRun();
const measure = (source, q) => {
  const stars = source.component(interpolatePortions(compactStars, extendedStars, q));
  return [stars.massHistory({ radius: 3 }), stars.densityProfile({ time: 12 }), stars.tails({ time: 12 })];
};

const direct = await timings(11, (i) => measure(satellite, i / 10));
const [preparing] = await timings(1, () => measure(satellite.response(), 0));
const quick = await timings(501, (i) => measure(satellite.response(), i / 500));
const observed = await timings(51, (i) =>
  observe(satellite.response().component(interpolatePortions(compactStars, extendedStars, i / 50))),
);
printTable([
  ["10⁵ particles, 49 snapshots", "Median (ms)", "95th percentile (ms)"],
  ["Direct sum", median(direct), percentile(direct, 0.95)],
  ["Preparing the response, once", preparing, ""],
  ["From the response", median(quick), percentile(quick, 0.95)],
  ["observe, from the response", median(observed), percentile(observed, 0.95)],
]);
printTargets([["A new portion from the response (ms)", median(quick), "≤", 5]]);
