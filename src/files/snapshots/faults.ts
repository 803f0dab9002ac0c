// The errors that every reader of snapshots gives for a file that is not whole.

export const counted = (count: number): string => count.toLocaleString("en");

export function truncated(path: string, detail: string): Error {
  return new Error(
    `${path} is truncated: ${detail}. Copy it again, or wait until the simulation has finished writing it.`,
  );
}

export function damaged(path: string, detail: string): Error {
  return new Error(`${path} is damaged: ${detail}. Restore it from a copy.`);
}

export function cannotFit(path: string, count: number, size: number): Error {
  return new Error(
    `${path} is truncated, or its header is damaged: the header counts ${counted(count)} particles, ` +
      `which cannot fit in the file's size of ${counted(size)} bytes. Copy it again.`,
  );
}

export function lacks(path: string, what: string, detail: string): Error {
  return new Error(`${path} has no ${what}: ${detail}. Write the snapshot again with ${what}.`);
}
