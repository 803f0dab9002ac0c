// A fit to single stars: the data above, and what they say of the halo and the orbits below.

import type { ColumnTable } from "arquero";
import { extent } from "../../../base/numerics/grids.js";
import type { FitStarsResult } from "../../../infer/jeans/result.js";
import { evenPicks } from "../../../infer/fit/tabulate.js";
import { type Axis, type Domain, domainFor, lowerEnd, positionEncoding } from "../axes.js";
import { layer, lowToHigh } from "../layers.js";
import { AXES } from "../profiles.js";
import { chartGrid, type ChartSpec, COLOURS } from "../spec.js";

const MOST_DOTS = 3000;
/** The least ratio of the ends of the radial axis. On a shorter one, the labels collide. */
const NARROWEST = 7;
const [BLUE, ORANGE] = COLOURS;
const GREY = "#666";
const LOOKS = {
  stars: { label: "Members", colour: BLUE },
  metalRich: { label: "Metal-rich", colour: ORANGE },
  metalPoor: { label: "Metal-poor", colour: BLUE },
  foreground: { label: "Foreground", colour: "#aaa" },
};
type Group = keyof typeof LOOKS;
type Row = Record<string, number>;
type Size = Record<"width" | "height", number>;

const rowsOf = <More = object>(table: ColumnTable): (Row & More)[] => table.objects() as (Row & More)[];

const byGroup = (groups: readonly Group[], orient: string): object => ({
  field: "label",
  type: "nominal",
  scale: {
    domain: groups.map((group) => LOOKS[group].label),
    range: groups.map((group) => LOOKS[group].colour),
  },
  legend:
    groups.length > 1
      ? {
          title: null,
          orient,
          symbolOpacity: 1,
          symbolSize: 70,
          symbolType: "circle",
          symbolStrokeWidth: 0,
          fillColor: "#ffffffcc",
          padding: 3,
          offset: 4,
        }
      : null,
});

/** Draws bands, lines and points on one pair of axes. */
class Panel {
  readonly x: ChartSpec;
  readonly y: ChartSpec;
  private readonly layers: ChartSpec[] = [];
  /** A log scale cannot reach 0, so what lies below the plot is drawn just outside it. */
  private readonly floor: number;

  constructor(across: Axis, radii: Domain, up: Axis, domain: Domain) {
    this.x = positionEncoding("radius", across, radii);
    this.y = positionEncoding("value", up, domain);
    this.floor = up.scale === "log" ? domain[0] / 10 : -Infinity;
  }

  add(rows: readonly object[], mark: object, encoding: object = {}): this {
    const floored = (rows as Row[]).map((row) => ({
      ...row,
      value: Math.max(this.floor, row.value),
      low: Math.max(this.floor, row.low),
    }));
    this.layers.push(layer(floored, { ...mark, clip: true }, { x: this.x, y: this.y, ...encoding }));
    return this;
  }

  band(rows: readonly object[], color: string, opacity: number): this {
    return this.add(rows, { type: "area", color, opacity }, lowToHigh(this.y));
  }

  curve(rows: readonly object[], color: string): this {
    return this.band(rows, color, 0.3).add(rows, { type: "line", color, strokeWidth: 1.8 });
  }

  points(rows: readonly Row[]): this {
    const bars = rows.map(({ radius, value, error }) => ({
        radius,
        value,
        low: value - error,
        high: value + error,
      })),
      opacity = rows.length > 60 ? 0.35 : 0.9;
    return this.add(bars, { type: "rule", color: GREY, opacity: opacity / 1.5 }, lowToHigh(this.y)).add(
      bars,
      { type: "circle", color: GREY, opacity, size: rows.length > 60 ? 9 : 24 },
    );
  }

  /** A level line, named at the left. */
  level(value: number, radius: number, text: string): this {
    this.layers.push(layer([{ value }], { type: "rule", color: GREY, strokeDash: [5, 4] }, { y: this.y }));
    return this.add([{ radius, value }], {
      type: "text",
      text,
      align: "left",
      dx: 5,
      dy: -7,
      color: GREY,
      fontSize: 11,
    });
  }

  finish(title: string, size: Size, halfLightRadius: number): ChartSpec {
    const mark = layer(
      [{ radius: halfLightRadius }],
      { type: "rule", color: GREY, strokeDash: [1.5, 3], clip: true },
      { x: this.x },
    );
    return { title, ...size, layer: [...this.layers, mark] };
  }
}

