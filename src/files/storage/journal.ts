// The snapshots that run.json does not list yet, a line for each. Adding a line costs the same however long the run is.

import { fromUtf8 } from "../../base/bytes.js";
import { codeOf, disk, fileIn } from "../../base/files.js";
import type { Files } from "../../base/platform/contract.js";
import { checksumOf } from "./checksum.js";
import { writeFailure } from "./files.js";
import { addition, type Addition, type RunRecord } from "./record.js";
import { mergedByTime } from "./store.js";

export const JOURNAL_FILE = "journal.jsonl";

export function withAdditions(record: RunRecord, additions: readonly Addition[]): RunRecord {
  const newSnapshots = additions.map(({ snapshot }) => snapshot),
    newCheckpoints = additions.flatMap(({ checkpoint }) => checkpoint ?? []);
  const snapshots = mergedByTime(record.snapshots, newSnapshots);
  // Only the start and the newest are kept.
  const checkpoints = mergedByTime(record.checkpoints, newCheckpoints).filter(
    (_, i, all) => i === 0 || i === all.length - 1,
  );
  return { ...record, times: snapshots.map(({ time }) => time), snapshots, checkpoints };
}

/** `follows` is the checksum of the run.json that the line adds to. */
export async function appendToJournal(folder: string, follows: number, added: Addition): Promise<void> {
  const path = fileIn(folder, JOURNAL_FILE),
    line = { follows, ...added };
  try {
    await disk().append(path, `${JSON.stringify({ ...line, checksum: checksumOf(line) })}\n`);
  } catch (cause) {
    throw writeFailure(path, cause);
  }
}

/** Only lines that were finished: a crash or a full disk may cut the last one short. */
export function readJournal(files: Files, folder: string): string[] {
  try {
    return fromUtf8(files.read(fileIn(folder, JOURNAL_FILE)))
      .split("\n")
      .slice(0, -1);
  } catch (error) {
    if (codeOf(error) === "ENOENT" || codeOf(error) === "ENOTDIR") return [];
    throw error;
  }
}

/** Lines that follow an earlier run.json are in this one already. */
export function replayJournal(folder: string, record: RunRecord, lines: readonly string[]): RunRecord {
  const additions = lines.flatMap((text, index) => {
    try {
      const { checksum, ...line } = JSON.parse(text) as { checksum: number; follows: number };
      if (checksum !== checksumOf(line)) throw new Error("its checksum differs");
      return line.follows === record.checksum ? addition.parse(line) : [];
    } catch (cause) {
      throw new Error(
        `${fileIn(folder, JOURNAL_FILE)} is damaged at line ${index + 1}. Delete it and call evolve with this folder, which computes the latest snapshots again.`,
        { cause },
      );
    }
  });
  return additions.length > 0 ? withAdditions(record, additions) : record;
}
