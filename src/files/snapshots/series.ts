// The snapshots of one simulation, in the order of their times.

import { exists, paths, wildcard } from "../../base/files.js";
import type { Files } from "../../base/platform/contract.js";
import type { Layout, OpenOptions } from "./layout.js";
import { openSnapshots, PART_NUMBER } from "./open.js";
import { Reading, type ReadingOptions } from "./reading.js";
import { COMPANIONS } from "./side-files.js";
import type { GivenUnits } from "./units.js";

/** The files that a pattern with * or ? in its last part names, with snap_2 before snap_10. */
function expand(files: Files, pattern: string): string[] {
  if (!/[*?]/.test(paths.basename(pattern)) || exists(pattern, files)) return [pattern];
  const wanted = wildcard(paths.basename(pattern));
  const folder = paths.dirname(pattern);
  const names = (exists(folder, files) ? files.list(folder) : []).filter(
    (name) => wanted.test(name) && !COMPANIONS.test(name),
  );
  if (names.length === 0)
    throw new Error(`No file matches ${pattern}. Check the path; * works in its last part only.`);
  return names
    .sort((a, b) => a.localeCompare(b, "en", { numeric: true }))
    .map((name) => paths.join(folder, name));
}

async function layoutsOf(names: readonly string[], options: OpenOptions): Promise<Layout[]> {
  const layouts: Layout[] = [];
  const joined = new Set<string>();
  // Absolute, since the files are read again later, perhaps from another working folder.
  for (const path of names
    .flatMap((name) => expand(options.files, name))
    .map((name) => paths.resolve(name))) {
    if (joined.has(path.replace(PART_NUMBER, ""))) continue;
    const found = await openSnapshots(path, options);
    if (found[0].split) joined.add(found[0].path.replace(PART_NUMBER, ""));
    layouts.push(...found);
  }
  return layouts;
}

export async function openSeries(
  caller: string,
  names: readonly string[],
  options: ReadingOptions & { files: Files; units?: string | GivenUnits; times?: readonly number[] },
): Promise<{ time: number; reading: Reading }[]> {
  const readings = (await layoutsOf(names, options)).map((layout) => new Reading(caller, layout, options));
  const { times } = options;
  if (times && times.length !== readings.length) {
    throw new RangeError(
      `${caller}: times must have one entry for each of the ${readings.length} snapshots, but has ${times.length}.`,
    );
  }
  // Seven digits, so that a time that was meant to be 2 Gyr is 2 after the change of units.
  const series = readings
    .map((reading, i) => ({ reading, time: times?.[i] ?? Number((reading.time ?? 0).toPrecision(7)) }))
    .sort((a, b) => a.time - b.time);
  const twin = series.findIndex(({ time }, i) => time === series[i - 1]?.time);
  if (twin < 0) return series;
  throw new Error(
    `${caller}: ${series[twin - 1].reading.path} and ${series[twin].reading.path} are both at ${series[twin].time} Gyr. Leave one out, or give times if the files state none.`,
  );
}
