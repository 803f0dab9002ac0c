// A run on disk. Files are written first and listed afterwards, so the record lists only what is whole.

import { LRUCache } from "lru-cache";
import { fromUtf8 } from "../../base/bytes.js";
import { remembered } from "../../base/cache.js";
import { codeOf, disk, exists, fileIn } from "../../base/files.js";
import { type Floats, type ParticleSet, type PhaseSpace, phaseSpaceOf } from "../../base/particles.js";
import type { Files } from "../../base/platform/contract.js";
import { version } from "../../base/version.js";
import { type Columns, damaged, readColumns, writeColumns } from "./arrow.js";
import { UNFINISHED, writeAtomically, writeFailure } from "./files.js";
import { appendToJournal, JOURNAL_FILE, readJournal, replayJournal, withAdditions } from "./journal.js";
import { Lock } from "./lock.js";
import {
  type Addition,
  damagedRecord,
  FORMAT,
  FORMAT_VERSION,
  parseRecord,
  recordChecksum,
  type RunDefinition,
  type RunRecord,
  type StoredFile,
} from "./record.js";
import type { Checkpoint, RunStore, SnapshotEntry } from "./store.js";

export const RECORD_FILE = "run.json";
const OUR_FILES = /^(run\.json|journal\.jsonl|integrals\.arrow|(snapshot|checkpoint)-.+\.arrow)/;
const CACHE_BYTES = 256 * 2 ** 20;
/**
 * run.json is written again when the run has grown by a quarter, or has stored 100 times that file's size. Either way
 * the bytes written stay in proportion to the snapshots, and other programs find the file nearly up to date.
 */
const [REWRITE_GROWTH, REWRITE_DATA] = [0.25, 100];

/** The folder's record, or nothing if it has none. */
export function readRecord(folder: string, files: Files = disk()): RunRecord | undefined {
  const path = fileIn(folder, RECORD_FILE);
  // The journal comes first, since a writer may meanwhile move its lines into run.json.
  const journal = readJournal(files, folder);
  try {
    return replayJournal(folder, parseRecord(fromUtf8(files.read(path)), path), journal);
  } catch (error) {
    if (codeOf(error) === "ENOENT" || codeOf(error) === "ENOTDIR") return undefined;
    throw error;
  }
}

export function openFolder(path: string): RunFolder | undefined {
  const record = readRecord(path);
  return record && new RunFolder(path, record);
}

/** Makes the folder if need be, takes its lock, and clears away what a dead writer left unfinished. */
export function lockFolder(folder: string): Lock {
  try {
    disk().makeFolder(folder);
  } catch (cause) {
    throw writeFailure(folder, cause);
  }
  const names = disk()
    .list(folder)
    .filter((name) => OUR_FILES.test(name));
  const inTheWay = names.find((name) => !name.endsWith(UNFINISHED));
  if (inTheWay && !exists(fileIn(folder, RECORD_FILE))) {
    throw new Error(
      `${folder} has no ${RECORD_FILE}, but holds ${inTheWay}, which a new run would overwrite. Use another folder.`,
    );
  }
  const lock = new Lock(folder);
  for (const name of names) if (name.endsWith(UNFINISHED)) disk().remove(fileIn(folder, name));
  return lock;
}

export function emptyRecord(
  settings: RunDefinition,
  resolvedPortion?: RunRecord["resolvedPortion"],
): RunRecord {
  const header = { format: FORMAT, formatVersion: FORMAT_VERSION, packageVersion: version } as const;
  return { ...header, settings, resolvedPortion, times: [], integrals: null, snapshots: [], checkpoints: [] };
}

export class RunFolder implements RunStore {
  /** Set while this process writes. */
  lock: Lock | undefined;
  private particleSet: ParticleSet | undefined;
  /** What must still be added before run.json is written again. A writer begins by writing it. */
  private untilRewrite = { snapshots: 0, bytes: 0 };
  private byTime: { record: RunRecord; snapshots: Map<number, StoredFile> } | undefined;
  private readonly cache: LRUCache<number, PhaseSpace<Float32Array>>;

  constructor(
    readonly path: string,
    public record: RunRecord,
    private readonly files: Files = disk(),
  ) {
    // Every row of a mass history reads the first snapshot beside its own, so two must fit.
    this.cache = new LRUCache({
      max: Math.min(1000, Math.max(2, Math.floor(CACHE_BYTES / (32 * record.settings.particles)))),
    });
  }

  get entries(): readonly SnapshotEntry[] {
    return this.record.snapshots;
  }

  /** Whether the particles and their start are there. A writer may have died before they were. */
  get isStarted(): boolean {
    const { integrals, checkpoints } = this.record;
    return (
      integrals !== null &&
      this.isPresent(integrals) &&
      checkpoints[0]?.time === 0 &&
      this.isPresent(checkpoints[0])
    );
  }

  /** Whether run.json lacks snapshots, because their writer is at work or was killed. */
  get hasJournal(): boolean {
    return exists(fileIn(this.path, JOURNAL_FILE));
  }

  /** What `build` makes of the settings. Without a checksum, they must make sense and count the stored particles. */
  restore<T>(build: (settings: RunDefinition) => T): T {
    const { settings, checksum } = this.record;
    if (checksum !== undefined) return build(settings);
    try {
      this.particles();
    } catch (error) {
      // A fault of the particles' own file is reported when they are needed.
      if (error instanceof RangeError) throw error;
    }
    try {
      return build(settings);
    } catch (cause) {
      throw damagedRecord(fileIn(this.path, RECORD_FILE), (cause as Error).message);
    }
  }

