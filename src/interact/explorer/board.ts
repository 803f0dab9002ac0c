// The explorer's charts, and what goes into each.

import { table } from "arquero";
import { mapValues } from "../../basics/records.js";
import { type Curve, type CurveRow, curveRows } from "../../charts/lines.js";
import { liveChart } from "../../charts/live.js";
import {
  castColours,
  DARK_MATTER,
  TOTAL,
  finiteValues,
  MAIN_ROWS,
  type MainChart,
  nowAndStart,
  type Overview,
  overviewCharts,
  planOverview,
} from "../../charts/overview.js";
import { AXES } from "../../charts/profiles.js";
import type { SurfaceDensityMap } from "../../measure/map.js";
import { extent, linearGrid } from "../../numerics/grids.js";
import { evaluateAlong } from "../../portions/evaluate.js";
import { EVERYTHING } from "../../portions/portion.js";
import type { Component } from "../../satellite/component.js";
import type { Satellite } from "../../satellite/satellite.js";
import { Chart } from "../widgets/chart.js";
import { liveMap, mapRows } from "./map.js";
import type { ExploreOptions } from "./options.js";
import type { Painting } from "./painting.js";
import { Remembered } from "./remembered.js";

export type ChartName = "density" | "massLoss" | "tails" | "portion" | "dispersion" | "map";

const ENERGY_POINTS = 161;
const ENERGY_BINS = 40;

/** P(E), or for a portion that reads other integrals too, the mean P of the particles at each energy. */
function portionCurve(label: string, stars: Component): Curve {
  const { deepestEnergy, particles } = stars.outline;
  const energy = linearGrid(1e-9 * deepestEnergy, deepestEnergy, ENERGY_POINTS);
  const share = evaluateAlong(stars.portion, "energy", energy);
  if (share) return { label, table: table({ energy, share }) };
  const { weights } = stars;
  const sums = new Float64Array(ENERGY_BINS),
    masses = new Float64Array(ENERGY_BINS);
  particles.integrals.energy.forEach((value, i) => {
    const bin = Math.max(0, Math.min(ENERGY_BINS - 1, Math.floor((ENERGY_BINS * value) / deepestEnergy)));
    sums[bin] += weights[i] * particles.mass[i];
    masses[bin] += particles.mass[i];
  });
  const middles = sums.map((_, bin) => ((bin + 0.5) * deepestEnergy) / ENERGY_BINS);
  return { label, table: table({ energy: middles, share: sums.map((sum, bin) => sum / masses[bin]) }) };
}

export class Board {
  overview: Overview;
  readonly charts: Readonly<Record<ChartName, Chart>>;
  readonly total: Component;
  private readonly steadyTotal: Remembered;
  private readonly bodyEdges: number[];
  private readonly brightest: number;
  private readonly drawn = new Map<Chart, CurveRow[]>();
  private pinned = new Map<Chart, object[]>();
  private pins = 0;

  constructor(
    private readonly satellite: Satellite,
    labels: readonly string[],
    private readonly options: ExploreOptions,
  ) {
    this.total = satellite.response().component(EVERYTHING);
    this.steadyTotal = new Remembered(this.total);
    this.overview = planOverview(this.steadyTotal, options);
    const { edges, radius } = this.overview;
    const { times, deepestEnergy } = this.total.outline;
    this.bodyEdges = edges.filter((_, i) => i < 4 || edges[i - 1] < radius);
    const hottest = Math.max(0, ...finiteValues(this.bodyProfile(this.total, times[0]), "dispersion")) || 1;
    const [map, zoom] = this.maps(this.total, times[0]);
    this.brightest = extent(zoom.surfaceDensity)[1] || 1;
    const colours = castColours(labels, false);
    const specs = {
      ...overviewCharts(this.overview, labels),
      portion: liveChart({
        title: "Portion function",
        x: { ...AXES.energy, domain: [0, deepestEnergy] },
        y: { ...AXES.share, domain: [0, 1.05] },
        colours,
      }),
      dispersion: liveChart({
        title: "Body dispersion",
        x: { ...AXES.projectedRadius, domain: extent(this.bodyEdges) },
        // Stars on wide orbits cross the centre at up to twice the dispersion of the total mass.
        y: { ...AXES.dispersion, domain: [0, 2 * hottest] },
        colours,
        styles: ["now", "start"],
      }),
      map: liveMap(labels.length > 1 ? "All stars" : "Stars", map, zoom.width, this.brightest),
    };
    this.charts = mapValues(specs, (spec) => new Chart(spec)) as Board["charts"];
  }

  /** Widens the axes for new snapshots. */
  replan(): void {
    this.overview = planOverview(this.steadyTotal, this.options);
    const { time, tailDispersion } = this.overview.domains;
    this.charts.massLoss.update({}, { xDomain: time });
    this.charts.tails.update({}, { yDomain: tailDispersion });
  }

  /** Each chart leaves as soon as it is ready, so the browser draws one while the next is measured. */
  drawMain(painting: Painting, time: number): void {
    const cast = { ...painting, total: this.steadyTotal };
    const rows = (name: MainChart): CurveRow[] => MAIN_ROWS[name](this.overview, cast, time);
    this.fill(this.charts.density, rows("density"));
    this.fill(this.charts.massLoss, rows("massLoss"), { marks: [{ x: time }] });
    this.fill(this.charts.tails, rows("tails"));
  }

  drawDetails({ populations, stars }: Painting, time: number): void {
    const named = Object.entries(populations);
    const shares = named.map(([label, component]) => portionCurve(label, component));
    const profiles = named.flatMap(([label, component]) =>
      nowAndStart(label, [this.satellite.times[0], time], (at) => this.bodyProfile(component, at)),
    );
    this.fill(this.charts.portion, curveRows(shares, AXES.energy, AXES.share));
    this.fill(this.charts.dispersion, curveRows(profiles, AXES.projectedRadius, AXES.dispersion));
    this.charts.map.update(mapRows(...this.maps(stars, time), this.brightest));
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

  fill(chart: Chart, curves: CurveRow[], others: Record<string, object[]> = {}): void {
    this.drawn.set(chart, curves);
    chart.update({ curves, ...others });
  }

  private bodyProfile(component: Component, time: number): Curve["table"] {
    return component.projectedProfile({
      time,
      edges: this.bodyEdges,
      lineOfSight: this.overview.lineOfSight,
    });
  }

  private maps(component: Component, time: number): [SurfaceDensityMap, SurfaceDensityMap] {
    const { radius, lineOfSight } = this.overview;
    const { mapWidth = 20 * radius, zoomWidth = radius } = this.options;
    const pixels = this.satellite.particles < 50_000 ? 48 : 96;
    return [
      component.surfaceDensityMap({ time, lineOfSight, width: mapWidth, pixels }),
      component.surfaceDensityMap({ time, lineOfSight, width: zoomWidth, pixels: pixels / 2 - 12 }),
    ];
  }
}
