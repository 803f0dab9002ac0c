// A table of integrals in which a costly column is computed only when a value is read from it.

import type { ColumnTable } from "arquero";
import { ownTable } from "../../base/column-facts.js";
import type { IntegralColumns, ParticleSet } from "../../base/particles.js";

/** Stands for the array that `compute` gives, and knows its length without it. */
function standIn(length: number, compute: () => Float64Array): Float64Array {
  return new Proxy({} as Float64Array, {
    get(_, key) {
      if (key === "length") return length;
      const column = compute();
      const member: unknown = Reflect.get(column, key);
      return typeof member === "function" && key !== "constructor" ? member.bind(column) : member;
    },
    has: (_, key) => key in compute(),
  });
}

export function lazyTable(id: ParticleSet["id"], integrals: IntegralColumns): ColumnTable {
  const columns = Object.entries(Object.getOwnPropertyDescriptors(integrals)).map(
    ([name, { get }]) => [name, get ? standIn(id.length, () => integrals[name]) : integrals[name]] as const,
  );
  return ownTable({ id, ...Object.fromEntries(columns) });
}
