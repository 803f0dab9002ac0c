let silenced = 0;

/** The one way in which the library says that a result deserves doubt. */
export function warn(message: string): void {
  if (silenced === 0) console.warn(`tidelab warning: ${message}`);
}

/** For trials whose results the user never sees, or whose doubts the caller reports in its own way. */
export async function withoutWarnings<T>(work: () => Promise<T>): Promise<T> {
  silenced++;
  try {
    return await work();
  } finally {
    silenced--;
  }
}
