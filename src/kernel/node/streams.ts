import type { CellRun } from "../core/cell.js";

/** Leads `console` and the standard streams to the current cell. */
export function captureStreams(cell: () => CellRun): void {
  for (const name of ["stdout", "stderr"] as const) {
    const decoder = new TextDecoder();
    process[name].write = (chunk: string | Uint8Array, ...rest: unknown[]): boolean => {
      cell().write(name, typeof chunk === "string" ? chunk : decoder.decode(chunk, { stream: true }));
      const done = rest.at(-1);
      if (typeof done === "function") process.nextTick(done);
      return true;
    };
    // The server may have handed down its terminal, but a notebook is none.
    process[name].isTTY = false;
  }
}
