import { platform } from "#platform";
import type { ColumnTable } from "arquero";
import { tableFromRows } from "../../base/column-facts.js";
import { norm } from "../../base/numerics/vectors.js";
import {
  abortSignal,
  brief,
  callback,
  checkOptions,
  checkValue,
  flag,
  isNumberList,
  ofAnySize,
  valueWhere,
  vector,
} from "../../base/options.js";
import type { Vector } from "../../base/particles.js";
import { type JobOptions, runJob } from "../../base/progress.js";
import type { FileSource } from "../../base/sources.js";
import { warn } from "../../base/warnings.js";
import { counted } from "../../files/snapshots/faults.js";
import { locate, SNAPSHOT_SOURCES } from "../../files/snapshots/locate.js";
import { type Reading, READING_RULES, type ReadingOptions } from "../../files/snapshots/reading.js";
import { openSeries } from "../../files/snapshots/series.js";
import { type GivenUnits, type SnapshotUnits, unitsRule } from "../../files/snapshots/units.js";
import { galaxySize } from "../../measure/shells.js";
import { LOOKBACK_TIME } from "../../physics/potentials/points.js";
import { POTENTIAL, type Potential } from "../../physics/potentials/potential.js";
import { Satellite } from "../satellite/satellite.js";
import { doubtCentre, findOrigin, type Origin, type OriginSource } from "./foreign-origin.js";
import { makerNoted, makerOf, massRatio, startFromMaker, startFromSnapshot } from "./foreign-start.js";
import { cosmologicalRefusal, PARTICLE_MODEL_RULES, type ParticleModelOptions } from "./given-particles.js";
import { ImportedHistory } from "./imported-history.js";

export interface ImportOptions extends ReadingOptions, ParticleModelOptions, JobOptions {
  /** What the files' units are worth, where they do not say. Default: the format's convention, with a warning that states it. */
  units?: "gadget" | GivenUnits;
  /**
   * The satellite that made the initial conditions, or the HDF5 file that `writeSnapshot` wrote from it. Its exact
   * integrals are then used. Default: none, unless the first snapshot is that file.
   */
  madeFrom?: Satellite | string;
  /**
   * Where the host's centre is in the files' coordinates, in kpc. Default: where the snapshots say, or else where the
   * initial conditions had it, or else the middle of the box if the particles lie in one, or else zero.
   */
  origin?: readonly number[];
  /** The potential that the run felt. Default: that of `madeFrom`, if any. */
  host?: Potential;
  /** How long before today the files' time 0 is, in Gyr. A host that changes needs it. Default: that of `madeFrom`. */
  lookbackTime?: number;
  /** Whether there are no tides, and so no tails. Default: true if there is no `host` and the satellite starts at the origin. */
  isolated?: boolean;
  /** Gyr, one for each snapshot in the order given, for files that state no time. Default: the files' own. */
  times?: readonly number[];
}

/** What was found in the files. */
export interface ImportReport {
  /** The table `time path particles vanished extra`. Vanished particles were there at the start; extra ones are left out. */
  readonly snapshots: ColumnTable;
  readonly units: SnapshotUnits;
  /** What was subtracted from the files' positions, in kpc; from the first's, if tidelab wrote them in boxes of several sizes. */
  readonly origin: Vector;
  readonly originSource: OriginSource;
  /** The run's parameter file, if one was read with the snapshots. */
  readonly parameterFile?: string;
  /** Where the integrals come from. */
  readonly integrals: "model" | "multipoles";
}

/** A satellite of another code's snapshots. `imported` reports what was found in the files. */
export type ImportedSatellite = Satellite & { readonly imported: ImportReport };

const RULES = {
  ...READING_RULES,
  ...PARTICLE_MODEL_RULES,
  units: unitsRule("gadget").optional(),
  madeFrom: valueWhere<Satellite | string>(
    (value) => value instanceof Satellite || typeof value === "string",
    "a Satellite, or the path of initial conditions",
  ).optional(),
  origin: ofAnySize(vector("kpc")).optional(),
  host: POTENTIAL.optional(),
  lookbackTime: LOOKBACK_TIME.optional(),
  isolated: flag().optional(),
  times: valueWhere<number[]>(isNumberList, "a list of times in Gyr").optional(),
  signal: abortSignal(),
  onProgress: callback<JobOptions["onProgress"]>().optional(),
};

