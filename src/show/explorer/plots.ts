// A scene's charts of curves, and what goes into each.

import type { ColumnTable } from "arquero";
import { tableWithUnits } from "../../base/column-units.js";
import { mapValues } from "../../base/records.js";
import type { Measured } from "../../measure/measured.js";
import { heights, steadyDomain } from "../charts/axes.js";
import { DARK_MATTER, TOTAL } from "../charts/colours.js";
import type { CurveRow } from "../charts/lines.js";
import type { LiveMeta } from "../charts/live.js";
import { MAIN_ROWS, type MainChart, type Overview, overviewCharts } from "../charts/overview.js";
import { Chart } from "../widgets/chart.js";
import type { PaintedComponents } from "./paint.js";

export class Plots {
  readonly charts: Readonly<Record<MainChart, Chart>>;
  private readonly drawn = new Map<Chart, CurveRow[]>();
  private readonly domains = new Map<Chart, readonly [number, number]>();
  private pinned = new Map<Chart, CurveRow[]>();
  private pins = 0;

  constructor(
    public overview: Overview,
    private total: Measured,
    private readonly labels: readonly string[],
  ) {
    this.charts = mapValues(overviewCharts(overview, labels), (spec) => new Chart(spec)) as Plots["charts"];
  }

  /** For new snapshots, or with another total, for another run. */
  replan(overview: Overview, total: Measured, pericentres: readonly number[]): void {
    if (total !== this.total)
      for (const [name, spec] of Object.entries(overviewCharts(overview, this.labels)))
        this.charts[name as MainChart].spec = spec;
    // Or the axes at the end of a run would depend on which snapshots there was time to draw.
    this.domains.clear();
    [this.overview, this.total] = [overview, total];
    this.charts.massLoss.update(
      { pericentres: pericentres.map((x) => ({ x })) },
      { xDomain: overview.domains.time },
    );
  }

  draw(name: MainChart, painted: PaintedComponents, time: number): void {
    const chart = this.charts[name];
    const rows = MAIN_ROWS[name](this.overview, { ...painted, total: this.total }, time);
    if (name === "density") return this.fill(chart, rows);
    if (name === "massLoss") return this.fill(chart, rows, { marks: [{ x: time }] });
    const values = [...heights(rows), ...(this.pinned.get(chart) ?? []).flatMap(({ y }) => y ?? [])];
    const yDomain = steadyDomain(this.domains.get(chart), values);
    this.domains.set(chart, yDomain);
    this.fill(chart, rows, {}, { yDomain });
  }

  fill(
    chart: Chart,
    curves: CurveRow[],
    others: Record<string, object[]> = {},
    parameters: Record<string, unknown> = {},
  ): void {
    this.drawn.set(chart, curves);
    chart.update({ curves, ...others }, parameters);
  }

  isEmpty(name: MainChart): boolean {
    return this.drawn.get(this.charts[name])?.every(({ y }) => y === null) ?? false;
  }

  /** Keeps the stars' present curves, as faint lines. */
  pin(): void {
    const pin = this.pins++;
    for (const [chart, rows] of this.drawn) {
      const stars = rows.filter(
        ({ label, style }) => label !== TOTAL && label !== DARK_MATTER && style !== "start",
      );
      const pinned = [...(this.pinned.get(chart) ?? []), ...stars.map((row) => ({ ...row, pin }))];
      this.pinned.set(chart, pinned);
      chart.update({ pinned });
    }
  }

  unpin(): void {
    for (const chart of this.pinned.keys()) chart.update({ pinned: [] });
    this.pinned = new Map();
  }

  /** Every point of every curve as it is drawn. */
  table(): ColumnTable {
    const points = [...this.drawn].flatMap(([{ spec }, rows]) => {
      const { title: chart, x: xTitle, y: yTitle } = (spec.usermeta as Required<LiveMeta>).live;
      return rows.flatMap(({ label, style, x, y, high }) => {
        const error = high === null || y === null ? NaN : high - y;
        return y === null ? [] : { chart, component: label, line: style, xTitle, x, yTitle, y, error };
      });
    });
    const names = ["chart", "component", "line", "xTitle", "x", "yTitle", "y", "error"] as const;
    const columns = names.map((name) => [name, points.map((point) => point[name])]);
    return tableWithUnits(Object.fromEntries(columns), { x: "", y: "" });
  }
}
