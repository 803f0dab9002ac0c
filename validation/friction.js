// Chandrasekhar's formula beside a live host: one satellite sinks in a Hernquist sphere of particles, with the tree,
// and in the same sphere as a potential, with `friction: true` and without.
//
//   node validation/friction.js [threads]

import { table } from "arquero";
import { formatRows } from "../dist/cli/terminal.js";
import * as t from "../dist/index.js";

const threads = process.argv[2] && Number(process.argv[2]);
const HOST = { mass: 1e12, scaleRadius: 30 };
const host = t.hernquistPotential(HOST),
  model = t.hernquist({ mass: 2e10, scaleRadius: 3, truncationRadius: 20 });
const start = { position: [100, 0, 0], velocity: [0, 0.6 * host.circularSpeed(100), 0] };
const steps = { until: 4, snapshotEvery: 0.05, softening: 0.4, timeStep: 0.003, threads };

const live = await new t.Merger({
  members: {
    galaxy: { model: t.hernquist(HOST), position: [0, 0, 0], velocity: [0, 0, 0], particles: 60_000 },
    satellite: { model, ...start, particles: 3000 },
  },
}).evolve(steps);
const rigid = (friction) =>
  new t.Satellite({ model, host, ...start, friction, particles: 3000 }).evolve(steps);

function course(satellite, centreOfHost = () => [0, 0, 0]) {
  const distance = satellite.times.map((time) =>
    Math.hypot(...satellite.centre({ time }).position.map((part, k) => part - centreOfHost(time)[k])),
  );
  return table({ time: satellite.times, distance, bound: satellite.total.boundHistory().array("fraction") });
}
const courses = {
  "Live host": course(live.members.satellite, (time) => live.members.galaxy.centre({ time }).position),
  "With friction": course(await rigid(true)),
  "No friction": course(await rigid(false)),
};

const rows = Object.entries(courses).map(([name, path]) => {
  const points = path.objects();
  const apocentres = points.filter(
    ({ distance }, i) => distance > points[i - 1]?.distance && distance >= points[i + 1]?.distance,
  );
  const listed = apocentres.slice(0, 3).map(({ time, distance }) => `${distance.toFixed(0)} at ${time}`);
  return [name, listed.join(", "), points.at(-1).bound.toFixed(2)];
});
console.log(formatRows([["", "Apocentres, kpc at Gyr", "Bound share at the end"], ...rows]));
const axes = {
  x: { column: "time", title: "Time (Gyr)" },
  y: { column: "distance", title: "Distance (kpc)" },
};
await t.saveChart(t.lineChart(courses, axes), "out/friction.png");