/** Single precision holds 7 digits, which is too few further than this many half-mass radii from the origin. */
const FAR = 1000;

function checkSeries(readings: readonly Reading[]): void {
  const [first] = readings;
  for (const { path, expansion, hasIds, count } of readings) {
    if (expansion) throw cosmologicalRefusal(path, 1 / expansion.scaleFactor - 1);
    if (hasIds === first.hasIds && (hasIds || count === first.count)) continue;
    throw new Error(
      `importSatellite: the particles of ${path} (${counted(count)}) cannot be matched with those of ${first.path} (${counted(first.count)}). ` +
        "Either all the files need IDs, or all need the same particles in the same order.",
    );
  }
}

/** Each doubt once, for the first file that raises it. */
function warnOfDoubts(readings: readonly Reading[]): void {
  const told = new Set<string>();
  for (const { path, warnings } of readings) {
    for (const { code, message } of warnings) {
      const kind = message.replaceAll(path, "").replace(/\d[\d.e+-]*/g, "");
      if (!told.has(kind)) warn(code, message);
      told.add(kind);
    }
  }
  const [{ path, hasIds, layout, sections }] = readings;
  const likely = layout.otherColumns?.find((name) => /id$|^id|index/i.test(name));
  if (likely && readings.length > 1 && !hasIds && !sections[0].id) {
    warn(
      "ambiguousFile",
      `${path} has no column named id, so particles are matched by their order. If ${likely} tells them apart, call it "id" with columns; if not, call it "".`,
    );
  }
}

interface Row {
  time: number;
  path: string;
  particles: number;
  vanished: number;
  extra: number;
}

function warnOfChanges(rows: readonly Row[], count: number, ratio: number): void {
  const most = (key: "vanished" | "extra"): Row =>
    rows.reduce((worst, row) => (row[key] > worst[key] ? row : worst));
  const [emptiest, fullest] = [most("vanished"), most("extra")];
  const seeAll = "satellite.imported.snapshots has the counts for each snapshot.";
  if (emptiest.vanished > 0) {
    warn(
      "incompleteFile",
      `${counted(emptiest.vanished)} of the ${counted(count)} particles have vanished by ${emptiest.time} Gyr (${emptiest.path}). They count as lying outside every bin. ${seeAll}`,
    );
  }
  if (fullest.extra > 0)
    warn(
      "incompleteFile",
      `${counted(fullest.extra)} particles of ${fullest.path} were not there at the start, so they have no integrals and are left out. ${seeAll}`,
    );
  if (Math.abs(ratio - 1) > 1e-3)
    warn(
      "doubtfulData",
      `By the last snapshot the particles weigh ${brief(ratio)} times what they did at the start. Their first masses are used throughout.`,
    );
}

/**
 * A Satellite that shows another code's snapshots. Each is read once now, for its centre, and again when it is measured.
 * `sources` is a list of paths, URLs or Files, or a pattern with `*` in its last part; a NEMO file gives all the snapshots that it holds.
 * @remarks
 * The satellite cannot `evolve`. Particles are matched by ID, or by their order if the files have no IDs, and times are
 * rounded to seven digits. A particle that vanishes lies outside every bin, and has NaN coordinates. A particle that
 * appears is left out. If masses change, the first masses are used.
 *
 * Without `madeFrom`, the integrals come from a multipole expansion of the first snapshot about its density peak.
 * Actions then refer to the files' z axis, and an unbound particle gets the energy 0. The option `types` also removes
 * particles from that potential. A virial ratio 2T/|W| outside 0.25 to 2 draws a warning, because it usually means a
 * wrong unit.
 *
 * You are also warned if the run seems to have had its host in another place than the initial conditions expected, as
 * when their boxes differ. Giving `origin` confirms the host's place.
 *
 * The first snapshot and up to 256 MB of the others stay in memory, as do all text tables. For more than one portion,
 * measure through `satellite.response()`.
 * @example
 * for (const [i, time] of satellite.times.entries())
 *   await writeSnapshot(satellite, `snap_${i}.arrow`, { time });
 * const imported = await importSatellite("snap_*.arrow", { scaleRadius: 0.9 });
 * console.log(imported.component(extendedStars).mass);
 */
