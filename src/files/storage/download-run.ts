// A run folder on a web server. It is fetched whole, since snapshots are read without waiting.

import { codeOf, filesInMemory } from "../../base/files.js";
import { spareMemory } from "../../base/machine.js";
import { brief } from "../../base/options.js";
import { readSource, Refusal } from "../../base/sources.js";
import { damaged } from "./arrow.js";
import { JOURNAL_FILE } from "./journal.js";
import type { RunRecord, StoredFile } from "./record.js";
import { readRecord, RECORD_FILE, RunFolder } from "./run-folder.js";
import { type Checkpoint, MemoryStore } from "./store.js";

const RECORD_LIMIT = {
  bytes: 64 * 2 ** 20,
  refusal: (name: string) => new Refusal(`${name} is too large to be a run's record. Check the address.`),
};
const AT_ONCE = 6;

/** `address` is that of the folder, or of its run.json. Nothing if the server has no such file. */
export async function downloadRun(address: URL): Promise<RunFolder | undefined> {
  const folder = new URL(address);
  folder.pathname = `${folder.pathname.replace(/\/(run\.json)?$/, "")}/`;
  // A signed address keeps its query.
  const addressOf = (file: string): URL => new URL(`./${encodeURIComponent(file)}${folder.search}`, folder);
  const name = folder.origin + folder.pathname;
  const contents = new Map<string, Uint8Array>();

  for (const file of [JOURNAL_FILE, RECORD_FILE]) {
    try {
      contents.set(name + file, await readSource(addressOf(file), RECORD_LIMIT));
    } catch (error) {
      if (file === JOURNAL_FILE) continue;
      if (codeOf(error) === "ENOENT") return undefined;
      throw error;
    }
    // Some servers answer every unknown address with their front page.
    if (file === JOURNAL_FILE && contents.get(name + file)?.[0] !== "{".charCodeAt(0))
      contents.delete(name + file);
  }
  const record = readRecord(name, filesInMemory(contents)) as RunRecord;
  const waiting: StoredFile[] = [record.integrals ?? [], record.snapshots, record.checkpoints].flat();
  const bytes = waiting.reduce((total, stored) => total + stored.bytes, 0);
  if (bytes > spareMemory())
    throw new RangeError(
      `The run at ${name} has ${brief(bytes / 1e9, 2)} GB, more than fits in memory here. Copy its folder to a disk, and open that in Node.`,
    );
  const fetchWaiting = async (): Promise<void> => {
    for (let stored; (stored = waiting.shift());) {
      const error = new Refusal(damaged(name, stored).message);
      contents.set(
        name + stored.file,
        await readSource(addressOf(stored.file), { bytes: stored.bytes, refusal: () => error }),
      );
    }
  };
  await Promise.all(Array.from({ length: AT_ONCE }, fetchWaiting)).finally(() => (waiting.length = 0));
  return new RunFolder(name, record, filesInMemory(contents));
}

/** The same run, where it can be taken further without its folder. */
export function copyToMemory(folder: RunFolder): MemoryStore {
  const { state: start } = folder.checkpoint(0) as Checkpoint,
    newest = folder.checkpoint(Infinity);
  const store = new MemoryStore(folder.particles(), folder.entries[0].centre, start, () => start);
  for (const { time, centre, expansionCentre } of folder.entries) {
    const entry = { time, centre, ...(expansionCentre && { expansionCentre }) };
    store.add(entry, folder.snapshot(time), time === newest?.time ? newest.state : undefined);
  }
  return store;
}
