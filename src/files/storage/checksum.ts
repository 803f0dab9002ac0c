import { platform } from "#platform";
import { isMapping } from "../../base/records.js";

const withSortedKeys = (_: string, value: unknown): unknown =>
  isMapping(value) ? Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1))) : value;

export const sortedJson = (data: unknown): string => JSON.stringify(data, withSortedKeys);

/** Of the values and not of their layout, so that a JSON file keeps it through other line ends, indents or key orders. */
export const checksumOf = (data: object): number => platform.crc32(sortedJson(data));
