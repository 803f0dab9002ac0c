// Values as they travel. Plain data is copied. Any other object stays here, and Python holds its number.

import { isMapping, type Mapping, mapValues } from "../../base/records.js";
import { isTable } from "../../base/tables.js";
import { isPortion } from "../../physics/portions/portion.js";
import { packTable, type TableHeading, unpackTable } from "./tables.js";

/** The key that marks whatever JSON has no form for. */
const TAG = "$tidelab";

const held = new Map<number, { readonly value: object; copies: number }>();
const numbers = new Map<object, number>();
let lastNumber = 0;

export const heldCount = (): number => held.size;

function hold(value: object): number {
  const id = numbers.get(value) ?? ++lastNumber;
  numbers.set(value, id);
  held.set(id, { value, copies: (held.get(id)?.copies ?? 0) + 1 });
  return id;
}

/** Python releases an object as often as it was sent, so a copy that is on its way keeps the object alive. */
export function release(id: number): boolean {
  const entry = held.get(id);
  return entry !== undefined && --entry.copies === 0 && numbers.delete(entry.value) && held.delete(id);
}

/** From its own class to the most general. */
export function classesOf(value: object): string[] {
  const prototype = Object.getPrototypeOf(value) as object | null;
  return prototype ? [prototype.constructor.name, ...classesOf(prototype)] : [];
}

/** Binary data is added to `parts`. */
export function pack(value: unknown, parts: Uint8Array[]): unknown {
  if (typeof value === "bigint") return { [TAG]: "integer", text: String(value) };
  if (typeof value === "number" && (!Number.isFinite(value) || Object.is(value, -0)))
    return { [TAG]: "number", text: value === 0 ? "-0" : String(value) };
  if (value === null || (typeof value !== "object" && typeof value !== "function")) return value ?? null;
  if (Array.isArray(value)) return value.map((item) => pack(item, parts));
  if (ArrayBuffer.isView(value)) {
    const part = parts.push(new Uint8Array(value.buffer, value.byteOffset, value.byteLength)) - 1;
    return { [TAG]: "array", type: Reflect.get(value, Symbol.toStringTag), part };
  }
  if (isTable(value)) {
    const { heading, bytes } = packTable(value);
    return { [TAG]: "table", heading: pack(heading, parts), part: parts.push(bytes) - 1 };
  }
  const classes = isPortion(value) ? ["Portion"] : classesOf(value);
  if ((classes[0] ?? "Object") === "Object") return mapValues(value as Mapping, (item) => pack(item, parts));
  return { [TAG]: "object", id: hold(value), classes };
}

export interface Unpacking {
  readonly parts: readonly Uint8Array[];
  /** Which value to take of an array that stands in the place of one number or vector. */
  readonly row?: number;
  pythonFunction(description: Mapping): unknown;
}

export function unpack(value: unknown, how: Unpacking): unknown {
  if (Array.isArray(value)) return value.map((item) => unpack(item, how));
  if (!isMapping(value)) return value;
  const bytes = how.parts[value.part as number];
  switch (value[TAG]) {
    case "missing":
      return undefined;
    case "number":
      return Number(value.text);
    case "object":
      return held.get(value.id as number)?.value;
    case "function":
      return how.pythonFunction(value);
    case "table":
      return unpackTable(unpack(value.heading, how) as TableHeading, bytes);
    case "array":
      return new Float64Array(bytes.buffer);
    case "each": {
      const all = new Float64Array(bytes.buffer),
        { row = 0 } = how;
      return value.isVector ? [...all.subarray(3 * row, 3 * row + 3)] : all[row];
    }
    default:
      return mapValues(value, (item) => unpack(item, how));
  }
}
