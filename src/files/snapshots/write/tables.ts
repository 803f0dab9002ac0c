// Writes particles as a table, in kpc, km/s, M☉ and Gyr: Arrow or CSV.

import { tableFromArrays, tableToIPC } from "@uwdata/flechette";
import { USUAL_UNITS } from "../../../base/column-units.js";
import { ARROW_UNITS } from "../arrow.js";
import type { Outgoing } from "./outgoing.js";

const ROWS_AT_ONCE = 10_000;

function columnsOf({
  id,
  phaseSpace,
  mass,
  type,
  weights,
}: Outgoing): Record<string, ArrayLike<number | bigint>> {
  const shares = Object.entries(weights).map(([name, column]) => [`${name}Weight`, column] as const);
  return { id, ...phaseSpace, mass, type, ...Object.fromEntries(shares) };
}

export function arrowPieces(particles: Outgoing): Uint8Array[] {
  const table = tableFromArrays(columnsOf(particles) as Parameters<typeof tableFromArrays>[0]);
  table.schema.metadata = new Map([
    ["time", String(particles.time)],
    ["units", ARROW_UNITS],
  ]);
  return [tableToIPC(table, { format: "file" }) as Uint8Array];
}

/** The time is a column, since a comment line would trip most readers of CSV. */
export function* csvPieces(particles: Outgoing): Generator<string> {
  const columns = Object.entries(columnsOf(particles));
  yield `${columns.map(([name]) => (USUAL_UNITS.has(name) ? `${name} [${USUAL_UNITS.get(name)}]` : name)).join(",")},time [Gyr]\n`;
  // Nine digits tell any two single-precision numbers apart.
  const cellsOf = columns.map(
    ([, values]) =>
      (row: number) =>
        values instanceof Float32Array ? Number(values[row].toPrecision(9)) : values[row],
  );
  for (let start = 0; start < particles.id.length; start += ROWS_AT_ONCE) {
    let text = "";
    for (let row = start; row < Math.min(particles.id.length, start + ROWS_AT_ONCE); row++) {
      text += `${cellsOf.map((cell) => cell(row)).join(",")},${particles.time}\n`;
    }
    yield text;
  }
}
