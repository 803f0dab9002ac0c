// Evaluates a portion on particles, or along one integral.

import { inBatch } from "../../base/batches.js";
import { UnphysicalError } from "../../base/errors.js";
import { brief, show, suggest } from "../../base/options.js";
import type { IntegralColumns } from "../../base/particles.js";
import type { Integrals, PortionFunction } from "./portion.js";

/** Getters, so that a column that is costly to compute is touched only if the portion reads it. */
function cursorOver(columns: IntegralColumns): { at: { row: number }; integrals: Integrals } {
  const at = { row: 0 };
  const integrals = {};
  for (const name of Object.keys(columns)) {
    let column: Float64Array | undefined;
    Object.defineProperty(integrals, name, {
      enumerable: true,
      get: () => (column ??= columns[name])[at.row],
    });
  }
  return { at, integrals: integrals as Integrals };
}

/** Calls the portion once, and lists the names that it read. */
export function integralsRead(portion: PortionFunction, valueOf: (name: string) => number): string[] {
  const names = new Set<string>();
  const read = (_: Integrals, name: string | symbol): number => {
    if (typeof name === "symbol" || name === "valueOf") {
      throw new TypeError(
        "A portion gets all the integrals as one object. Write ({ energy }) => …, with the braces.",
      );
    }
    names.add(name);
    return valueOf(name);
  };
  portion(new Proxy({} as Integrals, { get: read }));
  return [...names];
}

/** Throws if the portion reads an integral that does not exist. */
function describeRow(portion: PortionFunction, columns: IntegralColumns, row: number): string {
  const known = Object.keys(columns);
  const valueOf = (name: string): number => (known.includes(name) ? columns[name][row] : NaN);
  const names = integralsRead(portion, valueOf),
    lacking = names.find((name) => !known.includes(name));
  if (lacking !== undefined)
    throw new RangeError(
      `The portion reads the integral "${lacking}", which this model lacks. ${suggest(lacking, known)}`,
    );
  const read = names.map((name) => `${name} = ${brief(valueOf(name))}`);
  return read.length > 0 ? ` at ${read.join(", ")}` : "";
}

/** P for each row, whatever its size. Throws if one is not a number. */
export function evaluate(portion: PortionFunction, columns: IntegralColumns, rows: number): Float64Array {
  if (rows > 0) describeRow(portion, columns, 0);
  const { at, integrals } = cursorOver(columns);
  const shares = new Float64Array(rows);
  inBatch("integrals", () => {
    for (at.row = 0; at.row < rows; at.row++) {
      const share: unknown = portion(integrals);
      if (typeof share !== "number" || Number.isNaN(share)) refuseShare(portion, columns, at.row, share);
      shares[at.row] = share;
    }
  });
  return shares;
}

export function refuseShare(
  portion: PortionFunction,
  columns: IntegralColumns,
  row: number,
  share: unknown,
): never {
  const found = typeof share === "number" ? brief(share, 8) : show(share);
  throw new (typeof share === "number" ? UnphysicalError : RangeError)(
    `A portion must give a number from 0 to 1, but gives ${found}${describeRow(portion, columns, row)}. ` +
      "It is a share of a particle's mass: scale it, or limit it with Math.min and Math.max.",
  );
}

const READS_ANOTHER = new Error("The portion reads a second integral.");

/** P at `values` of one integral, or nothing if the portion reads any other there. */
export function evaluateAlong(
  portion: PortionFunction,
  name: string,
  values: Float64Array,
): Float64Array | undefined {
  let value = 0,
    strayed = false;
  const read = (_: Integrals, asked: string | symbol): number => {
    if (asked === name) return value;
    strayed = true;
    throw READS_ANOTHER;
  };
  // Listing the keys, as a spread does, reads them all.
  const integrals = new Proxy({} as Integrals, {
    get: read,
    ownKeys: (target) => [String(read(target, ""))],
  });
  const shares = new Float64Array(values.length);
  try {
    inBatch("integrals", () => {
      for (let i = 0; i < values.length; i++) {
        value = values[i];
        const share: unknown = portion(integrals);
        shares[i] = typeof share === "number" ? share : NaN;
      }
    });
  } catch (error) {
    if (error !== READS_ANOTHER) throw error;
  }
  return strayed ? undefined : shares;
}
