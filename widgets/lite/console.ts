// Leads `console` to the current cell, in Node's formats.

import { from } from "arquero";
import { format, inspect } from "node-inspect-extracted";
import type { CellRun } from "../../src/kernel/core/cell.js";

const rowOf = (value: unknown): object => (typeof value === "object" && value !== null ? value : { value });

export function captureConsole(cell: () => CellRun): void {
  const printer =
    (stream: "stdout" | "stderr") =>
    (...values: unknown[]): void =>
      cell().write(stream, `${format(...values)}\n`);
  const [log, error] = [printer("stdout"), printer("stderr")];
  const timers = new Map<string, number>();
  const timeLog = (label: string = "default"): void =>
    log(`${label}: ${(performance.now() - (timers.get(label) ?? NaN)).toFixed(1)}ms`);
  Object.assign(console, {
    ...{ log, info: log, debug: log, group: log, warn: error, error, timeLog, timeEnd: timeLog },
    dir: (value: unknown, options?: object) => log(inspect(value, options)),
    assert: (holds: unknown, ...values: unknown[]) => holds || error("Assertion failed", ...values),
    time: (label: string = "default") => void timers.set(label, performance.now()),
    table: (rows: unknown) => log(Array.isArray(rows) && rows.length > 0 ? from(rows.map(rowOf)) : rows),
  });
}
