// Observations beside the explorer's stars: a chart for each data set, χ², and a button that fits.

import type { ColumnTable } from "arquero";
import { brief } from "../../base/options.js";
import type { Observations } from "../../files/observations/profiles.js";
import { compareWithObservations, type Comparison } from "../../infer/fit/compare.js";
import { fit } from "../../infer/fit/fit.js";
import { checkFitOptions, type FitOptions } from "../../infer/fit/options.js";
import { Problem } from "../../infer/fit/problem.js";
import type { FitResult } from "../../infer/fit/result.js";
import type { Portion } from "../../physics/portions/portion.js";
import type { Component } from "../../simulate/satellite/component.js";
import type { Satellite } from "../../simulate/satellite/satellite.js";
import { domainFor } from "../charts/axes.js";
import type { CurveRow } from "../charts/lines.js";
import { liveChart } from "../charts/live.js";
import { AXES } from "../charts/profiles.js";
import { card } from "../display/html.js";
import { HBox, VBox } from "../widgets/boxes.js";
import { Chart } from "../widgets/chart.js";
import { Button } from "../widgets/choices.js";
import { Markup } from "../widgets/indicators.js";
import { annotated } from "./annotations.js";
import { quietly } from "./quietly.js";

type DataSet = "density" | "dispersion";

/** What χ² and the Fit button share with a call of `fit`. */
type Settings = Pick<FitOptions, "lineOfSight" | "fixed" | "stellarMass">;

interface Point {
  radius: number;
  observed: number;
  error: number;
  model: number;
}

const LABEL = "model";
const CHARTS = {
  density: { title: "Observed density", y: { ...AXES.surfaceDensity, title: "Σ (observed, per kpc²)" } },
  dispersion: { title: "Observed dispersion", y: { ...AXES.dispersion, scale: "linear" } },
} as const;

const pointsOf = (table: ColumnTable, name: DataSet): Point[] =>
  (table.objects() as (Point & { data: DataSet })[]).filter(({ data }) => data === name);

/** The axes are those that the data need, so no model moves them. */
function chartOf(name: DataSet, points: readonly Point[]): Chart {
  const { title, y } = CHARTS[name];
  const x = AXES.projectedRadius;
  const radii = points.map(({ radius }) => radius);
  const heights = points.map(({ observed }) => observed);
  const domain = domainFor(
    y,
    [...heights, ...heights.flatMap((value) => (y.scale === "log" ? [value / 2, 2 * value] : 1.25 * value))],
    true,
  );
  const spec = liveChart({
    title,
    x: { ...x, domain: domainFor(x, radii, false) },
    y: { ...y, domain },
    labels: [LABEL],
  });
  // A count of 0 has no place on a log scale, but its error bar has.
  const observed = points.map(({ radius, observed: value, error }) => ({
    x: radius,
    y: value > 0 ? value : null,
    low: Math.max(domain[0], value - error),
    high: Math.max(domain[0], value + error),
  }));
  return new Chart(annotated(spec), { observed });
}

export class Observed extends HBox {
  /** Of the stars on show. */
  comparison: Comparison;
  /** Of the last fit. */
  result: FitResult | undefined;
  readonly charts: Partial<Record<DataSet, Chart>> = {};
  private readonly numbers = new Markup().styled("words");
  private readonly flags = new Markup();
  private readonly button: Button;

  /** Throws if the observations are not sound. */
  constructor(
    private readonly satellite: Satellite,
    private readonly observations: Observations,
    private readonly settings: Settings,
    start: { stars: Component; time: number },
    onFit: () => Promise<unknown>,
  ) {
    super();
    this.comparison = this.comparisonOf(start.stars, start.time);
    for (const name of ["density", "dispersion"] as const) {
      if (this.comparison.points[name] > 0)
        this.charts[name] = chartOf(name, pointsOf(this.comparison.residuals, name));
    }
    const onClick = (): Promise<unknown> => onFit().catch((error: Error) => this.flags.notify(error.message));
    this.button = new Button({
      label: "Fit",
      tooltip: "Find the sliders' best values for this snapshot",
      onClick,
    });
    const side = new VBox([this.numbers, this.button, this.flags]).styled("side");
    this.styled("charts").children = [...Object.values(this.charts), side];
  }

  /** Updates χ², and gives each chart's new curve. */
  compare(stars: Component, time: number): [Chart, CurveRow[]][] {
    const { chiSquared, points, curves, background } = (this.comparison = this.comparisonOf(stars, time));
    const names = Object.keys(this.charts) as DataSet[];
    const facts = names.map(
      (name) => [name, `${chiSquared[name].toFixed(1)} for ${points[name]} points`] as const,
    );
    const { fixed = {} } = this.settings;
    const isAdjusted = points.density > 0 && !("background" in fixed);
    const held = Object.entries(fixed).map(([name, value]) => `${name} = ${brief(value, 3)}`);
    this.numbers.show(
      card(`χ² = ${chiSquared.total.toFixed(1)}`, [
        ...facts,
        isAdjusted && ["background", `${brief(background, 2)} per kpc², adjusted`],
        held.length > 0 && ["Fit holds", held.join(", ")],
      ]),
    );
    // They were about the fitted values.
    this.flags.notify("");
    return names.map((name) => [
      this.charts[name] as Chart,
      pointsOf(curves, name).map(({ radius, model }) => {
        return { label: LABEL, style: "", x: radius, y: model > 0 ? model : null, low: null, high: null };
      }),
    ]);
  }

  /** Throws what the button would for a name in `fixed` that is no parameter, which χ² alone would pass over. */
  checkFixed(portion: Portion, time: number): void {
    const { observations, satellite, settings } = this;
    if (settings.fixed)
      new Problem(checkFitOptions({ ...observations, ...settings, satellite, time, portion }));
  }

  /** `apply` moves the sliders to the result. */
  async fit(
    portion: Portion,
    time: number,
    fixed: Record<string, number>,
    apply: (result: FitResult) => void,
  ): Promise<FitResult> {
    if (this.button.disabled) throw new Error("The explorer is fitting already. Await that fit first.");
    const { satellite, settings } = this;
    this.button.disabled = true;
    try {
      this.result = await fit({
        ...this.observations,
        ...settings,
        satellite,
        time,
        portion,
        fixed: { ...fixed, ...settings.fixed },
        samples: 0,
      });
      apply(this.result);
      this.flags.notify(this.result.flags.map(({ message }) => message).join("\n"));
      return this.result;
    } finally {
      this.button.disabled = false;
    }
  }

  private comparisonOf(stars: Component, time: number): Comparison {
    const { lineOfSight, fixed } = this.settings;
    const held = { normalisation: fixed?.normalisation, background: fixed?.background };
    return quietly(() =>
      compareWithObservations(stars, this.observations, { time, lineOfSight, fixed: held }),
    );
  }
}
