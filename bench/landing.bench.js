// What landing costs beside one run from the same start, with a resolved dwarf's defaults.

import {
  arrivalOffset,
  dwarf,
  land,
  milkyWayWithLmc,
  mwPotential2014,
  rewind,
  Satellite,
} from "../dist/index.js";
import { printTable, printTargets } from "./support.js";

const time = 8;
const CASES = [
  ["Sculptor", dwarf("Sculptor"), mwPotential2014()],
  ["Fornax, with the LMC", dwarf("Fornax"), milkyWayWithLmc()],
];

async function timed(make) {
  const start = performance.now();
  return { satellite: await make(), seconds: (performance.now() - start) / 1000 };
}

const rows = [["", "One run, s", "Its miss, kpc", "Landing, s", "Its miss, kpc", "km/s"]],
  targets = [];
for (const [name, galaxy, host] of CASES) {
  const { model, stars } = galaxy.suggest(),
    common = { model, resolve: stars, host };
  const plain = await timed(() =>
    new Satellite({ ...common, ...rewind({ host, ...galaxy.today, lookbackTime: time }) }).evolve({
      until: time,
    }),
  );
  const landed = await timed(() => land({ ...common, today: galaxy, lookbackTime: time }));
  const [before, after] = [plain, landed].map(({ satellite }) => arrivalOffset(satellite, galaxy, { time }));
  rows.push([name, plain.seconds, before.distance, landed.seconds, after.distance, after.speed]);
  targets.push(
    [`${name}: cost, in runs`, landed.seconds / plain.seconds, "≤", 4],
    [`${name}: miss, kpc`, after.distance, "≤", 1],
    [`${name}: miss, km/s`, after.speed, "≤", 3],
  );
}
printTable(rows);
printTargets(targets);
