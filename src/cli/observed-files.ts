// The flags that name observed data, and that answer each question which reading it can raise.

import type { ColumnTable } from "arquero";
import { type Command, Option } from "commander";
import { type Observations, readProfile } from "../files/observations/profiles.js";
import type { Caller } from "../files/observations/reading.js";
import { CATALOGUE_RULES } from "../files/observations/stars/catalogue.js";
import { binVelocities } from "../files/observations/stars/stars.js";
import { readTable, type ReadTableOptions } from "../files/tables/read-table.js";
import { AS_FLAGS, flagOf } from "./flags.js";
import { anyList, list, number } from "./values.js";

export interface ObservationFlags {
  density?: string;
  dispersion?: string;
  stars?: string;
  centre?: number[];
  /** The others are named after the library's options. */
  [flag: string]: unknown;
}

const COLUMN = "column";
const UNIT = "unit";
const PROFILE = {
  radius: [COLUMN, "of radii"],
  value: [COLUMN, "of measurements"],
  error: [COLUMN, "of their errors"],
  innerEdge: [COLUMN, "of the rings' inner radii"],
  outerEdge: [COLUMN, "of the rings' outer radii"],
  radiusUnit: [UNIT, "of the radii, such as arcmin or log(pc)"],
  unit: [UNIT, "of the measurements and their errors"],
} as const;

/** For each file: the options that have a flag with its prefix, and those that its --…-columns flag lists. */
const FILES = {
  density: {
    prefix: "density",
    own: { ...PROFILE, area: [COLUMN, "of the rings' areas, for counts"] },
    listed: ["radius", "value", "error"],
  },
  dispersion: { prefix: "dispersion", own: PROFILE, listed: ["radius", "value", "error"] },
  stars: {
    prefix: "star",
    own: {
      ra: [COLUMN, "of right ascensions"],
      dec: [COLUMN, "of declinations"],
      angleUnit: [UNIT, "of those two: deg, rad or hourangle"],
      radius: [COLUMN, "of radii, without --centre"],
      radiusUnit: PROFILE.radiusUnit,
      velocity: [COLUMN, "of velocities"],
      error: PROFILE.error,
      unit: [UNIT, "of the velocities and their errors"],
    },
    listed: ["velocity", "error", "membership"],
  },
} as const;

type FileName = keyof typeof FILES;

const FILE_NAMES = Object.keys(FILES) as FileName[];
const STAR_OPTIONS = [
  "membership",
  "minimumMembership",
  "memberFlags",
  "outliers",
  "outerRadius",
  "defaultError",
  "starsPerBin",
];

const keyOf = (prefix: string, option: string): string => prefix + option[0].toUpperCase() + option.slice(1);

/** Advice then names flags in place of the library's options. */
function callerFor(file: FileName, flags: ObservationFlags): Caller {
  const { prefix, own } = FILES[file];
  const isOnlyFile = FILE_NAMES.filter((name) => flags[name] !== undefined).length === 1;
  const option = (name: string, value?: unknown): string => {
    const isShared = name === "radiusUnit" && flags[keyOf(prefix, name)] === undefined && isOnlyFile;
    return AS_FLAGS.option(name in own && !isShared ? keyOf(prefix, name) : name, value);
  };
  return { name: `--${file}`, option };
}

/** The library's options for one file. */
function optionsFor(file: FileName, flags: ObservationFlags): Record<string, unknown> {
  const { prefix, own, listed } = FILES[file];
  const hasCentre = file === "stars" && flags.centre !== undefined;
  const plain = [
    "skipMissing",
    "placeholders",
    ...(hasCentre ? [] : ["distance", "radiusUnit"]),
    ...(file === "stars" ? STAR_OPTIONS : []),
  ];
  const columns = (flags[`${prefix}Columns`] ?? []) as string[];
  const [ra, dec, distance, pmRa, pmDec, radialVelocity] = flags.centre ?? [];
  const entries = [
    ...columns.map((column, i) => [listed[i], column]),
    ...plain.map((name) => [name, flags[name]]),
    ...Object.keys(own).map((name) => [name, flags[keyOf(prefix, name)]]),
    ["centre", hasCentre ? { ra, dec, distance, pmRa, pmDec, radialVelocity } : undefined],
  ];
  return Object.fromEntries(entries.filter(([, value]) => value !== undefined));
}

function readFile(path: string, prefix: string, flags: ObservationFlags): Promise<ColumnTable> {
  const { decimal, missing, encoding } = flags as ReadTableOptions;
  const chosen = flags[keyOf(prefix, "table")] as string | undefined;
  const table = /^\d+$/.test(chosen ?? "") ? Number(chosen) : chosen;
  return readTable(path, { decimal, missing, encoding, table });
}

export const hasObservations = (flags: ObservationFlags): boolean =>
  FILE_NAMES.some((file) => flags[file] !== undefined);

