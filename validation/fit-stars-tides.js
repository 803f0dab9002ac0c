// How far do tides bias the mass that fitStars finds, and does it notice? One dwarf is stripped of nearly all its halo,
// and 800 of its stars are observed from the Sun at each snapshot.
//
//   node validation/fit-stars-tides.js [where to save the figure]

import { table } from "arquero";
import * as t from "../dist/index.js";

const STARS = 800;
/** Of the field, in kpc. */
const FIELD = 2.5;
/** In half-light radii. */
const RADII = [1, 3];

const model = t.nfw({ mass: 2e9, scaleRadius: 2, truncationRadius: 20 }),
  portion = t.portionFromDensity({ model, profile: "exponential", mass: 1e6, size: 0.15 });
const orbit = { host: t.johnston95(), position: [90, 0, 0], velocity: [0, 45, 70] };
const satellite = new t.Satellite({ model, ...orbit, particles: 100_000, resolve: portion });
await satellite.evolve({ until: 6, snapshotEvery: 0.5, gravity: "expansion" });
const stars = satellite.component(portion),
  bound = t.collectWarnings(() => stars.boundHistory().array("fraction")).result;

async function fitAt(time, index) {
  const centre = t.toSky(satellite.centre({ time })),
    aperture = (FIELD / centre.distance) * (180 / Math.PI);
  const survey = {
    stars: STARS,
    aperture,
    errors: { radialVelocity: [1, 3] },
    foreground: 100,
    time,
    seed: index + 1,
  };
  const catalogue = t
    .mockCatalogue(stars, survey)
    .select("ra", "dec", "radialVelocity", "radialVelocityError");
  const result = await t.fitStars({ stars: catalogue, centre, maxSteps: 24_000, samples: 1000 }),
    radii = RADII.map((factor) => factor * 2 * result.core.radius);
  const flags = result.flags
    .map(({ code }) => code)
    .filter((code) => code !== "notConverged" && code !== "noPortion");
  return result
    .massProfile({ radii })
    .objects()
    .map(({ radius, median, low, high }, k) => {
      const truth = satellite.total.massHistory({ radius }).array("mass")[index];
      return {
        time,
        within: RADII[k],
        bound: bound[index],
        distance: Math.hypot(...satellite.centre({ time }).position),
        ratio: median / truth,
        low: low / truth,
        high: high / truth,
        flags: flags.join(" "),
      };
    });
}

const rows = [];
for (const [index, time] of satellite.times.entries()) {
  rows.push(...(await t.collectWarnings(() => fitAt(time, index))).result);
  console.error(
    rows
      .slice(-2)
      .map((row) =>
        Object.values(row)
          .map((value) => value.toPrecision?.(3) ?? value)
          .join(" "),
      )
      .join(" | "),
  );
}

function panel(within, title) {
  const values = rows
    .filter((row) => row.within === within)
    .map((row) => ({ ...row, label: row.flags ? "Flagged" : "Not flagged" }));
  const x = {
      field: "time",
      type: "quantitative",
      title: "t (Gyr)",
      scale: { domain: [-0.2, 6.2], nice: false },
    },
    y = {
      type: "quantitative",
      title: "Fitted mass / true mass",
      scale: { type: "log", domain: [0.5, 10], nice: false },
      axis: { values: [0.5, 1, 2, 5, 10], format: "~g" },
    };
  const scale = { domain: ["Not flagged", "Flagged"], range: ["#0072B2", "#D55E00"] },
    color = {
      field: "label",
      scale,
      legend: within === RADII[0] ? { title: null, orient: "top-left", symbolSize: 70 } : null,
    };
  const layer = [
    { mark: { type: "rule", color: "#666", strokeDash: [5, 4] }, encoding: { y: { ...y, datum: 1 } } },
    {
      mark: { type: "rule", clip: true },
      encoding: { x, y: { ...y, field: "low" }, y2: { field: "high" }, color },
    },
    {
      mark: { type: "circle", size: 55, opacity: 1, clip: true },
      encoding: { x, y: { ...y, field: "ratio" }, color },
    },
  ];
  return { title, width: 280, height: 220, data: { values }, layer };
}
const history = {
  stars: table({ time: satellite.times, fraction: bound }),
  halo: t.collectWarnings(() => satellite.total.boundHistory()).result.select("time", "fraction"),
};
const loss = t.massHistoryChart(history, {
  title: "What is still bound",
  width: 280,
  height: 220,
  y: { title: "Share of the initial mass" },
});
const figure = t.chartGrid([
  loss,
  panel(1, "Within the half-light radius"),
  panel(3, "Within three half-light radii"),
]);
if (process.argv[2]) await t.saveChart(figure, process.argv[2], { overwrite: true });
