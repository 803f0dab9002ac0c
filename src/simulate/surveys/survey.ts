import type { ColumnTable } from "arquero";
import { requireDisk } from "../../base/files.js";
import { checkOptions, checkValue, flag, show, text } from "../../base/options.js";
import type { Progress } from "../../base/progress.js";
import { pick, without } from "../../base/records.js";
import { heardByCaller } from "../../base/warnings.js";
import type { PortionFunction } from "../../physics/portions/portion.js";
import { runMissing, submitMissing } from "../executor/batch.js";
import { checkSlurmOptions, type SlurmOptions } from "../executor/slurm-script.js";
import type { Submission } from "../executor/slurm.js";
import { CIRCUMSTANCE_RULES } from "../runs/options.js";
import type { Satellite } from "../satellite/satellite.js";
import { surveyBatch } from "./batch.js";
import { mayHoldAnother, type Plan, planOf, readPlan } from "./plan.js";
import { refuseChangedFiles } from "./start-file.js";
import { anotherRun, openPlanned, statusOf } from "./status.js";
import { measureSurvey, type SurveyTableOptions, tableOfRows } from "./table.js";

/**
 * What a run file holds, as plain data. A list in the place of a value makes a run for each of its entries.
 * @remarks
 * Paths are relative to the run file, and the default folder of `NAME.yaml` is `runs/NAME`. `until` cannot be a list. A
 * `name` in a model, host or orbit labels it in tables. The folder keeps the description in `survey.json`, and another
 * program's file of that name is never replaced. Changing a setting makes new runs, and leaves the old runs on disk.
 *
 * - A model's `anisotropy` is a `kind` with its options. A `merger` has a list of `members`, each with its `name` and
 *   `particles`.
 * - `{ kind: snapshot, file: PATH }` evolves given particles, with the options of `readSnapshot` and `particleModel`.
 *   If the file later gives other particles, its runs count as failed, and you need another `folder`. If the file is
 *   missing, finished runs can still be measured.
 * - The hosts `growing` and `withCompanion` take their first argument under the key `potential` or `host`. A factor of
 *   growth is a table, such as `mass: { times: [-10, -5, 0], factors: [0.5, 0.8, 1] }`.
 */
export interface SurveyDescription {
  /** Where the runs are stored. */
  folder: string;
  /** A `kind` and its options, such as `{ kind: "hernquist", mass: [1e7, 1e8], scaleRadius: 0.9 }`. */
  model?: object;
  /** A name such as "johnston95", a `kind` and its options, or `{ terms }`. The kinds that change with time are "milkyWayWithLmc", "growing" and "withCompanion". Default: none. */
  host?: string | object;
  /** `{ position, velocity }` at the start, or `{ ra, dec, distance, pmRa, pmDec, radialVelocity }` at the end. */
  orbit?: object;
  /** kpc */
  position?: readonly number[] | readonly (readonly number[])[];
  /** km/s */
  velocity?: readonly number[] | readonly (readonly number[])[];
  /** Gyr before today at which `position` and `velocity` hold, in a host that changes. */
  lookbackTime?: number | readonly number[];
  /** Lands each run, as `land` does, on a dwarf's name, its place on the sky, or `{ position, velocity }`. */
  today?: string | object;
  /** As in `land`: where the Sun is, for placing `today` or `orbit` and for looking at the runs. */
  sun?: object;
  /** Of a landing: `{ distance, speed }` in kpc and km/s. */
  tolerance?: object;
  /** Of a landing. */
  maxRuns?: number;
  /** As in `Satellite`, with `background` described as a host is. */
  friction?: boolean | object;
  /** Runs that differ in several keys at once: each entry gives its own, and a `name`. */
  case?: readonly object[];
  /** The stars to resolve, such as `{ kind: "exponential", mass: 1e6, size: 0.135 }`, or their half-mass radius in kpc. Default: none. */
  resolve?: object | number;
  /** Gyr. This and the rest are as in `Satellite` and `evolve`. */
  until: number;
  particles?: number | readonly number[];
  seed?: number | readonly number[];
  snapshotEvery?: number | readonly number[];
  timeStep?: number | readonly number[];
  softening?: number | readonly number[];
  accuracy?: number | readonly number[];
  gravity?: "tree" | "expansion" | readonly ("tree" | "expansion")[];
  order?: number | readonly number[];
  shortestStep?: number | readonly number[];
  slurm?: SlurmOptions;
}

