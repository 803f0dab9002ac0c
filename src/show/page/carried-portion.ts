// A portion as plain data, and back. It travels as its code if that stands alone, and otherwise as a table.

import { unpackNumbers } from "../../base/packed-numbers.js";
import { between, nonNegative, numberWhere } from "../../base/options.js";
import { mapValues } from "../../base/records.js";
import { type Nodes, placesAmong } from "../../measure/response/nodes.js";
import { AmplitudeError } from "../../physics/portions/limits.js";
import { type Family, memberOf, type Portion } from "../../physics/portions/portion.js";

export interface PortionTable {
  /** The values at which each parameter is known; the last varies fastest. An amplitude is a factor, and not listed. */
  readonly steps: Readonly<Record<string, readonly number[]>>;
  /** Packed rows of P at the `fineValues` of the nodes, for an amplitude of 1. */
  readonly rows: string;
  /** For a portion that judges its own amplitude, the largest by row. Up to that, it limits P to 1. */
  readonly largest?: readonly number[];
  /** What the portion threw, by row. */
  readonly refusals: Readonly<Record<number, string>>;
  /** What it warned of, by row. */
  readonly warnings: Readonly<Record<number, string>>;
}

export interface CarriedPortion extends Pick<Family, "label" | "amplitude" | "formula" | "effects"> {
  readonly parameters: Portion["parameters"];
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

export function tableRow({ steps }: PortionTable, values: Readonly<Record<string, number>>): number {
  return Object.entries(steps).reduce(
    (row, [name, known]) => row * known.length + known.indexOf(values[name]),
    0,
  );
}

function lookUp(
  { label, amplitude }: CarriedPortion,
  table: PortionTable,
  nodes: Nodes,
): Pick<Family, "bind" | "check"> {
  const rows = unpackNumbers(table.rows, Float32Array);
  const { largest } = table;
  const rowLength = 2 * nodes.roots.length - 1;
  const bind: Family["bind"] = (values) => {
    const row = tableRow(table, values);
    if (row in table.refusals) throw new RangeError(table.refusals[row]);
    const factor = amplitude === undefined ? 1 : values[amplitude];
    return (integrals) => {
      const [place] = placesAmong(nodes, Float64Array.of(integrals[nodes.integral]));
      const share = factor * rows[row * rowLength + Math.round(2 * place)];
      return largest ? Math.min(1, share) : share;
    };
  };
  if (!largest || amplitude === undefined) return { bind };
  return {
    bind,
    check(values) {
      const excess = values[amplitude] / largest[tableRow(table, values)];
      if (excess > 1) throw new AmplitudeError({ label, values }, amplitude, excess);
    },
  };
}

export function restorePortion(carried: CarriedPortion, nodes: Nodes): Portion {
  const { parameters, form, isComplement, ...described } = carried;
  const family: Family = {
    ...described,
    steps: typeof form === "string" ? undefined : form.steps,
    ranges: parameters,
    rules: mapValues(parameters, ({ min, max }, name) => {
      // The largest amplitude that fits may lie below its slider's range.
      if (name === carried.amplitude) return nonNegative();
      if (typeof form === "string") return between(min, max);
      return numberWhere((value) => form.steps[name].includes(value), "one of its slider's steps");
    }),
    ...(typeof form === "string" ? { bind: compile(form) } : lookUp(carried, form, nodes)),
  };
  const values = mapValues(parameters, ({ value }) => value),
    portion = memberOf(family, values);
  return isComplement ? portion.complement() : portion;
}
