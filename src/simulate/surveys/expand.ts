// Turns lists of values in a description into a grid of descriptions without lists.

import { isMapping, type Mapping } from "../../base/records.js";

const MAX_RUNS: number = 10_000;

/** Under these keys one value is itself a list, so only a list of lists offers a choice. */
const LIST_KEYS = [
  "position",
  "velocity",
  "terms",
  "types",
  "columns",
  "members",
  "systems",
  "logDensity",
  "times",
  "factors",
  "span",
];
/** Under this key lies what a run folder stores, which offers no choices. */
const STORED = "stored";

export interface Variant<Value = unknown> {
  readonly value: Value;
  /** What was chosen from each list, under the list's path in camel case, such as modelMass. */
  readonly choices: Readonly<Record<string, number | string>>;
}

const columnName = (path: readonly string[]): string =>
  path.map((key, i) => (i === 0 ? key : key[0].toUpperCase() + key.slice(1))).join("");

function choiceLabel(value: unknown, index: number): number | string {
  if (typeof value === "number") return value;
  if (isMapping(value))
    return String(
      value.name ?? (value.kind === undefined ? `#${index + 1}` : `${String(value.kind)} #${index + 1}`),
    );
  return Array.isArray(value) ? `[${value.join(", ")}]` : String(value ?? "none");
}

function checkCount(count: number): void {
  if (count > MAX_RUNS)
    throw new RangeError(
      `its lists make more than ${MAX_RUNS.toLocaleString("en")} runs. Shorten them, or split the survey.`,
    );
}

/** A mapping, or a list that is one value, with every combination of its entries' variants. The last varies fastest. */
function combine(whole: Mapping | readonly unknown[], path: readonly string[]): Variant[] {
  const isList = Array.isArray(whole);
  let all: Variant<Mapping>[] = [{ value: {}, choices: {} }];
  for (const [key, value] of Object.entries(whole)) {
    const variants = expand(value, [...path, isList ? String(Number(key) + 1) : key]);
    checkCount(all.length * variants.length);
    all = all.flatMap((before) =>
      variants.map((next) => ({
        value: { ...before.value, [key]: next.value },
        choices: { ...before.choices, ...next.choices },
      })),
    );
  }
  return isList ? all.map(({ value, choices }) => ({ value: Object.values(value), choices })) : all;
}

export function expand(value: unknown, path: readonly string[] = []): Variant[] {
  if (path.length > 12)
    throw new RangeError(`${path.slice(0, 3).join(".")} is nested too deeply, or holds itself.`);
  if (path.at(-1) === STORED) return [{ value, choices: {} }];
  if (isMapping(value)) return combine(value, path);
  if (!Array.isArray(value)) return [{ value, choices: {} }];
  if (value.length === 0)
    throw new RangeError(
      `${path.join(".")} is an empty list, which makes no run. Give it a value, or leave it out.`,
    );
  const takesList = LIST_KEYS.includes(path[path.length - 1]);
  if (takesList && !value.every(Array.isArray)) return combine(value, path);
  const all: Variant[] = [];
  for (const [index, option] of value.entries()) {
    if (Array.isArray(option) && !takesList)
      throw new RangeError(`${path.join(".")} has a list inside a list. Give one list of values.`);
    const variants = Array.isArray(option) ? combine(option, path) : expand(option, path);
    const own = { [columnName(path)]: choiceLabel(option, index) };
    all.push(...variants.map((variant) => ({ ...variant, choices: { ...own, ...variant.choices } })));
    checkCount(all.length);
  }
  return all;
}
