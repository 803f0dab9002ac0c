// The numbers and the curves of some stars at one time. Both come from here, so they cannot disagree.

import { remembered } from "../../base/cache.js";
import { mapValues } from "../../base/records.js";
import type { CurveRow } from "../charts/lines.js";
import { MAIN_ROWS, type MainChart, type Overview } from "../charts/overview.js";
import type { ExploredRun } from "./explored-run.js";
import type { PaintedComponents } from "./paint.js";
import { readout, type Readout } from "./readout.js";

export class Reading {
  /** By population. */
  readonly readouts: Readonly<Record<string, Readout>>;
  private readonly measured = new Map<MainChart, CurveRow[]>();

  constructor(
    private readonly run: ExploredRun,
    private readonly overview: Overview,
    private readonly painted: PaintedComponents,
    readonly time: number,
  ) {
    const { disrupted } = run.centre(time);
    this.readouts = mapValues(painted.populations, (stars) => readout(overview, stars, time, disrupted));
  }

  rows(name: MainChart): CurveRow[] {
    return remembered(this.measured, name, () =>
      MAIN_ROWS[name](this.overview, { ...this.painted, total: this.run.total }, this.time).map((row) =>
        this.reasonAgainst(name, row) ? { ...row, y: null, low: null, high: null } : row,
      ),
    );
  }

  /** Why a chart has no curve of the stars, if it has none. */
  reason(name: MainChart): string | undefined {
    const own = this.rows(name).filter(({ label }) => Object.hasOwn(this.readouts, label));
    if (own.some(({ y }) => y !== null)) return undefined;
    return (own[0] && this.reasonAgainst(name, own[0])) ?? "too few particles";
  }

  private reasonAgainst(name: MainChart, { label, style }: CurveRow): string | undefined {
    const { withheld } = this.readouts[label] ?? {};
    if (name === "tails") return withheld?.[style as "leading" | "trailing"];
    return name === "massLoss" ? withheld?.massLoss : undefined;
  }
}