export async function importSatellite(
  sources: FileSource | ArrayLike<FileSource>,
  options: ImportOptions = {},
): Promise<ImportedSatellite> {
  const checked = checkOptions("importSatellite", RULES, options);
  checkValue("importSatellite: the snapshots", SNAPSHOT_SOURCES, sources);
  const { files, names } = await locate(sources, checked.parameterFile);
  const series = await openSeries("importSatellite", names, { ...checked, files });
  const readings = series.map(({ reading }) => reading);
  checkSeries(readings);
  const first = series[0].reading;
  const { madeFrom } = checked;
  const asksForPotential = options.scaleRadius !== undefined || options.multipoles !== undefined;
  if (madeFrom && asksForPotential) {
    throw new RangeError(
      "importSatellite: with madeFrom the integrals are the model's own, so scaleRadius and multipoles have no use. Leave them out.",
    );
  }
  const { maker, layout } =
    typeof madeFrom === "string"
      ? await makerOf(madeFrom)
      : {
          maker: madeFrom ?? (asksForPotential ? undefined : makerNoted(first.layout.note)),
          layout: undefined,
        };
  if (!maker && !first.hasMasses)
    throw new Error(`importSatellite: ${first.path} has no masses. ${first.howToGiveMasses}`);
  warnOfDoubts(readings);
  const host = checked.host ?? maker?.host;
  const lookbackTime =
    checked.lookbackTime ?? (maker?.host?.field.isStatic === false ? maker.history.lookbackTime : undefined);
  if (lookbackTime === undefined && host?.field.isStatic === false)
    warn(
      "assumed",
      "importSatellite: the host changes with time, and the files' time 0 is taken as today. Give lookbackTime, which says how long before today it is.",
    );

  return runJob(`Reading ${series.length} snapshots`, checked, async (signal, report) => {
    const pause = async (done: number): Promise<void> => {
      report({ fraction: done / series.length, detail: `${done} of ${series.length}` });
      await platform.threads.letEventsRun();
      signal.throwIfAborted();
    };
    await pause(0);
    const found: Origin = checked.origin
      ? { origin: checked.origin, source: "user" }
      : await findOrigin(readings, layout);
    const { origin } = found;
    const { particles, model, matcher, centre } = maker
      ? startFromMaker(first, origin, maker)
      : startFromSnapshot(first, origin, checked);
    matcher.followsBox = found.followsBox ?? false;
    const offset = norm(centre.position) / model.halfMassRadius;
    const own = maker?.history;
    matcher.keepsPrecision = norm(centre.position) > FAR * (own ? galaxySize(own) : model.halfMassRadius);
    const history = new ImportedHistory(
      particles,
      model,
      host,
      !(checked.isolated ?? (!host && offset < 1)),
      matcher,
      own,
      lookbackTime,
    );

    const rows: Row[] = [];
    let ratio = 1;
    const add = ({ time, reading }: (typeof series)[number]): void => {
      const matched = history.add(time, reading, reading === first ? centre : undefined);
      rows.push({
        time,
        path: reading.path,
        particles: reading.count,
        vanished: matched.missing,
        extra: matched.extra,
      });
      if (rows.length === series.length && reading.hasMasses)
        ratio = massRatio(reading, matched, particles.mass);
    };
    for (const entry of series) {
      add(entry);
      await pause(rows.length);
    }
    const satellite = madeFrom instanceof Satellite ? madeFrom : undefined;
    const doubt =
      found.doubt ?? (checked.origin ? undefined : doubtCentre(first, centre.position, found, satellite));
    if (doubt) warn("assumed", doubt);
    warnOfChanges(rows, particles.id.length, ratio);
    const imported: ImportReport = {
      snapshots: tableFromRows(rows),
      units: first.units,
      origin,
      originSource: found.source,
      ...(first.layout.parameterFile && { parameterFile: first.layout.parameterFile }),
      integrals: maker ? "model" : "multipoles",
    };
    return Object.assign(new Satellite(history), { imported });
  });
}
