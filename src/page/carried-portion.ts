// A portion as plain data, and back. It travels as its code if that stands alone, and otherwise as a table.

import { between, nonNegative, numberWhere } from "../basics/options.js";
import { type Nodes, NODE_COUNT, placesAmong } from "../measure/nodes.js";
import { type Family, type Integrals, memberOf, type Parameter, type Portion } from "../portions/portion.js";
import { unpackNumbers } from "./packing.js";

/** A table's row holds the nodes and the points halfway between, from which the nodes' error is judged. */
export const ROW_LENGTH: number = 2 * NODE_COUNT - 1;

export interface PortionTable {
  /** The values at which each parameter is known; the last varies fastest. An amplitude is a factor, and not listed. */
  readonly steps: Readonly<Record<string, readonly number[]>>;
  /** Packed rows of P for an amplitude of 1. */
  readonly rows: string;
  /** What the portion threw, by row. */
  readonly refusals: Readonly<Record<number, string>>;
  /** What it warned of, by row. */
  readonly warnings: Readonly<Record<number, string>>;
}

export interface CarriedPortion {
  readonly label: string;
  readonly parameters: Readonly<Record<string, Parameter>>;
  readonly amplitude?: string;
  /** Whether the page shows 1 − P. */
  readonly isComplement: boolean;
  /** The text of a function (values) => (integrals) => share, or a table. */
  readonly form: string | PortionTable;
}

const STANDARD = { Math, Number, Array, Object, Float64Array, Infinity, NaN, undefined };

/** Any other outside name throws: in a browser, a lost variable such as `top` or `length` would have a value. */
export function compile(code: string): Family["bind"] {
  const outside = new Proxy(
    {},
    {
      has: () => true,
      get(_, name) {
        if (typeof name === "symbol") return undefined;
        throw new ReferenceError(`its function uses "${name}", which is defined outside it`);
      },
    },
  );
  const enclosed = new Function(`with (this) return (${Object.keys(STANDARD)}) => (${code});`).call(outside);
  return enclosed(...Object.values(STANDARD)) as Family["bind"];
}

export function rowOf({ steps }: PortionTable, values: Readonly<Record<string, number>>): number {
  return Object.entries(steps).reduce(
    (row, [name, known]) => row * known.length + known.indexOf(values[name]),
    0,
  );
}

function lookUp(table: PortionTable, nodes: Nodes, amplitude: string | undefined): Family["bind"] {
  const rows = unpackNumbers(table.rows, Float32Array);
  return (values) => {
    const row = rowOf(table, values);
    if (row in table.refusals) throw new RangeError(table.refusals[row]);
    const factor = amplitude === undefined ? 1 : values[amplitude];
    return (integrals: Integrals) => {
      const [place] = placesAmong(nodes, Float64Array.of(integrals[nodes.integral]));
      return factor * rows[row * ROW_LENGTH + Math.max(0, Math.round(2 * place))];
    };
  };
}

export function restorePortion(carried: CarriedPortion, nodes: Nodes): Portion {
  const { label, parameters, amplitude, form, isComplement } = carried;
  const byName = <T>(pick: (parameter: Parameter, name: string) => T): Record<string, T> =>
    Object.fromEntries(Object.entries(parameters).map(([name, parameter]) => [name, pick(parameter, name)]));
  const family: Family = {
    label,
    amplitude,
    ranges: parameters,
    rules: byName(({ min, max }, name) => {
      // The largest amplitude that fits may lie below its slider's range.
      if (name === amplitude) return nonNegative();
      if (typeof form === "string") return between(min, max);
      return numberWhere((value) => form.steps[name].includes(value), "one of its slider's steps");
    }),
    bind: typeof form === "string" ? compile(form) : lookUp(form, nodes, amplitude),
  };
  const portion = memberOf(
    family,
    byName(({ value }) => value),
  );
  return isComplement ? portion.complement() : portion;
}
