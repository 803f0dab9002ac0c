// A scene's charts of curves, and what goes into each.

import type { ColumnTable } from "arquero";
import { tableWithUnits } from "../../base/column-units.js";
import { mapValues } from "../../base/records.js";
import { closeDomain, type Domain, heights } from "../charts/axes.js";
import type { CurveRow } from "../charts/lines.js";
import type { LiveMeta } from "../charts/live.js";
import { type MainChart, type Overview, overviewCharts } from "../charts/overview.js";
import { Chart } from "../widgets/chart.js";
import { annotated, tagsOf } from "./annotations.js";
import { type Pin, type PinnedRow, starsNow } from "./pins.js";
import type { Reading } from "./reading.js";

const ROUND_ENDS = [1, 1.5, 2, 3, 4, 6, 8, 10];

/** Its ends are few, so that it holds still while a slider moves, yet depends only on what is drawn. */
function roundDomain(values: readonly number[]): Domain {
  const [low, high] = closeDomain(values);
  const endsNear = (value: number): number[] =>
    ROUND_ENDS.map((end) => Number(`${end}e${Math.floor(Math.log10(value))}`));
  const bottom = low < high / 4 ? 0 : endsNear(low).findLast((end) => end <= low);
  return [bottom ?? low, endsNear(high).find((end) => end >= high) ?? high];
}

/** A mass may also grow. */
const lossDomain = (values: readonly number[]): Domain => [
  0,
  values.some((value) => value > 1.15) ? Math.ceil(2 * Math.max(...values)) / 2 : 1.15,
];

export class Plots {
  readonly charts: Readonly<Record<MainChart, Chart>>;
  pins: readonly Pin[] = [];
  private readonly drawn = new Map<Chart, { curves: CurveRow[]; pinned: PinnedRow[] }>();
  /** The charts that a host adds cannot be measured anew, so a pin keeps their rows. */
  private readonly kept = new WeakMap<Pin, Map<Chart, CurveRow[]>>();

  constructor(
    public overview: Overview,
    private readonly labels: readonly string[],
  ) {
    this.charts = mapValues(
      overviewCharts(overview, labels),
      (spec) => new Chart(annotated(spec)),
    ) as Plots["charts"];
  }

  /** For new snapshots, or for another run. */
  replan(overview: Overview, pericentres: readonly number[]): void {
    const axes = (one: Overview): string => JSON.stringify({ ...one, domains: one.domains.density });
    if (axes(overview) !== axes(this.overview)) {
      for (const [name, spec] of Object.entries(overviewCharts(overview, this.labels)))
        this.charts[name as MainChart].spec = annotated(spec);
    }
    this.overview = overview;
    this.charts.massLoss.update(
      { pericentres: pericentres.map((x) => ({ x })) },
      { xDomain: overview.domains.time },
    );
  }

  draw(name: MainChart, reading: Reading): void {
    const curves = reading.rows(name),
      pinned = this.pinnedRows((pin) => pin.rows(name, this.overview)),
      reason = reading.reason(name);
    const values = [...heights(curves), ...pinned.flatMap(({ y }) => y ?? [])];
    const others = {
      tags: tagsOf(pinned.filter((row) => this.isInSight(name, row))),
      reasons: reason ? [{ text: `No curve of the stars: ${reason}` }] : [],
      ...(name === "massLoss" && { marks: [{ x: reading.time }] }),
    };
    const yDomain = name === "massLoss" ? lossDomain(values) : roundDomain(values);
    this.send(this.charts[name], curves, pinned, others, name === "density" ? {} : { yDomain });
  }

  /** For a host's own chart, which must be `annotated`. */
  fill(chart: Chart, curves: CurveRow[]): void {
    const pinned = this.pinnedRows((pin) => this.kept.get(pin)?.get(chart) ?? []);
    this.send(chart, curves, pinned, { tags: tagsOf(pinned) });
  }

  /** The charts show it when they are next drawn. */
  add(pin: Pin): void {
    this.kept.set(
      pin,
      new Map([...this.drawn].map(([chart, { curves }]) => [chart, curves.filter(starsNow)])),
    );
    this.pins = [...this.pins, pin];
  }

  /** Every point of every curve as it is drawn. */
  table(): ColumnTable {
    const points = [...this.drawn].flatMap(([{ spec }, { curves, pinned }]) => {
      const { title: chart, x: xTitle, y: yTitle } = (spec.usermeta as Required<LiveMeta>).live;
      return [...curves, ...pinned].flatMap((row: CurveRow & { pin?: number }) => {
        const { label, style: line, x, y, high } = row;
        if (y === null) return [];
        const [component, pin] = row.pin
          ? [`${label}, pin ${row.pin}`, String(this.pins[row.pin - 1])]
          : [label, ""];
        return { chart, component, line, xTitle, x, yTitle, y, error: high === null ? NaN : high - y, pin };
      });
    });
    const names = ["chart", "component", "line", "xTitle", "x", "yTitle", "y", "error", "pin"] as const;
    const columns = names
      .filter((name) => name !== "pin" || this.pins.length > 0)
      .map((name) => [name, points.map((point) => point[name])]);
    return tableWithUnits(Object.fromEntries(columns), { x: "", y: "" });
  }

  /** A pin's run may be longer, denser or fainter than the one that sets the axes. */
  private isInSight(name: MainChart, { x, y }: CurveRow): boolean {
    const { time, density } = this.overview.domains;
    if (name === "density") return y !== null && y >= density[0] && y <= density[1];
    return name !== "massLoss" || x <= time[1];
  }

  private pinnedRows(rowsOf: (pin: Pin) => CurveRow[]): PinnedRow[] {
    return this.pins.flatMap((pin, k) => rowsOf(pin).map((row) => ({ ...row, pin: k + 1 })));
  }

  private send(
    chart: Chart,
    curves: CurveRow[],
    pinned: PinnedRow[],
    others: Record<string, object[]>,
    parameters: Record<string, unknown> = {},
  ): void {
    const before = this.drawn.get(chart)?.pinned ?? [];
    // Pins seldom change, and drawing them again would slow a slider.
    const isSame = JSON.stringify(pinned) === JSON.stringify(before);
    this.drawn.set(chart, { curves, pinned });
    chart.update({ curves, ...others, ...(!isSame && { pinned }) }, parameters);
  }
}
