// One writer to a run folder at a time. The lock names its process, and its age is a heartbeat.

import { platform } from "#platform";
import { codeOf, disk, paths, readOrEmpty } from "../../base/files.js";
import { processes } from "../../base/machine.js";
import { parseOrNothing } from "../../base/records.js";
import { delay } from "../../base/work.js";
import { writeFailure } from "./files.js";

const LOCK_FILE = "writer.lock";

const HEARTBEAT_SECONDS = 2;
const SILENT_SECONDS = 30;
/** A live process here may only be busy. After this long its number must have gone to another program. */
const SILENT_SECONDS_IF_ALIVE = 600;

export interface Writer {
  readonly pid?: number;
  readonly host?: string;
}

/** Who is writing to the folder now, if anyone. */
export function liveWriter(folder: string): Writer | undefined {
  const path = paths.join(folder, LOCK_FILE);
  const stats = disk().status(path);
  if (!stats) return undefined;
  // It is not JSON while its writer is filling it in, or if that died doing so: the age then decides.
  const writer = { ...(parseOrNothing(readOrEmpty(path)) as Writer) };
  const silent = (Date.now() - stats.modified) / 1000;
  const own = processes().own();
  if (writer.host !== own.host || !writer.pid) return silent < SILENT_SECONDS ? writer : undefined;
  // A restarted container gives its old process number out again, perhaps to this very process.
  const isFromBeforeUs = writer.pid === own.pid && silent > own.uptimeSeconds;
  return processes().isAlive(writer.pid) && !isFromBeforeUs && silent < SILENT_SECONDS_IF_ALIVE
    ? writer
    : undefined;
}

/** Waits until a silent writer's lock has lapsed, or that writer shows that it is alive. */
export async function outwaitDeadWriter(folder: string): Promise<void> {
  const lastBeat = (): number | undefined => disk().status(paths.join(folder, LOCK_FILE))?.modified;
  for (const first = lastBeat(); liveWriter(folder) && lastBeat() === first;) await delay(250);
}

export class Lock {
  private readonly path: string;
  private readonly text: string;
  private stopHeartbeat: () => void;

  constructor(private readonly folder: string) {
    this.path = paths.join(folder, LOCK_FILE);
    const { pid, host } = processes().own();
    this.text = JSON.stringify({ pid, host, token: crypto.randomUUID() });
    const found = readOrEmpty(this.path);
    const writer = liveWriter(folder);
    if (writer) throw this.refusal(writer);
    try {
      if (readOrEmpty(this.path) === found) disk().remove(this.path);
      disk().createAtOnce(this.path, this.text);
    } catch (cause) {
      if (codeOf(cause) === "EEXIST") throw this.refusal({});
      disk().remove(this.path);
      throw writeFailure(this.path, cause);
    }
    this.stopHeartbeat = this.beatLater();
  }

  /** Call before each write: a writer that was silent for too long has lost its place. */
  confirm(): void {
    if (!this.isHeld())
      throw new Error(
        `Another process has taken over ${this.folder}, so this one stops. Let the other finish.`,
      );
  }

  release(): void {
    this.stopHeartbeat();
    if (this.isHeld()) disk().remove(this.path);
  }

  private isHeld(): boolean {
    return readOrEmpty(this.path) === this.text;
  }

  private beatLater(): () => void {
    return platform.threads.later(() => this.beat(), 1000 * HEARTBEAT_SECONDS);
  }

  private beat(): void {
    this.stopHeartbeat = this.beatLater();
    try {
      if (this.isHeld()) disk().touch(this.path);
    } catch {
      // The next write reports what is wrong with the disk.
    }
  }

  private refusal({ pid, host }: Writer): Error {
    return new Error(
      `${pid ? `Process ${pid} on ${host}` : "Another process"} is already writing to ${this.folder}. Wait for it, stop it, or use another folder. ` +
        `If it has just died, its lock lapses within ${SILENT_SECONDS} s.`,
    );
  }
}
