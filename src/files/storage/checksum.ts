import { platform } from "#platform";
import { readOrEmpty } from "../../base/files.js";
import { isMapping, parseOrNothing } from "../../base/records.js";
import { writeAtomically } from "./files.js";

const withSortedKeys = (_: string, value: unknown): unknown =>
  isMapping(value) ? Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1))) : value;

export const sortedJson = (data: unknown): string => JSON.stringify(data, withSortedKeys);

/** Of the values and not of their layout, so that a JSON file keeps it through other line ends, indents or key orders. */
export const checksumOf = (data: object): number => platform.crc32(sortedJson(data));

/** Writes JSON with its checksum, whole or not at all. */
export const writeChecked = (path: string, record: object): Promise<void> =>
  writeAtomically(path, `${JSON.stringify({ ...record, checksum: checksumOf(record) })}\n`);

/** Nothing if the file is missing or damaged. */
export function readChecked(path: string): object | undefined {
  const stored = parseOrNothing(readOrEmpty(path));
  return isMapping(stored) && stored.checksum === checksumOf({ ...stored, checksum: undefined })
    ? stored
    : undefined;
}
