// Brings a run up to a time: finds what is missing, in memory or in its folder, and computes that.

import { hasDisk, paths, requireDisk } from "../../base/files.js";
import { spareMemory } from "../../base/machine.js";
import { brief } from "../../base/options.js";
import { finishWithPauses } from "../../base/work.js";
import type { Lock } from "../../files/storage/lock.js";
import type { RunDefinition, RunRecord } from "../../files/storage/record.js";
import {
  emptyRecord,
  finishFolder,
  lockFolder,
  readRecord,
  RunFolder,
} from "../../files/storage/run-folder.js";
import type { RunStore } from "../../files/storage/store.js";
import { isSameTime } from "../../measure/timeline.js";
import { describePortion } from "../../physics/kinds.js";
import { checkLength, snapshotTimes } from "../stepping/schedule.js";
import { compute } from "./compute.js";
import { aboutStoredCentre, defineRun, withStoredFriction } from "./definition.js";
import type { EvolveOptions, Setup } from "./options.js";
import { type Run, startingStore } from "./run.js";

const SNAPSHOT_BYTES_PER_PARTICLE = 24;

export const fitsInMemory = (particles: number, until: number, { snapshotEvery }: RunDefinition): boolean =>
  SNAPSHOT_BYTES_PER_PARTICLE * particles * (until / snapshotEvery + 2) <= spareMemory();

function checkMemory(particles: number, snapshots: number): void {
  const bytes = SNAPSHOT_BYTES_PER_PARTICLE * particles * snapshots;
  if (bytes <= spareMemory()) return;
  throw new RangeError(
    `evolve: ${snapshots} snapshots of ${particles} particles need ${brief(bytes / 1e9, 2)} GB, more than this machine can spare. ` +
      (hasDisk ? "Give a folder, or raise snapshotEvery." : "Raise snapshotEvery."),
  );
}

/** The snapshots that the run has had so far, and those that `until` asks for. */
function wantedTimes(known: readonly number[], until: number, { snapshotEvery }: RunDefinition): number[] {
  const all = [...known, ...snapshotTimes(until, snapshotEvery)].sort((a, b) => a - b);
  return all.filter((time, i) => i === 0 || !isSameTime(all[i - 1], time));
}

/** The run's own folder object if that is the one at `path`, so that what it has loaded is kept. */
function folderAt(run: Run, path: string, record: RunRecord): RunFolder {
  if (run.folder?.path !== path) return new RunFolder(path, record);
  run.folder.record = record;
  return run.folder;
}

/**
 * Gives the folder its start, and whatever else the run has that the folder lacks. The run keeps its own store until
 * this has succeeded, so that a full disk or an abort costs it nothing.
 */
async function moveInto(
  folder: RunFolder,
  run: Run,
  wanted: ReadonlySet<number>,
  signal?: AbortSignal,
): Promise<void> {
  const wasStarted = folder.isStarted;
  const hasOwnSnapshots = run.folder !== folder && run.times.length > 1;
  if (wasStarted && folder.holds(0) && !hasOwnSnapshots) return;
  await run.sample(signal);
  const source: RunStore =
    run.folder === folder ? await finishWithPauses(startingStore(run.setup), signal) : run.store;
  // Memory is about to be given up for the folder's files, and reading a damaged one throws.
  const mustVerify = hasOwnSnapshots && !run.folder;
  if (!wasStarted) await folder.start(source.particles());
  else if (mustVerify) folder.verifyRestart();
  const checkpoints = [source.checkpoint(0), source.checkpoint(Infinity)];
  for (const entry of source.entries) {
    const { time } = entry;
    if (folder.holds(time) && (wasStarted || time > 0)) {
      if (mustVerify) folder.snapshot(time);
    } else if (time === 0 || (wanted.has(time) && source.holds(time))) {
      signal?.throwIfAborted();
      const state = checkpoints.find((checkpoint) => checkpoint?.time === time)?.state;
      await folder.add(entry, source.snapshot(time), state);
    }
  }
}

/** Looks at the folder, if there is one, and changes nothing. */
function inspect(
  run: Run,
  options: EvolveOptions,
): { setup: Setup; definition: RunDefinition; wanted: number[]; record?: RunRecord } {
  const record = options.folder === undefined ? undefined : readRecord(options.folder);
  const setup =
    record && !run.definition
      ? withStoredFriction(aboutStoredCentre(run.setup, record.settings), record.settings)
      : run.setup;
  const definition = defineRun(setup, options, run.definition, record?.settings);
  checkLength(options.until, definition);
  const wanted = wantedTimes([...run.times, ...(record?.times ?? [])], options.until, definition);
  return { setup, definition, record, wanted };
}

async function evolveInto(run: Run, options: EvolveOptions): Promise<void> {
  const path = options.folder;
  let { setup, definition, wanted, record } = inspect(run, options);
  let lock: Lock | undefined, written: RunFolder | undefined;
  try {
    if (path === undefined) {
      checkMemory(run.setup.particles, wanted.length);
      await run.sample(options.signal);
    } else {
      const found = record && new RunFolder(path, record);
      // A finished run needs no lock, and so opens from a disk that is read-only.
      if (!(found?.isStarted && wanted.every((time) => found.holds(time)))) {
        lock = lockFolder(path);
        // Another writer may have been at work until the lock was taken.
        if (record || readRecord(path)) ({ setup, definition, wanted, record } = inspect(run, options));
      } else if (found.hasJournal) {
        // Its writer may have been killed at the very end. If it lives, or the disk is read-only, the journal can stay.
        await finishFolder(path).catch(() => {});
      }
      run.startFrom(setup);
      record ??= emptyRecord(definition, describePortion(run.resolvedPortion));
      const folder = folderAt(run, path, record);
      folder.lock = lock;
      if (lock) written = folder;
      await moveInto(folder, run, new Set(wanted), options.signal);
      run.store = folder;
      for (const listener of run.listeners) listener();
    }
    const missing = wanted.filter((time) => !run.store.holds(time));
    if (missing.length > 0 || path !== undefined) run.definition = definition;
    if (missing.length > 0) await compute(run, definition, missing, options);
    else
      options.onProgress?.({
        time: options.until,
        fraction: 1,
        elapsedSeconds: 0,
        remainingSeconds: 0,
        detail: "nothing is missing",
      });
    await written?.finish();
  } catch (error) {
    // If the disk is what failed, the journal stays, and loses nothing.
    await written?.finish().catch(() => {});
    throw error;
  } finally {
    lock?.release();
  }
}

export async function evolve(run: Run, options: EvolveOptions): Promise<void> {
  options.signal?.throwIfAborted();
  if (options.folder !== undefined)
    requireDisk("evolve: the option folder", "Leave it out, and the run stays in memory.");
  if (run.isEvolving)
    throw new Error("evolve: this satellite is evolving already. Await that call, or abort it, first.");
  run.isEvolving = true;
  try {
    // A notebook's interrupt may break off its cell's synchronous code without running `finally`.
    await Promise.resolve();
    await evolveInto(run, {
      ...options,
      folder: options.folder === undefined ? run.folder?.path : paths.resolve(options.folder),
    });
  } finally {
    run.isEvolving = false;
    // A run that stopped before its first snapshot has not begun, and may still take other settings.
    if (!run.folder && run.times.length === 1) run.definition = undefined;
  }
}
