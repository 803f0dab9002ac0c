// Gives each long job a progress bar in its cell, and lets an interrupt end it.

import { randomTag } from "../../base/bytes.js";
import { formatDuration, type Job, type JobView, type Progress } from "../../base/progress.js";
import type { Notebook } from "../notebook.js";
import { escapeHtml } from "./html.js";

const REDRAW_MS = 200;
const ENDINGS = { done: "done in", aborted: "stopped after", failed: "failed after" };

export function jobView(notebook: Notebook, job: Job): JobView {
  const cell = notebook.cell(),
    id = randomTag(),
    start = performance.now();
  let latest: Pick<Progress, "fraction" | "detail"> = { fraction: 0, detail: "" },
    drawn = 0;
  const draw = (timing: string): void => {
    const { fraction, detail } = latest;
    const status = [`${Math.floor(100 * fraction)}%`, detail, timing].filter(Boolean).join(" · ");
    const bar = `<progress value="${fraction}" max="1" style="width: 200px; margin: 0 8px; vertical-align: middle"></progress>`;
    const html = `<div>${escapeHtml(job.label)}${bar}${escapeHtml(status)}</div>`;
    cell.show({ data: { "text/html": html, "text/plain": `${job.label}: ${status}` } }, id);
    drawn = performance.now();
  };

  let ended = (): void => {};
  const end = new Promise<void>((resolve) => (ended = resolve));
  const stop = (reason: Error): Promise<void> => {
    job.abort(reason);
    return end;
  };
  notebook.interruptible.add(stop);
  // An interrupted cell that was waiting for something else runs on, but must start nothing more.
  if (cell.interruption) job.abort(cell.interruption);
  draw("");
  return {
    update(progress) {
      latest = progress;
      const { remainingSeconds: left } = progress;
      if (performance.now() - drawn > REDRAW_MS) draw(left >= 0.5 ? `${formatDuration(left)} left` : "");
    },
    finish(outcome) {
      notebook.interruptible.delete(stop);
      if (outcome === "done") latest = { ...latest, fraction: 1 };
      draw(`${ENDINGS[outcome]} ${formatDuration((performance.now() - start) / 1000)}`);
      ended();
    },
  };
}
