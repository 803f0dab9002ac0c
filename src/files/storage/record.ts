// What run.json holds. docs/run-folders.md describes it for other programs.

import * as z from "zod";
import { isSame } from "../../base/numerics/same.js";
import { parseOrNothing } from "../../base/records.js";
import { POINT, TODAY } from "../../physics/potentials/points.js";
import { checksumOf } from "./checksum.js";

export const FORMAT = "tidelab run";
export const FORMAT_VERSION = 2;

/** The multipole of given particles follows from their digest, and its smallest terms are largely round-off. */
const DERIVED = "axisymmetric";

const described = z.looseObject({ kind: z.string() });

const definition = z.object({
  model: described,
  host: z.array(described).readonly().nullable(),
  ...POINT.shape,
  lookbackTime: z.number().default(0),
  friction: z.looseObject({}).nullable().default(null),
  /** Where the run was aimed, and from where it is seen. Neither changes anything in the run. */
  today: TODAY.optional(),
  sun: z.looseObject({}).optional(),
  particles: z.int().positive(),
  seed: z.int(),
  resolve: z.object({ radius: z.number().positive() }).nullable(),
  gravity: z.enum(["tree", "expansion"]),
  softening: z.number().positive(),
  timeStep: z.number().positive(),
  snapshotEvery: z.number().positive(),
  accuracy: z.number().positive(),
  order: z.int().nonnegative().optional(),
  shortestStep: z.number().positive().optional(),
});

/** A plain name, so that a record cannot point outside its folder. */
const storedFile = z.object({
  file: z.string().regex(/^\w[\w.+-]*\.arrow$/),
  bytes: z.int(),
  crc32: z.int(),
});
const centre = POINT.extend({ disrupted: z.boolean(), unchecked: z.boolean().optional() });

const snapshot = storedFile.extend({ time: z.number(), centre, expansionCentre: POINT.optional() });
const checkpoint = storedFile.extend({ time: z.number() });

/** What one more snapshot adds to the record. */
export const addition = z.object({ snapshot, checkpoint: checkpoint.optional() });

const record = z.object({
  format: z.literal(FORMAT),
  formatVersion: z.literal(FORMAT_VERSION),
  packageVersion: z.string(),
  settings: definition,
  /** The stars that `resolve` was given, if they are of a named kind. Only their radius defines the run. */
  resolvedPortion: described.optional(),
  times: z.array(z.number()),
  integrals: storedFile.nullable(),
  snapshots: z.array(snapshot),
  checkpoints: z.array(checkpoint),
  /** Of run.json as it was read or last written. Version 1 has none. */
  checksum: z.int().optional(),
});

/** All that makes a run the run it is. */
export type RunDefinition = z.infer<typeof definition>;
export type StoredFile = z.infer<typeof storedFile>;
export type RunRecord = z.infer<typeof record>;
export type Addition = z.infer<typeof addition>;

type Unchecked = { format?: unknown; formatVersion?: unknown; settings?: object; snapshots?: unknown } | null;

/** Version 1 had only the tree and particles drawn without `resolve`. Its centres may have lost a small remnant. */
function migrate(json: Unchecked): Unchecked {
  if (json?.formatVersion !== 1) return json;
  const snapshots = Array.isArray(json.snapshots)
    ? json.snapshots.map((entry: { time?: number; centre?: object } | null) =>
        entry?.time ? { ...entry, centre: { ...entry.centre, unchecked: true } } : entry,
      )
    : json.snapshots;
  return {
    ...json,
    formatVersion: 2,
    settings: { ...json.settings, resolve: null, gravity: "tree" },
    snapshots,
  };
}

/** Which tidelab wrote last is no part of the run. */
export const recordChecksum = (json: object): number =>
  checksumOf({ ...json, packageVersion: undefined, checksum: undefined });

/** What the record says twice must agree. That is the only check of version 1, which has no checksum. */
function contradiction({ times, integrals, snapshots, checkpoints }: RunRecord): string | undefined {
  if (integrals === null && snapshots.length > 0) return "it has snapshots, but integrals is null";
  if (String(times) !== String(snapshots.map(({ time }) => time)))
    return "times are not those of its snapshots";
  if (times.some((time, i) => (i === 0 ? time !== 0 : time <= times[i - 1])))
    return "times do not rise from 0";
  const misnamed =
    snapshots.find(({ file, time }) => file !== `snapshot-${time}.arrow`) ??
    checkpoints.find(({ file, time }) => file !== `checkpoint-${time}.arrow` || !times.includes(time));
  return misnamed && `it gives ${misnamed.file} the time ${misnamed.time}`;
}

export const damagedRecord = (path: string, why: string): Error =>
  new Error(
    `${path} is damaged, or is not a tidelab run (${why}). Restore it from a copy, or use another folder.`,
  );

export function parseRecord(text: string, path: string): RunRecord {
  const damaged = (why: string): Error => damagedRecord(path, why);
  const json = parseOrNothing(text) as Unchecked | undefined;
  if (json === undefined) throw damaged("it is not JSON");
  if (json?.format === FORMAT && Number(json.formatVersion) > FORMAT_VERSION) {
    throw new Error(
      `${path} has format version ${String(json.formatVersion)}, but this tidelab reads up to ${FORMAT_VERSION}. Install a newer tidelab.`,
    );
  }
  const result = record.safeParse(migrate(json));
  if (!result.success)
    throw damaged(`${result.error.issues[0].path.join(".")}: ${result.error.issues[0].message}`);
  const fault = contradiction(result.data);
  if (fault) throw damaged(fault);
  const { checksum } = result.data;
  if ((json?.formatVersion !== 1 || checksum !== undefined) && checksum !== recordChecksum(json as object))
    throw damaged(
      checksum === undefined
        ? "it has no checksum"
        : "its checksum shows that it was changed after tidelab wrote it",
    );
  return result.data;
}

/** In words, each setting that `asked` gives otherwise than `stored`. */
export function differences(stored: RunDefinition, asked: Partial<RunDefinition>): string[] {
  const inWords = (key: keyof RunDefinition): string => {
    const [kept, wanted] = [stored[key], asked[key]].map((value) =>
      key === "friction" && isSame(value ?? {}, {}, "calibrated")
        ? String(value !== null)
        : JSON.stringify(value),
    );
    // Long descriptions, such as two hosts with other companions, are shown from where they part.
    const parting = kept.split("").findIndex((letter, i) => letter !== wanted[i]);
    const quote = (text: string): string =>
      (parting > 100 ? `…${text.slice(parting - 40)}` : text).replace(/^(.{120}).+/, "$1…");
    return `${key} is ${quote(kept)}, not ${quote(wanted)}`;
  };
  return (Object.keys(stored) as (keyof RunDefinition)[])
    .filter(
      (key) =>
        key !== "today" &&
        key !== "sun" &&
        asked[key] !== undefined &&
        !isSame(stored[key], asked[key], DERIVED),
    )
    .map(inWords);
}
