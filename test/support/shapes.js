// Particle sets that differ from the reference satellite as much as they can.

import { table } from "arquero";
import { randomDirection, seededRandom } from "../../dist/base/numerics/random.js";

const plummer = (random, scale) => {
  const radius = scale / Math.sqrt((0.999 * random() + 1e-9) ** (-2 / 3) - 1);
  return randomDirection(random).map((part) => part * radius);
};

const ROWS = {
  "Plummer sphere": (random) => [...plummer(random, 1), 100],
  "thin disc": (random) => {
    const radius = -2 * Math.log((1 - random()) * (1 - random())),
      angle = 2 * Math.PI * random();
    return [
      radius * Math.cos(angle),
      radius * Math.sin(angle),
      0.04 * Math.atanh(1.999 * (random() - 0.5)),
      100,
    ];
  },
  "two distant clumps": (random, i) => [...plummer(random, 0.5).map((part) => part + (i % 3 ? 0 : 300)), 100],
  "masses from 1 to 1000": (random) => [...plummer(random, 1), 1000 ** random()],
};

export const SHAPES = Object.keys(ROWS);

export function tableOfRows(rows) {
  return table(
    Object.fromEntries(
      ["x", "y", "z", "mass"].map((name, k) => [name, Float64Array.from(rows, (row) => row[k])]),
    ),
  );
}

export function shapeRows(name, count) {
  const random = seededRandom(7);
  return Array.from({ length: count }, (_, i) => ROWS[name](random, i));
}
