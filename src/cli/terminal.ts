// How jobs and tables look in a terminal.

import { Presets, SingleBar } from "cli-progress";
import { formatDuration, observeJobs } from "../base/progress.js";

export const INTERRUPTED: Error = new Error(
  "Stopped. A run keeps its snapshots, and the same command goes on from them.",
);

const STOP_SIGNALS = ["SIGINT", "SIGTERM"] as const;

/** Gives every job a progress bar on standard error, and lets Ctrl-C end it cleanly. */
export function showJobs(): void {
  observeJobs((job) => {
    const format = "{label} {bar} {percentage}%  {detail}  {left}";
    const bar = new SingleBar(
      {
        format,
        barsize: 20,
        stream: process.stderr,
        noTTYOutput: true,
        notTTYSchedule: 5000,
        linewrap: true,
      },
      Presets.shades_classic,
    );
    const stop = (): void => job.abort(INTERRUPTED);
    for (const name of STOP_SIGNALS) process.once(name, stop);
    bar.start(1, 0, { label: job.label, detail: "", left: "" });
    return {
      update({ fraction, detail, remainingSeconds }) {
        bar.update(fraction, {
          detail,
          left: remainingSeconds >= 0.5 ? `${formatDuration(remainingSeconds)} left` : "",
        });
      },
      finish() {
        for (const name of STOP_SIGNALS) process.off(name, stop);
        bar.stop();
      },
    };
  });
}

/** Rows of text in aligned columns; the first is the header. */
export function formatRows(rows: readonly (readonly string[])[]): string {
  const widths = rows[0].map((_, i) => Math.max(...rows.map((row) => row[i].length)));
  const lines = [rows[0], widths.map((width) => "─".repeat(width)), ...rows.slice(1)];
  return lines
    .map((row) =>
      row
        .map((cell, i) => cell.padEnd(widths[i]))
        .join("  ")
        .trimEnd(),
    )
    .join("\n");
}
