// Our solver beside falcON, at default accuracy and on the same particles. Building the tree counts.
//
// For a Plummer sphere, two distant clumps and unequal masses, the default's median error is a little above falcON's,
// so compare those at an accuracy of 0.002.

import { join } from "node:path";
import { DEFAULT_ACCURACY } from "../dist/physics/gravity/settings.js";
import { referenceExperiment, Satellite } from "../dist/index.js";
import { shapeRows, SHAPES, tableOfRows } from "../test/support/shapes.js";
import { contest, dismissPeers, peerVersions } from "./solver/contest.js";
import { figure, fullRun, OUT, printTable, printTargets } from "./support.js";

const FALCON = { peer: "falcON", theta: 0.5 };
const ours = (accuracy) => [1, 2].map((threads) => ({ accuracy, threads }));
const ENTRANTS = [FALCON, ...ours(DEFAULT_ACCURACY)];
const errorRatio = (one, falcon) => Math.max(one.median / falcon.median, one.worst / falcon.worst);

const full = await fullRun();
// Only the shape of the debris matters here, so these million particles take long, rough steps.
const million = await new Satellite({ ...referenceExperiment().satellite, particles: 1e6 }).evolve({
  ...{ until: 12, snapshotEvery: 1, timeStep: 0.0125, softening: 0.05, accuracy: 0.01 },
  folder: join(OUT, "run-million"),
});

const results = new Map();
for (const time of [0, 12]) {
  results.set(`10⁵ at ${time} Gyr`, await contest(full.snapshot(time), ENTRANTS, 11));
  results.set(`10⁶ at ${time} Gyr`, await contest(million.snapshot(time), ENTRANTS, 5));
}
const targets = [...results].flatMap(([name, [falcon, one, two]]) => [
  [`${name}: one thread against falcON`, falcon.milliseconds / one.milliseconds, "≥", 2],
  [`${name}: two threads against falcON`, falcon.milliseconds / two.milliseconds, "≥", 3.5],
  [`${name}: our errors over falcON's`, errorRatio(one, falcon), "≤", 1],
]);
for (const time of [0, 12]) {
  const [small, large] = ["10⁵", "10⁶"].map((size) => results.get(`${size} at ${time} Gyr`)[1].milliseconds);
  targets.push([`Time for 10⁶ over 10⁵ at ${time} Gyr`, large / small, "≤", 12]);
}
// On other shapes the default may err a little more than falcON, and then a finer accuracy is timed instead.
for (const shape of SHAPES) {
  const [falcon, ...all] = await contest(
    tableOfRows(shapeRows(shape, 1e5)),
    [...ENTRANTS, ...ours(0.002)],
    5,
  );
  const [one, two] = all.slice(errorRatio(all[0], falcon) <= 1 ? 0 : 2);
  results.set(`10⁵, ${shape}`, [falcon, one, two]);
  targets.push(
    [`${shape}: one thread against falcON`, falcon.milliseconds / one.milliseconds, "≥", 2],
    [`${shape}: our errors over falcON's`, errorRatio(one, falcon), "≤", 1],
  );
}
dismissPeers();

const errors = ({ median, worst }) => `${figure(median)} / ${figure(worst)}`;
console.log(
  `falcON from ${[...peerVersions]}, θ = 0.5. Errors are the median / 99th percentile, in percent.\n`,
);
printTable([
  ["Particles", "falcON (ms)", "Its errors", "accuracy", "One thread (ms)", "Two (ms)", "Our errors"],
  ...[...results].map(([name, [falcon, one, two]]) => [
    name,
    falcon.milliseconds,
    errors(falcon),
    one.accuracy,
    one.milliseconds,
    two.milliseconds,
    errors(one),
  ]),
]);
printTargets(targets);
