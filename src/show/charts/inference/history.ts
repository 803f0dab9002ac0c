// A posterior's bound mass and stellar loss against time, for a reconstruction's figure and for its explorer.

import type { ColumnTable } from "arquero";
import type { Posterior } from "../../../infer/reconstruct/bands.js";
import { LEAST_SHARE } from "../../../infer/reconstruct/percent.js";
import type { PriorName } from "../../../infer/reconstruct/priors.js";
import { domainFor, type FixedAxis } from "../axes.js";
import { TOTAL } from "../colours.js";

export interface BandRow {
  label: string;
  x: number;
  y: number;
  low: number;
  high: number;
}

/** What each prior says, in few letters. */
export const PRIOR_LABELS: Readonly<Record<PriorName, string>> = {
  stellarMass: "V_max given M★",
  concentration: "r_max given V_max",
  metallicity: "[Fe/H] given M★",
  size: "Size given M★",
};

export function bandRows(table: ColumnTable, x: string, y: string, label: string): BandRow[] {
  return (table.objects() as Record<string, number>[]).map((row) => ({
    label,
    x: row[x],
    y: row[y],
    low: row[`${y}Low`],
    high: row[`${y}High`],
  }));
}

export const timeAxis = ({ history }: Pick<Posterior, "history">): FixedAxis => ({
  column: "lookback",
  title: "Time from today (Gyr)",
  domain: [history.get("time", 0) as number, 0],
});

export interface HistoryPanel {
  readonly title: string;
  rows(posterior: Posterior): BandRow[];
  /** Its ends are round, so that it seldom moves with a slider. */
  axis(values: readonly number[]): FixedAxis;
}

export const BOUND_MASS: HistoryPanel = {
  title: "Bound mass",
  rows: ({ history }) => [
    ...bandRows(history, "time", "boundMass", TOTAL),
    ...bandRows(history, "time", "stellarMass", "stars"),
  ],
  axis(values) {
    const axis = { column: "mass", title: "Mass (M☉)", scale: "log" } as const;
    const [least, most] = domainFor(axis, values, false).map(Math.log10);
    // The top is left to the legend.
    return {
      ...axis,
      domain: [10 ** (Math.floor(2 * least) / 2), 10 ** (Math.ceil(2 * most + 0.5) / 2)],
    };
  },
};

const percentLost = (kept: number): number => 100 * (1 - kept);

export const STELLAR_LOSS: HistoryPanel = {
  title: "Stellar loss",
  rows: ({ history }) =>
    bandRows(history, "time", "stellarFraction", "stars").map(({ y, low, high, ...row }) => ({
      ...row,
      y: percentLost(y),
      low: percentLost(high),
      high: percentLost(low),
    })),
  axis(values) {
    const most = Math.max(100 * LEAST_SHARE, ...values.map((value) => 1.1 * value || 0)),
      decade = 10 ** Math.floor(Math.log10(most));
    const top = [1, 2, 3, 5].map((digit) => digit * decade).find((round) => round >= most) ?? 10 * decade;
    return { column: "loss", title: "Stars lost (%)", domain: [0, Math.min(100, top)] };
  },
};