  particles(): ParticleSet {
    if (!this.particleSet) {
      const { id, mass, ...integrals } = this.read(this.record.integrals as StoredFile);
      this.particleSet = { id, mass, integrals } as ParticleSet;
    }
    return this.particleSet;
  }

  holds(time: number): boolean {
    const entry = this.fileAt(time);
    return entry !== undefined && this.isPresent(entry);
  }

  snapshot(time: number): PhaseSpace<Float32Array> {
    return remembered(this.cache, time, () => this.readPhaseSpace(this.fileAt(time) as StoredFile));
  }

  checkpoint(time: number): Checkpoint | undefined {
    const entry = this.record.checkpoints.findLast(
      (checkpoint) => checkpoint.time <= time && this.isPresent(checkpoint),
    );
    return entry && { time: entry.time, state: this.readPhaseSpace(entry) };
  }

  /** Throws if a file is damaged that the run needs in order to go on. */
  verifyRestart(): void {
    this.particles();
    for (const { time } of this.record.checkpoints) this.checkpoint(time);
  }

  async start(particles: ParticleSet): Promise<void> {
    // The record comes first, so that what follows is known to be this run's.
    await this.commit({});
    const { id, mass, integrals } = particles;
    // A getter's column is computed from the start when asked for, and so is not stored.
    const stored = Object.entries(Object.getOwnPropertyDescriptors(integrals)).filter(
      ([, property]) => !property.get,
    );
    const columns = { id, mass, ...Object.fromEntries(stored.map(([name]) => [name, integrals[name]])) };
    const isListed = this.record.integrals !== null;
    await this.commit({ integrals: await writeColumns(this.path, "integrals.arrow", columns, isListed) });
    this.particleSet = particles;
  }

  async add(entry: SnapshotEntry, snapshot: PhaseSpace<Float32Array>, state?: PhaseSpace): Promise<void> {
    this.lock?.confirm();
    const { time } = entry;
    const { id, mass } = this.particles();
    const { snapshots, checkpoints } = this.record;
    const write = (kind: string, columns: Columns, listed: readonly StoredFile[]): Promise<StoredFile> => {
      const name = `${kind}-${time}.arrow`;
      const isListed = listed.some(({ file }) => file === name);
      return writeColumns(this.path, name, { id, ...columns }, isListed);
    };
    // The two files wait for the disk together. Neither write may outlast a failure of the other.
    const writes = [
      write("snapshot", { ...snapshot, mass: new Float32Array(mass) }, snapshots),
      Promise.resolve(state && write("checkpoint", { ...state }, checkpoints)),
    ] as const;
    await Promise.allSettled(writes);
    const [snapshotFile, checkpointFile] = await Promise.all(writes);
    const checkpoint = checkpointFile && { ...checkpointFile, time };
    await this.list({ snapshot: { ...entry, ...snapshotFile }, checkpoint });
    for (const { file } of [...checkpoints, ...(checkpoint ? [checkpoint] : [])]) {
      if (!this.record.checkpoints.some((kept) => kept.file === file)) disk().remove(fileIn(this.path, file));
    }
  }

  /** Leaves the whole record in run.json. A writer calls this last. */
  async finish(): Promise<void> {
    try {
      if (this.hasJournal) await this.commit({});
    } finally {
      this.untilRewrite = { snapshots: 0, bytes: 0 };
    }
  }

  private async list(added: Addition): Promise<void> {
    const record = withAdditions(this.record, [added]);
    this.untilRewrite.snapshots--;
    this.untilRewrite.bytes -= added.snapshot.bytes + (added.checkpoint?.bytes ?? 0);
    if (this.untilRewrite.snapshots <= 0 || this.untilRewrite.bytes <= 0) return this.commit(record);
    this.lock?.confirm();
    await appendToJournal(this.path, record.checksum as number, added);
    this.record = record;
  }

  private async commit(changes: Partial<RunRecord>): Promise<void> {
    this.lock?.confirm();
    const record = { ...this.record, ...changes, packageVersion: version };
    record.checksum = recordChecksum(record);
    const text = `${JSON.stringify(record, null, 2)}\n`;
    await writeAtomically(fileIn(this.path, RECORD_FILE), text);
    this.record = record;
    this.untilRewrite = {
      snapshots: REWRITE_GROWTH * record.times.length,
      bytes: REWRITE_DATA * text.length,
    };
    disk().remove(fileIn(this.path, JOURNAL_FILE));
  }

  private fileAt(time: number): StoredFile | undefined {
    const { record } = this;
    if (this.byTime?.record !== record)
      this.byTime = { record, snapshots: new Map(record.snapshots.map((entry) => [entry.time, entry])) };
    return this.byTime.snapshots.get(time);
  }

  private read(stored: StoredFile): Columns {
    const columns = readColumns(this.files, this.path, stored);
    const { particles } = this.record.settings;
    if (columns.id.length === particles) return columns;
    throw new RangeError(
      `${fileIn(this.path, RECORD_FILE)} is damaged: it counts ${particles} particles, but ${stored.file} has ${columns.id.length}. Restore it from a copy.`,
    );
  }

  private isPresent(stored: StoredFile): boolean {
    const stats = this.files.status(fileIn(this.path, stored.file));
    if (stats && stats.size !== stored.bytes) throw damaged(this.path, stored);
    return stats !== undefined;
  }

  private readPhaseSpace<Column extends Floats>(stored: StoredFile): PhaseSpace<Column> {
    const columns = this.read(stored);
    return phaseSpaceOf((name) => columns[name] as Column);
  }
}

/** Moves what a dead writer left in the journal into run.json. */
export async function finishFolder(path: string): Promise<void> {
  const lock = lockFolder(path);
  try {
    await openFolder(path)?.finish();
  } finally {
    lock.release();
  }
}
