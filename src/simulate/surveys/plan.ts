// A run file: what it may hold, and the runs and folders that it stands for.

import { platform } from "#platform";
import { fromUtf8, toHex } from "../../base/bytes.js";
import { underKey } from "../../base/errors.js";
import { disk, exists, paths, readOrEmpty } from "../../base/files.js";
import { checkValue, show, text } from "../../base/options.js";
import { isMapping, type Mapping, mapValues, parseOrNothing, without } from "../../base/records.js";
import { parseYaml, YamlError } from "../../base/yaml.js";
import { sortedJson } from "../../files/storage/checksum.js";
import { type Replaceable, saveFile } from "../../files/storage/save-file.js";
import { checkSlurmOptions, type SlurmOptions } from "../executor/slurm-script.js";
import type { RunDescription } from "../runs/description.js";
import { refuseUnknownKeys, RUN_KEYS } from "./build-run.js";
import { expand, type Variant } from "./expand.js";

const KEYS = [...RUN_KEYS, "case", "folder", "slurm"];
const PATH_KEYS = ["file", "parameterFile"];
const LARGEST_FILE = 2 ** 21;

/** A survey's folder keeps its description under this name, so that the folder can be moved and opened alone. */
const PLAN_FILE = "survey.json";

export interface PlannedRun {
  readonly name: string;
  readonly folder: string;
  readonly choices: Variant["choices"];
  /** Its paths are absolute. `RunBuilder` checks it. */
  readonly description: RunDescription;
}

export interface Plan {
  /** Starts every message about it. */
  readonly source: string;
  readonly folder: string;
  /** Without `folder`, and with files named relative to it. */
  readonly description: Mapping;
  readonly slurm: SlurmOptions;
  readonly runs: readonly PlannedRun[];
  /** False for a single run, which has the folder to itself. */
  readonly hasLists: boolean;
}

/** Passes each value that is no list or mapping through `change`, with the key that it lies under. */
function rewrite(value: unknown, change: (key: string, value: unknown) => unknown, key = ""): unknown {
  if (Array.isArray(value)) return value.map((item) => rewrite(item, change, key));
  return isMapping(value) ? mapValues(value, (own, name) => rewrite(own, change, name)) : change(key, value);
}

/** With each path of a file changed by `move`. */
const withPaths = <Value>(description: Mapping, move: (path: string) => string): Value =>
  rewrite(description, (key, value) =>
    PATH_KEYS.includes(key) && typeof value === "string" ? move(value) : value,
  ) as Value;

/**
 * Without what its points carry that moves no particle, so that programs whose points once carried less keep their runs.
 * Only `rewind` always gave a time. That of another point moves nothing if it is 0, or if the run `hasOwnTime`.
 */
function withBarePoints(value: unknown, hasOwnTime = false): unknown {
  if (Array.isArray(value)) return value.map((item) => withBarePoints(item, hasOwnTime));
  if (!isMapping(value)) return value;
  const isIdle = "hostTime" in value && !value.today && (hasOwnTime || value.hostTime === 0);
  const carried = ["hostTime", "sun", "today", ...(isIdle ? ["lookbackTime"] : [])];
  return mapValues("position" in value ? without(value, ...carried) : value, (own) =>
    withBarePoints(own, hasOwnTime || value.lookbackTime !== undefined),
  );
}

/** A run is named by what defines it, so that it keeps its folder when lists grow or change their order, or `until` does. */
function runName(run: Mapping): string {
  const isRewound = (run.today !== undefined && !run.position) || (isMapping(run.orbit) && "ra" in run.orbit);
  const bare = withBarePoints({ seed: 1, ...run, until: isRewound ? run.until : undefined }),
    defining = rewrite(bare, (key, value) => (key === "name" ? undefined : value));
  return `run-${toHex(platform.sha256([sortedJson(defining)])).slice(0, 10)}`;
}

/** A `case` gives keys that vary together, and they replace the common ones. */
function withCase({ case: own, ...common }: Mapping): Mapping {
  if (own === undefined) return common;
  if (!isMapping(own))
    throw new RangeError(
      `case takes a list of keys and values, such as [{ name: light, model: … }, …], but got ${show(own)}.`,
    );
  underKey("case", () => refuseUnknownKeys(without(own, "name"), RUN_KEYS));
  return { ...common, ...without(own, "name") };
}

/** Paths in `given` are relative to `base`. */
export function planOf(
  source: string,
  given: unknown,
  base: string,
  defaultFolder?: string,
  folderInstead?: string,
): Plan {
  return underKey(source, () => {
    if (!isMapping(given))
      throw new TypeError(`it must hold keys and values, such as "until: 12", but holds ${show(given)}.`);
    refuseUnknownKeys(given, KEYS);
    const { folder: named = defaultFolder, slurm, ...rest } = given;
    const folder = folderInstead
      ? paths.resolve(folderInstead)
      : paths.resolve(base, checkValue("folder", text("the path of a folder"), named));
    // Expanding first refuses a description that holds itself.
    expand(rest);
    const description = withPaths<Mapping>(rest, (path) => paths.relative(folder, paths.resolve(base, path)));
    const variants = expand(description) as Variant<Mapping>[];
    const hasLists = Object.keys(variants[0].choices).length > 0;
    const runs = variants.map(({ value: variant, choices }) => {
      const value = withCase(variant);
      // A lookbackTime of 0 may be the point's, or one that the program wrote and an older name holds.
      const names = [value, without(value, "hostTime")].map(runName);
      const name = names.find((known) => exists(paths.join(folder, known))) ?? names[0];
      return {
        name,
        folder: hasLists ? paths.join(folder, name) : folder,
        choices,
        description: withPaths<RunDescription>(value, (path) => paths.resolve(folder, path)),
      };
    });
    const names = new Set<string>();
    const twin = runs.find(({ name }) => names.size === names.add(name).size);
    if (twin) {
      const cause =
        "until" in twin.choices
          ? "until is a list, but a longer run includes a shorter one. Give the latest time"
          : `two runs are the same (${describeChoices(twin)}). Remove the repeated value`;
      throw new RangeError(`${cause}.`);
    }
    return {
      source,
      folder,
      description: { ...description, slurm },
      slurm: checkSlurmOptions("slurm", slurm ?? {}),
      runs,
      hasLists,
    };
  });
}

