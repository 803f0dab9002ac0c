// Time against force error, for us and three peers, on 10⁵ particles of the reference satellite.
//
// pytreegrav has no Plummer softening, so its errors are against its own direct sum.

import { join } from "node:path";
import { from } from "arquero";
import { chartGrid, lineChart, saveChart } from "../dist/index.js";
import { contest, dismissPeers, peerVersions } from "./solver/contest.js";
import { fullRun, OUT, printTable, printTargets } from "./support.js";

const ACCURACIES = [0.01, 0.003, 0.001, 0.0003, 0.0001];
const DIALS = {
  "tidelab, 2 threads": ACCURACIES.map((accuracy) => ({ accuracy, threads: 2 })),
  "tidelab, 1 thread": ACCURACIES.map((accuracy) => ({ accuracy, threads: 1 })),
  "falcON, 1 thread": [0.7, 0.5, 0.35, 0.25, 0.16].map((theta) => ({ peer: "falcON", theta })),
  "pytreegrav, 2 threads": [1, 0.7, 0.45, 0.3].map((theta) => ({ peer: "pytreegrav", theta })),
  "rebound, 1 thread": [1, 0.7, 0.4].map((theta) => ({ peer: "rebound", theta })),
};

/** Along a straight line in the logarithms, between the two settings nearest to that error. */
function timeAtError(points, error) {
  const [a, b] = points.toSorted(
    (p, q) => Math.abs(Math.log(p.median / error)) - Math.abs(Math.log(q.median / error)),
  );
  return (
    a.milliseconds *
    (b.milliseconds / a.milliseconds) ** (Math.log(error / a.median) / Math.log(b.median / a.median))
  );
}

const full = await fullRun();
const entrants = Object.values(DIALS).flat();
const charts = [],
  targets = [];
for (const time of [0, 12]) {
  const results = await contest(full.snapshot(time), entrants, 3);
  const curves = Object.entries(DIALS).map(([label, dial]) => ({
    label,
    points: dial.map((entrant) => results[entrants.indexOf(entrant)]),
  }));
  printTable([
    [`At ${time} Gyr`, "accuracy or θ", "ms", "Median error (%)", "99th percentile (%)"],
    ...curves.flatMap(({ label, points }) =>
      points.map((point) => [
        label,
        point.accuracy ?? point.theta,
        point.milliseconds,
        point.median,
        point.worst,
      ]),
    ),
  ]);
  const [ours, , , ...others] = curves;
  const standard = ours.points[1];
  for (const { label, points } of others) {
    targets.push([
      `${time} Gyr: two threads against ${label}, at equal error`,
      timeAtError(points, standard.median) / standard.milliseconds,
      "≥",
      1,
    ]);
  }
  targets.push([`${time} Gyr: median error at accuracy 1e-4`, ours.points.at(-1).median / 100, "≤", 1e-4]);
  const x = { column: "median", title: "Median force error (%)", scale: "log", domain: [0.003, 3] };
  const y = {
    column: "milliseconds",
    title: "Time for tree and forces (ms)",
    scale: "log",
    domain: [10, 2e4],
  };
  const tables = curves.map(({ label, points }) => ({ label, table: from(points) }));
  charts.push(
    lineChart(tables, {
      x,
      y,
      points: true,
      title: `10⁵ particles at ${time} Gyr`,
      legend: time ? "right" : "none",
    }),
  );
}
dismissPeers();
await saveChart(chartGrid(charts), join(OUT, "time-against-error.png"));
console.log(`Peers: ${[...peerVersions].join(", ")}. The plot is in ${OUT}\n`);
printTargets(targets);
