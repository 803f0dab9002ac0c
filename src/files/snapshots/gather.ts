// Reads the fields of a layout's sections into columns, a batch at a time.

import type { Floats, Vector } from "../../base/particles.js";
import { counted } from "./faults.js";
import { type Ids, narrowIds } from "./ids.js";
import { countOf, type Field, type Numbers, type Section } from "./layout.js";

/** `row` counts through all the sections. */
function eachBatch(
  sections: readonly Section[],
  fieldOf: (section: Section) => Field | undefined,
  use: (values: Numbers, row: number) => void,
): void {
  let start = 0;
  for (const section of sections) {
    const field = fieldOf(section);
    for (let first = 0; field && first < section.count; first += field.batch) {
      use(field.read(first, Math.min(field.batch, section.count - first)), start + first);
    }
    start += section.count;
  }
}

function refuse(path: string, row: number, what: string): never {
  throw new RangeError(
    `${path}: particle number ${counted(row + 1)} has ${what}. The file is damaged, or the simulation failed.`,
  );
}

export interface VectorTarget {
  readonly columns: readonly Floats[];
  readonly scale: number;
  /** Subtracted after scaling. */
  readonly origin?: Vector;
  /** Each row's place in the columns, or −1 to leave it out. Default: the file's order. */
  readonly places?: Int32Array;
}

/** Returns 0, or NaN if any value is not finite. */
function spread(
  values: Floats,
  row: number,
  { columns: [x, y, z], scale, origin, places }: VectorTarget,
): number {
  const [x0, y0, z0] = origin ?? [0, 0, 0];
  let check = 0;
  for (let k = 0; k < values.length; k += 3, row++) {
    const place = places === undefined ? row : places[row];
    if (place < 0) continue;
    const a = values[k],
      b = values[k + 1],
      c = values[k + 2];
    x[place] = a * scale - x0;
    y[place] = b * scale - y0;
    z[place] = c * scale - z0;
    check += (a + b + c) * 0;
  }
  return check;
}

export function gatherVectors(
  path: string,
  sections: readonly Section[],
  name: "position" | "velocity",
  target: VectorTarget,
): void {
  eachBatch(
    sections,
    (section) => section[name],
    (values, row) => {
      if (spread(values as Floats, row, target) === 0) return;
      const bad = (values as Floats).findIndex((value) => !Number.isFinite(value));
      refuse(path, row + Math.floor(bad / 3), `a ${name} of ${values[bad]}`);
    },
  );
}

/** Sections without masses get `fallback`, unscaled. */
export function gatherMasses(
  path: string,
  sections: readonly Section[],
  scale: number,
  fallback: number,
): Float64Array {
  const masses = new Float64Array(countOf(sections));
  const check = (value: number, row: number): number =>
    value >= 0 && value < Infinity ? value : refuse(path, row, `a mass of ${value}`);
  let start = 0;
  for (const { mass, count } of sections) {
    if (typeof mass !== "object")
      masses.fill(mass === undefined ? fallback : scale * check(mass, start), start, start + count);
    start += count;
  }
  eachBatch(
    sections,
    ({ mass }) => (typeof mass === "object" ? mass : undefined),
    (values, row) => {
      for (let k = 0; k < values.length; k++) masses[row + k] = scale * check(Number(values[k]), row + k);
    },
  );
  return masses;
}

export function gatherIds(path: string, sections: readonly Section[]): Ids {
  const isWide = sections.some(({ id }) => id?.isWide);
  const ids = new (isWide ? BigUint64Array : Uint32Array)(countOf(sections));
  eachBatch(
    sections,
    ({ id }) => id,
    (values, row) => {
      if (values.constructor === ids.constructor) return ids.set(values as never, row);
      for (let k = 0; k < values.length; k++) {
        const id = values[k];
        if (typeof id === "number" && !(Number.isSafeInteger(id) && id >= 0))
          refuse(path, row + k, `the ID ${id}, which is not a whole number from 0 up`);
        ids[row + k] = isWide ? BigInt(id) : Number(id);
      }
    },
  );
  return ids instanceof BigUint64Array ? narrowIds(ids) : ids;
}