export interface SurveyRunOptions {
  /** The most worker threads to use for all the runs together. Default: one for each core. */
  threads?: number;
  /** Stops the survey, and keeps the snapshots that are finished. */
  signal?: AbortSignal;
  /** Hears the progress of each `run`. Several may be under way at once, unless `threads` is 1. */
  onProgress?: (
    progress: Progress & {
      run: string;
      /** Gyr */
      time: number;
    },
  ) => void;
}

export interface SubmitOptions extends SlurmOptions {
  /** Writes the batch script, and submits nothing. Default false. */
  dryRun?: boolean;
}

const requireSurveyDisk = (): void =>
  requireDisk(
    "A Survey",
    "Run it in Node or in a Jupyter with a server, or evolve one Satellite after another.",
  );

/**
 * A grid of runs, each in a folder of its own.
 * @example
 * const survey = new Survey({
 *   folder: "runs/masses",
 *   model: { kind: "plummer", mass: [2e7, 8e7], scaleRadius: 1 },
 *   particles: 500,
 *   until: 0.05,
 * });
 * console.log(survey.runs.array("run"));
 */
export class Survey {
  /** @internal */
  readonly plan: Plan;

  constructor(description: SurveyDescription);
  /** @internal */
  constructor(planned: () => Plan);
  constructor(given: SurveyDescription | (() => Plan)) {
    requireSurveyDisk();
    this.plan = typeof given === "function" ? given() : planOf("Survey", given, ".");
  }

  /**
   * From a YAML or JSON run file, or from the folder of a survey that has been started. `folder` replaces the file's.
   * @example
   * const spheres = { kind: "plummer", mass: [2e7, 8e7], scaleRadius: 1 };
   * const survey = new Survey({ folder: "runs/opened", model: spheres, particles: 500, until: 0.05 });
   * await survey.run();
   * const again = await Survey.open("runs/opened");
   */
  static async open(path: string, options: { folder?: string } = {}): Promise<Survey> {
    const { folder } = checkOptions("Survey.open", pick(CIRCUMSTANCE_RULES, "folder"), options);
    requireSurveyDisk();
    checkValue("Survey.open: the path", text("that of a run file or a folder"), path);
    const plan = await readPlan(path, folder);
    return new Survey(() => plan);
  }

  get folder(): string {
    return this.plan.folder;
  }

  /** The table `run`, a column for each list, and `folder`. */
  get runs(): ColumnTable {
    return tableOfRows(
      this.plan.runs.map(({ name, choices, folder }) => ({ run: name, ...choices, folder })),
    );
  }

  /**
   * The table `run`, a column for each list, and `state time note`. A state is new, queued, running, stopped, failed or done.
   * @example
   * const spheres = { kind: "plummer", mass: [2e7, 8e7], scaleRadius: 1 };
   * const survey = new Survey({ folder: "runs/planned", model: spheres, particles: 500, until: 0.05 });
   * console.log((await survey.status()).array("state")); // ["new", "new"]
   */
  async status(): Promise<ColumnTable> {
    const all = await statusOf(this.plan);
    return tableOfRows(
      all.map(({ run, state, time, note }) => ({ run: run.name, ...run.choices, state, time, note })),
    );
  }

