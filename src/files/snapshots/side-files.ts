// The small text files that lie beside a snapshot: a run's parameters, and pynbody's FILE.units.

import { fromUtf8 } from "../../base/bytes.js";
import { paths } from "../../base/files.js";
import type { Files } from "../../base/platform/contract.js";
import { knownWorth } from "./unit-names.js";
import type { UnitScales } from "./units.js";

const MOST_BYTES = 2 ** 20;

/** The names of files that accompany snapshots. */
export const COMPANIONS: RegExp = /(\.(units|iord|param|par|log|xmf|unfinished)|parameters-usedvalues)$/;

export interface ParameterFile {
  readonly path: string;
  readonly values: ReadonlyMap<string, string>;
}

function textOf(files: Files, path: string): string | undefined {
  const stats = files.status(path);
  return stats?.kind === "file" && stats.size <= MOST_BYTES ? fromUtf8(files.read(path)) : undefined;
}

/** Lines of "name value", as Gadget has them, or of "name = value". Comments begin with % or #. */
function readParameters(files: Files, path: string): ParameterFile | undefined {
  const pairs = textOf(files, path)
    ?.split(/[\r\n]+/)
    .flatMap((line): [string, string][] => {
      const [, name, value] = /^(\w+)[\s=]+(.*)$/s.exec(line.split(/[#%;]/)[0].trim()) ?? [];
      return name ? [[name, value.replace(/["']/g, "")]] : [];
    });
  return pairs && { path, values: new Map(pairs) };
}

/** The file that the option `parameterFile` names. It must have one of `expected`. */
export function givenParameters(files: Files, path: string, ...expected: string[]): ParameterFile {
  const file = readParameters(files, paths.resolve(path));
  if (!file)
    throw new Error(`parameterFile: there is no text file of up to 1 MiB at ${path}. Check the path.`);
  if (expected.some((name) => file.values.has(name))) return file;
  throw new Error(
    `parameterFile: ${path} sets none of ${expected.join(", ")}, so it is not for a snapshot of this format. Give the file that the run was started with.`,
  );
}

/** The snapshot's folder, and the one above it, since codes may put each output in a folder of its own. */
export function foldersAround(snapshot: string): string[] {
  const folder = paths.dirname(paths.resolve(snapshot));
  return [...new Set([folder, paths.dirname(folder)])];
}

/** The parameter files in a folder. One that cannot be listed or read, as another user's, has none. */
export function parametersIn(files: Files, folder: string, name: RegExp): ParameterFile[] {
  const attempt = <T>(read: () => T | undefined): T | [] => {
    try {
      return read() ?? [];
    } catch {
      return [];
    }
  };
  return attempt(() => files.list(folder))
    .filter((entry) => name.test(entry))
    .sort()
    .flatMap((entry) => attempt(() => readParameters(files, paths.join(folder, entry))));
}

/** Gadget, Arepo and Gizmo copy their parameters to the output folder, as parameters-usedvalues. */
export function gadgetParameters(
  files: Files,
  snapshot: string,
  given: string | undefined,
): ParameterFile | undefined {
  if (given)
    return givenParameters(
      files,
      given,
      "UnitLength_in_cm",
      "UnitLength_in_centimeters",
      "ComovingIntegrationOn",
    );
  const [own, above] = foldersAround(snapshot);
  return (paths.basename(own).startsWith("snapdir") ? [own, above] : [own])
    .flatMap((folder) => parametersIn(files, folder, /^parameters-usedvalues$/))
    .find(({ values }) =>
      paths.basename(snapshot).startsWith(`${values.get("SnapshotFileBase") ?? "snapshot"}_`),
    );
}

/** One unit of a quantity is `worth` × a^aPower × h^hPower, in kpc, M☉ or km/s. */
export interface Conversion {
  readonly worth: number;
  readonly aPower: number;
  readonly hPower: number;
}

export type Conversions = Partial<Record<keyof UnitScales, Conversion>>;

const QUANTITIES = new Map<string, keyof UnitScales>([
  ["pos", "length"],
  ["distance", "length"],
  ["vel", "velocity"],
  ["velocity", "velocity"],
  ["mass", "mass"],
]);

/** FILE.units has lines such as "pos: Mpc a h^-1". Gives the lines that were not understood too. */
export function readUnitsFile(
  files: Files,
  snapshot: string,
): { conversions: Conversions; unread: string[] } | undefined {
  const lines = textOf(files, `${snapshot}.units`)?.split(/[\r\n]+/);
  if (!lines) return undefined;
  const conversions: Conversions = {},
    unread: string[] = [];
  for (const line of lines.map((text) => text.trim()).filter((text) => text && !text.startsWith("#"))) {
    const [name, unit = ""] = line.split(":").map((part) => part.trim());
    if (name === "temperature") continue;
    const powers = { a: 0, h: 0 };
    const words = unit.split(/\s+/).filter((word) => {
      const [, base, top = 1, bottom = 1] = /^([ah])(?:(?:\^|\*\*)(-?[\d.]+)(?:\/(\d+))?)?$/.exec(word) ?? [];
      if (base) powers[base as "a" | "h"] += Number(top) / Number(bottom);
      return !base;
    });
    const quantity = QUANTITIES.get(name);
    const worth = quantity && knownWorth(quantity, words.join(" "));
    if (quantity && worth) conversions[quantity] = { worth, aPower: powers.a, hPower: powers.h };
    else unread.push(line);
  }
  return { conversions, unread };
}
