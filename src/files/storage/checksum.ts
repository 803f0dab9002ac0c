import { platform } from "#platform";

const withSortedKeys = (_: string, value: unknown): unknown =>
  typeof value === "object" && value !== null && !Array.isArray(value)
    ? Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1)))
    : value;

/** Of the values and not of their layout, so that a JSON file keeps it through other line ends, indents or key orders. */
export const checksumOf = (data: object): number => platform.crc32(JSON.stringify(data, withSortedKeys));