function dataPanels(result: FitStarsResult, radii: Domain, groups: readonly Group[]): Panel[] {
  const stars = rowsOf(result.membership).filter(
      ({ velocity, radius }) => Number.isFinite(velocity) && radius > 0,
    ),
    dots = evenPicks(stars, MOST_DOTS).map(({ radius, velocity, probability, metalRich = 1 }) => {
      const group = probability < 0.5 ? "foreground" : groups[metalRich >= probability / 2 ? 0 : 1];
      return { radius, value: velocity, label: LOOKS[group].label };
    });
  const reach =
      1.8 *
      extent(stars.map(({ velocity, probability }) => (probability >= 0.5 ? Math.abs(velocity) : 0)))[1],
    shown = [...groups, "foreground" as const].filter((group) =>
      dots.some(({ label }) => label === LOOKS[group].label),
    );
  const velocities = new Panel(AXES.projectedRadius, radii, { column: "v", title: "v − mean (km/s)" }, [
    -reach,
    reach,
  ]).add(
    dots,
    { type: "circle", size: dots.length > 300 ? 11 : 30, opacity: 0.65 },
    { color: byGroup(shown, "top-left") },
  );
  const against = (data: string, axis: Axis, table: ColumnTable, name: string): Panel => {
    const points = rowsOf(table).map((row) => ({
        radius: row.radius,
        value: row[name],
        error: row[`${name}Error`],
      })),
      curve = rowsOf<{ data: string }>(result.curves).flatMap((row) =>
        row.data === data ? { radius: row.radius, value: row.model, low: row.low, high: row.high } : [],
      );
    const ends = points
      .filter(({ radius, value, error }) => radius >= radii[0] && radius <= radii[1] && value > error)
      .flatMap(({ value, error }) => [lowerEnd(value, error), value + error]);
    const domain = domainFor(
      axis,
      [...ends, ...curve.flatMap(({ value, low, high }) => [value, lowerEnd(value, value - low), high])],
      true,
    );
    return new Panel(AXES.projectedRadius, radii, axis, domain).points(points).curve(curve, BLUE);
  };
  const light: Axis = {
    column: "density",
    title: result.density ? "Surface density (/ kpc²)" : "Members per kpc²",
    scale: "log",
  };
  return [
    velocities,
    against("density", light, result.light, "surfaceDensity"),
    against("dispersion", AXES.dispersion, result.dispersion, "dispersion"),
  ];
}

function haloPanels(result: FitStarsResult, radii: Domain, groups: readonly Group[]): Panel[] {
  const named = (table: ColumnTable, name: string): Row[] =>
    rowsOf(table).map((row) => ({
      radius: row.radius,
      value: row[name],
      low: row[`${name}Low`],
      high: row[`${name}High`],
    }));
  const [narrow, wide] = [result.densityProfile(), result.densityProfile({ level: 0.95 })];
  const shaded = (axis: Axis, name: string): Panel => {
    const outer = named(wide, name),
      domain = domainFor(
        axis,
        outer.flatMap(({ low, high }) => [low, high]),
        false,
      );
    return new Panel(AXES.radius, radii, axis, domain)
      .band(outer, BLUE, 0.15)
      .curve(named(narrow, name), BLUE);
  };
  const slope = shaded({ column: "slope", title: "d ln ρ / d ln r", domain: [-3.5, 0.4] }, "slope")
    .level(0, radii[0], "Core")
    .level(-1, radii[0], "NFW cusp");

  const orbits = new Panel(AXES.radius, radii, AXES.anisotropy, [-1.2, 1.05]).level(0, radii[0], "Isotropic"),
    anisotropy = named(result.anisotropyProfile(), "anisotropy"),
    count = anisotropy.length / groups.length;
  const labelled = anisotropy.map((row, i) => ({
      ...row,
      label: LOOKS[groups[Math.floor(i / count)]].label,
    })),
    color = byGroup(groups, "bottom-left");
  orbits
    .add(labelled, { type: "area", opacity: 0.25 }, { ...lowToHigh(orbits.y), color })
    .add(labelled, { type: "line", strokeWidth: 1.8 }, { color });
  return [shaded(AXES.density, "density"), slope, orbits];
}

export function starsChart(result: FitStarsResult, { title, ...size }: Size & { title?: string }): ChartSpec {
  const [inner, outer] = extent(result.curves.column("radius") as Float64Array),
    margin = Math.max(1, Math.sqrt((NARROWEST * inner) / outer));
  const radii: Domain = [inner / margin, outer * margin],
    groups: Group[] = result.membership.column("metalRich") ? ["metalRich", "metalPoor"] : ["stars"];
  const areLimits = Number.isNaN(result.best.dispersion);
  const titles = [
    "Each star",
    "Light; dotted: the half-light radius",
    "Members in bins, and the model",
    areLimits ? "Total density: 95% limits only" : "Total density, 68% and 95%",
    Number.isNaN(result.best.slopeAtHalfLightRadius) ? "Its slope: not measured" : "Its slope",
    "Orbits, 68%",
  ];
  const panels = [...dataPanels(result, radii, groups), ...haloPanels(result, radii, groups)];
  return chartGrid(
    panels.map((panel, k) => panel.finish(titles[k], size, 2 * result.core.radius)),
    { title, columns: 3 },
  );
}
