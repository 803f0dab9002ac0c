// Python's functions, in a form that the library can call.

import { batchedValue } from "../../base/batches.js";
import { column } from "../../base/numerics/grids.js";
import type { Mapping } from "../../base/records.js";

export interface Description {
  readonly id: number;
  /** "numbers" gives one number for each point. Nothing waits for a "listener". */
  readonly role: "numbers" | "listener" | "other";
  /** How many arguments it takes by position. */
  readonly count: number;
  /** For a function of integrals: the integrals and parameters that it names. Each of `optional` has a default. */
  readonly names?: readonly string[];
  readonly optional?: readonly string[];
}

export interface Python {
  /** Blocks until the function has answered. */
  call(id: number, given: unknown[]): unknown;
  callLater(id: number, given: unknown[]): Promise<unknown>;
}

function numerical(
  { id, count, names, optional = [] }: Description,
  python: Python,
): (...given: never[]) => number {
  let present: readonly string[] | undefined;
  /** An array for each argument, but one value for a parameter that is the same at all points. */
  const ask = (given: readonly unknown[], points: number): Float64Array => {
    const width = given.length / points;
    const columns = Array.from({ length: width }, (_, k) =>
      given.every((value, at) => at % width !== k || Object.is(value, given[k]))
        ? given[k]
        : column(points, (row) => given[row * width + k] as number),
    );
    return python.call(id, [points, present, ...columns]) as Float64Array;
  };
  if (!names) return (...given) => batchedValue("coordinates", ask, given.slice(0, count));
  return (integrals: Mapping, values: Mapping = {}) => {
    present ??= [...names, ...optional.filter((name) => name in values)];
    const point = present.map((name) => (name in values ? values[name] : (integrals[name] ?? NaN)));
    return batchedValue("integrals", ask, point);
  };
}

export function pythonFunction(description: Description, python: Python): object {
  const { id, role, count } = description;
  const call =
    role === "numbers"
      ? numerical(description, python)
      : (...given: unknown[]): unknown => (role === "listener" ? python.callLater : python.call)(id, given);
  // The number of parameters tells a density's symmetry.
  return Object.defineProperty(call, "length", { value: count });
}