/** A single run's folder is not named after it. The description kept there tells whether what it holds is this run. */
export function mayHoldAnother({ name, folder }: PlannedRun): boolean {
  if (paths.basename(folder) === name || !exists(paths.join(folder, "run.json"))) return false;
  const path = paths.join(folder, PLAN_FILE);
  try {
    const kept = planOf(path, parseOrNothing(readOrEmpty(path)), folder, undefined, folder);
    return kept.hasLists || kept.runs[0].name !== name;
  } catch {
    return true;
  }
}

export const describeChoices = ({ choices }: PlannedRun): string =>
  Object.entries(choices)
    .map(([name, value]) => `${name} = ${value}`)
    .join(", ");

/** YAML is UTF-8 or UTF-16, and begins with a byte-order mark or a plain letter. Text from a web page has no-break spaces. */
function decode(bytes: Uint8Array): string {
  const encoding =
    bytes[0] === 0xff || bytes[1] === 0
      ? "utf-16le"
      : bytes[0] === 0xfe || bytes[0] === 0
        ? "utf-16be"
        : "utf-8";
  return new TextDecoder(encoding)
    .decode(bytes)
    .replace(/\r+\n?/g, "\n")
    .replaceAll("\u00a0", " ");
}

/** Reads a YAML or JSON file, or the description that a survey's folder keeps. */
export async function readPlan(path: string, folderInstead?: string): Promise<Plan> {
  const file = disk().status(path)?.kind === "folder" ? paths.join(path, PLAN_FILE) : path;
  const stats = disk().status(file);
  if (stats?.kind !== "file")
    throw new Error(
      `There is no file ${file}. Give a run file, or the folder of a survey that has been started.`,
    );
  if (stats.size > LARGEST_FILE)
    throw new RangeError(`${file} has more than 2 MB, so it is no run file. Give a small YAML or JSON file.`);
  const text = underKey(file, () => decode(disk().read(file)));
  const document = await parseYaml(text, { isStrict: true }).catch((cause: unknown) =>
    underKey(file, () => {
      if (!(cause instanceof YamlError)) throw cause;
      const { message, line, column } = cause;
      const excerpt = text.split("\n", line)[line - 1].slice(Math.max(0, column - 60), column + 20);
      throw new SyntaxError(
        `it is not valid YAML or JSON. ${message} at line ${line}, column ${column}:\n\n${excerpt}`.trimEnd(),
      );
    }),
  );
  const given = underKey(file, (): unknown => document.toJS());
  const defaultFolder = paths.join("runs", paths.basename(file, paths.extname(file)));
  return planOf(file, given, paths.dirname(file), defaultFolder, folderInstead);
}

const asStored = (description: unknown): string => `${JSON.stringify(description, null, 2)}\n`;

/** A stored description names its own folder first, and is laid out as no person would lay it out. */
const DESCRIPTION: Replaceable = {
  name: "a survey's description",
  recognise(opening) {
    const text = fromUtf8(opening),
      kept = parseOrNothing(text);
    const isOurs =
      isMapping(kept) &&
      text.startsWith('{\n  "folder": ".",') &&
      Object.keys(kept).every((key) => KEYS.includes(key)) &&
      ("model" in kept || "case" in kept) &&
      text === asStored(kept);
    return isOurs ? "ours" : "not ours";
  },
};

/** The user's own run file may be the folder's survey.json, and then serves as it is. */
async function describes(path: string, { folder, description }: Plan): Promise<boolean> {
  const kept = await readPlan(path, folder).catch(() => undefined);
  return kept !== undefined && sortedJson(kept.description) === sortedJson(description);
}

/** Writes the description where `readPlan` makes the same plan of it, wherever the folder is by then. */
export async function storePlan(
  plan: Plan,
  path: string = paths.join(plan.folder, PLAN_FILE),
): Promise<void> {
  const { folder, description } = plan;
  const stored = {
    folder: paths.relative(paths.dirname(path), folder) || ".",
    ...withPaths<Mapping>(description, (file) =>
      paths.relative(paths.dirname(path), paths.resolve(folder, file)),
    ),
  };
  const text = asStored(stored);
  if (readOrEmpty(path) === text || (await describes(path, plan))) return;
  const advice = "A survey keeps its description under that name. Move the file, or use another folder.";
  await saveFile(path, text, { replaceable: DESCRIPTION, advice });
}
