// Curves that are kept for comparison. A pin holds its run and its stars, and is measured anew on the axes on show.

import { brief } from "../../base/options.js";
import { DARK_MATTER, TOTAL } from "../charts/colours.js";
import type { CurveRow } from "../charts/lines.js";
import type { MainChart, Overview } from "../charts/overview.js";
import { escapeHtml, type Shown } from "../display/html.js";
import { portionText } from "../display/summaries.js";
import type { Declaration, ExploredRun } from "./explored-run.js";
import { paint } from "./paint.js";
import { Reading } from "./reading.js";

/** The button stops at so many. More would hide each other, and a laboratory keeps a whole run for each. */
export const MOST_PINS = 6;

export interface PinnedRow extends CurveRow {
  /** From 1. */
  readonly pin: number;
}

export const starsNow = ({ label, style }: CurveRow): boolean =>
  label !== TOTAL && label !== DARK_MATTER && style !== "start";

export class Pin {
  private known: { key: string; reading?: Reading; fault?: string } | undefined;

  constructor(
    readonly run: ExploredRun,
    readonly declaration: Declaration,
    /** Gyr */
    readonly time: number,
  ) {}

  /** Empty until the run has reached the pin's time. */
  rows(name: MainChart, overview: Overview): CurveRow[] {
    const { run, declaration, time } = this,
      key = JSON.stringify([overview.radius, overview.outerRadius, overview.edges, run.times.length]);
    if (!run.times.includes(time)) return [];
    try {
      if (this.known?.key !== key)
        this.known = { key, reading: new Reading(run, overview, paint(run, declaration), time) };
    } catch (error) {
      // An address may ask for stars that the run cannot hold.
      this.known = { key, fault: (error as Error).message };
    }
    return this.known.reading?.rows(name).filter(starsNow) ?? [];
  }

  toString(): string {
    const { run, declaration, time } = this;
    const portions = Object.values(declaration).map(({ portion }) => portionText(portion));
    const trouble = run.times.includes(time) ? this.known?.fault : "Its run has not come so far yet.";
    return `${run.name ?? "Pinned"} at ${brief(time)} Gyr, with ${portions.join("; ")}.${trouble ? ` ${trouble}` : ""}`;
  }
}

export function pinLegend(pins: readonly Pin[]): Shown {
  return {
    html: pins.map((pin, k) => `<div><b>${k + 1}</b> ${escapeHtml(String(pin))}</div>`).join(""),
    text: pins.map((pin, k) => `${k + 1}: ${String(pin)}`).join("\n"),
  };
}