  /**
   * Does here whatever is missing, from checkpoints. Small runs go side by side, one on each thread. Runs that are queued
   * or running elsewhere are left alone.
   * @example
   * const spheres = { kind: "plummer", mass: [2e7, 8e7], scaleRadius: 1 };
   * const survey = new Survey({ folder: "runs/here", model: spheres, particles: 500, until: 0.05 });
   * await survey.run({ threads: 1 });
   */
  async run(options: SurveyRunOptions = {}): Promise<this> {
    const { onProgress, ...rest } = checkOptions("run", without(CIRCUMSTANCE_RULES, "folder"), options);
    const batch = await surveyBatch(this.plan, { onProgress: onProgress && heardByCaller(onProgress) });
    await runMissing(batch, rest);
    return this;
  }

  /**
   * Sends whatever is missing to Slurm, as job arrays of a size that it takes. Options replace those under `slurm`.
   * @remarks
   * An array has up to 1000 tasks, or as many as the site allows, and a site without arrays gets a job for each run. If
   * Slurm refuses a later array, the earlier arrays stay queued, and another call submits the rest. `parallel` limits
   * all the arrays of one submission together.
   *
   * Options override the file's values, and both override sbatch's variables, such as `SBATCH_ACCOUNT`. tidelab always
   * sets the job's name, array and log, and ignores `SBATCH_WAIT` and `SQUEUE_*`. Tasks read a copy of the description,
   * so editing the file does not change queued tasks. A requeued task continues by itself.
   * @example
   * const spheres = { kind: "plummer", mass: [2e7, 8e7], scaleRadius: 1 };
   * const survey = new Survey({ folder: "runs/cluster", model: spheres, particles: 500, until: 0.05 });
   * const [{ script }] = await survey.submit({ partition: "short", time: "0:10:00", dryRun: true });
   */
  async submit(options: SubmitOptions = {}): Promise<Submission[]> {
    const { dryRun = false, ...asked } = options;
    checkValue("submit: dryRun", flag(), dryRun);
    const settings = { ...this.plan.slurm, ...checkSlurmOptions("submit", asked) };
    return submitMissing(await surveyBatch(this.plan), settings, dryRun);
  }

  /**
   * One run, by its name or its row.
   * @example
   * const spheres = { kind: "plummer", mass: [2e7, 8e7], scaleRadius: 1 };
   * const survey = new Survey({ folder: "runs/seeds", model: spheres, particles: 500, until: 0.05 });
   * await survey.run();
   * console.log((await survey.satellite(0)).times);
   */
  async satellite(run: string | number): Promise<Satellite> {
    const found =
      typeof run === "number" ? this.plan.runs[run] : this.plan.runs.find(({ name }) => name === run);
    if (!found)
      throw new RangeError(
        `satellite: there is no run ${show(run)}. ${this.plan.runs.length > 0 ? `Give a name from survey.runs, or a row from 0 to ${this.plan.runs.length - 1}.` : "A reconstruction with runs: 0 makes none."}`,
      );
    if (mayHoldAnother(found)) throw new Error(`satellite: ${anotherRun(found)}`);
    await refuseChangedFiles(this.plan, [found]);
    return openPlanned(found);
  }

  /**
   * A row for each run: `run`, a column for each list, and `time distance mass fraction fractionError halfMassRadius
   * dispersion dispersionError trustedRadius`. Mass and dispersion (along y) are those within `radius`. An unfinished run has NaN.
   * Without a `portion`, each run is measured with the stars that its `resolve` names.
   * @example
   * const spheres = { kind: "plummer", mass: [2e7, 8e7], scaleRadius: 1 };
   * const survey = new Survey({ folder: "runs/measured", model: spheres, particles: 500, until: 0.05 });
   * await survey.run();
   * const results = await survey.table(() => 1, { time: "last", radius: 2 });
   */
  table(portion?: PortionFunction, options: SurveyTableOptions = {}): Promise<ColumnTable> {
    return measureSurvey(this.plan, portion, options);
  }
}