export async function readObservations(flags: ObservationFlags): Promise<Observations> {
  if (!hasObservations(flags))
    throw new Error("There is nothing to fit. Name a file with --density, --dispersion or --stars.");
  const read = async (file: FileName): Promise<ColumnTable | undefined> => {
    const { prefix, own } = FILES[file],
      path = flags[file];
    if (path === undefined) {
      const idle = Object.keys(own).find((name) => flags[keyOf(prefix, name)] !== undefined);
      if (idle) throw new Error(`${flagOf(keyOf(prefix, idle))} has no use without --${file}.`);
      return undefined;
    }
    const table = await readFile(path, prefix, flags);
    const [caller, options] = [callerFor(file, flags), optionsFor(file, flags)];
    if (file === "stars") return binVelocities(caller, table, options);
    return readProfile(caller, file === "density" ? "surfaceDensity" : file, table, options);
  };
  const [density, dispersion, stars] = [await read("density"), await read("dispersion"), await read("stars")];
  return { density, dispersion: dispersion ?? stars };
}

/** For `fitStars`: the file of --catalogue takes the flags of --stars, but for those that cut or bin. */
export async function readStarByStar(
  path: string,
  flags: ObservationFlags,
): Promise<{ caller: Caller; options: object }> {
  const options = optionsFor("stars", flags),
    idle = Object.keys(options).find((name) => !(name in CATALOGUE_RULES) && name !== "skipMissing");
  if (idle)
    throw new Error(`${flagOf(idle)} has no use with --catalogue, whose stars are neither cut nor binned.`);
  const stars = await readFile(path, FILES.stars.prefix, flags),
    table =
      flags.density === undefined ? undefined : await readFile(flags.density, FILES.density.prefix, flags);
  const density =
    table && readProfile(callerFor("density", flags), "surfaceDensity", table, optionsFor("density", flags));
  const caller = { ...callerFor("stars", flags), name: "--catalogue" };
  return {
    caller,
    options: {
      ...Object.fromEntries(Object.entries(options).filter(([name]) => name !== "skipMissing")),
      stars,
      density,
    },
  };
}

export function addObservationFlags(command: Command): void {
  command
    .optionsGroup("The data:")
    .option("--density <file>", "a surface-density profile: a path or a URL")
    .option("--dispersion <file>", "a profile of the line-of-sight dispersion")
    .addOption(
      new Option("--stars <file>", "single stars' velocities, to bin into a dispersion profile").conflicts(
        "dispersion",
      ),
    )
    .optionsGroup("For every file:")
    .option("--radius-unit <unit>", "kpc, pc, arcmin, arcsec or deg (default: the file's, or else kpc)")
    .option("--distance <kpc>", "needed if the radii are angles", number)
    .addOption(new Option("--decimal <mark>", "where a file leaves it in doubt").choices([".", ","]))
    .option("--encoding <name>", "such as windows-1251 (default: found from the file)")
    .option("--missing <cells>", "text that means no value, such as n/d", anyList(String))
    .option("--skip-missing", "leave out rows that lack a value")
    .option("--placeholders <numbers>", 'that mean no value, such as -9999,99; or "none"', (written) =>
      written === "none" ? [] : anyList(number)(written),
    )
    .optionsGroup("For --stars:")
    .option(
      "--centre <ra,dec,distance>",
      "of the galaxy; pmRa,pmDec,radialVelocity may follow",
      list([3, 6], number),
    )
    .option("--membership <column>", "of probabilities or flags (default: found by its name)")
    .option("--no-membership", "count every star")
    .option(
      "--minimum-membership <probability>",
      "(default: 0.9, or 0.5 where 0.9 biases the result)",
      number,
    )
    .option("--member-flags <values>", "that mark a member, such as M,CM", anyList(String))
    .addOption(new Option("--outliers <choice>", "velocities far from the rest").choices(["keep", "drop"]))
    .option("--outer-radius <kpc>", "leave out stars further from the centre", number)
    .option("--default-error <km/s>", "the error of a star that has none", number)
    .option("--stars-per-bin <count>", "(default: twice the square root of the number of members)", number);
  for (const file of FILE_NAMES) {
    const { prefix, own, listed } = FILES[file];
    command.optionsGroup(`Where the file of --${file} leaves its columns or units in doubt:`);
    command.option(`--${prefix}-table <name>`, "or its number from 1, if the file holds several");
    for (const [name, [placeholder, meaning]] of Object.entries(own))
      command.option(`${flagOf(keyOf(prefix, name))} <${placeholder}>`, meaning);
    command.option(
      `--${prefix}-columns <columns>`,
      `several at once: ${listed.join(",")}`,
      list(file === "stars" ? [2, 3] : [3], String),
    );
  }
}
