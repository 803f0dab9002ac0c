// What `explore` makes of a reconstruction: sliders for its assumptions, which reweight its trials.

import { brief } from "../../base/options.js";
import { isSame } from "../../base/numerics/same.js";
import { mapValues } from "../../base/records.js";
import type { Posterior } from "../../infer/reconstruct/bands.js";
import { percent, percentWithBand } from "../../infer/reconstruct/percent.js";
import { type Assumptions, FEWEST_RUNS, type ReweightOptions } from "../../infer/reconstruct/posterior.js";
import { PRIOR_NAMES, PRIOR_WORDS, type PriorName, WIDENING } from "../../infer/reconstruct/priors.js";
import type { Reweightable } from "../../infer/reconstruct/result.js";
import { worded } from "../../infer/reconstruct/summary.js";
import { TOTAL } from "../charts/colours.js";
import { heights } from "../charts/axes.js";
import { BOUND_MASS, PRIOR_LABELS, STELLAR_LOSS, timeAxis } from "../charts/inference/history.js";
import { liveChart } from "../charts/live.js";
import { grid, joined, noticeOf, paragraph } from "../display/html.js";
import { type Still, wordsStill } from "../display/still.js";
import { closeAll, HBox, VBox } from "../widgets/boxes.js";
import { Chart } from "../widgets/chart.js";
import { Button } from "../widgets/choices.js";
import { Markup } from "../widgets/indicators.js";
import { LogSlider, Slider } from "../widgets/sliders.js";
import { type Span, SpanSlider } from "../widgets/span-slider.js";
import type { Control, Widget } from "../widgets/widget.js";
import { words } from "./panel.js";

/** An assumption that the reconstruction held fixed, or a prior that was off, has no slider. */
export interface AssumptionSliders {
  /** [min, max] of the infall, in Gyr before today. Like the two masses, it moves in about twenty steps. */
  readonly lookbackTime?: Control<readonly [number, number]>;
  /** [min, max] of the factor on the mass of the host's halo. */
  readonly hostMass?: Control<readonly [number, number]>;
  /** [min, max] of the LMC's mass, in M☉. */
  readonly lmcMass?: Control<readonly [number, number]>;
  /** The prior probability of a core, from 0 to 1. */
  readonly coreProbability?: Control<number>;
  /** The scatter of the prior on V_max, given the stellar mass, in dex. */
  readonly stellarMass?: Control<number>;
  /** The scatter of the prior on concentration, in dex. */
  readonly concentration?: Control<number>;
  /** The scatter of the prior on metallicity, in dex. */
  readonly metallicity?: Control<number>;
  /** The scatter of the prior on initial size, in dex. */
  readonly size?: Control<number>;
}

const SPANS = {
  lookbackTime: { label: "Infall (Gyr ago)" },
  hostMass: { label: "Host halo (factor)" },
  lmcMass: { label: "LMC (10¹¹ M☉)", unit: 1e11 },
};
const PANELS = { boundMass: BOUND_MASS, stellarLoss: STELLAR_LOSS };
const LOOKS = {
  boundMass: { labels: [TOTAL, "stars"], legend: "top-right" },
  stellarLoss: { labels: ["stars"], legend: "none" },
};
const CHART_HEIGHT = 210;

function slidersFor({ coreProbability, priors, ...ranges }: Assumptions): Record<string, Control<unknown>> {
  const sliders: Record<string, Control<Span> | Control<number>> = {};
  for (const [name, options] of Object.entries(SPANS)) {
    const range = ranges[name as keyof typeof SPANS];
    if (range && range[0] < range[1]) sliders[name] = new SpanSlider(range, { ...options, tooltip: name });
  }
  if (coreProbability !== undefined) {
    const look = {
      label: "Prior for a core",
      tooltip: "The probability: 0 for only cusps, 1 for only cores",
    };
    sliders.coreProbability = new Slider({ ...look, min: 0, max: 1, step: 0.01, value: coreProbability });
  }
  for (const name of PRIOR_NAMES) {
    const value = priors[name] && priors[name].scatter,
      look = { label: PRIOR_LABELS[name], tooltip: `The width of ${PRIOR_WORDS[name][0]}` };
    if (value)
      sliders[name] = new LogSlider({ ...look, min: value / WIDENING, max: value * WIDENING, value });
  }
  return sliders as Record<string, Control<unknown>>;
}

const trialCount = ({ effectiveRuns }: Posterior): string =>
  brief(effectiveRuns, effectiveRuns < 100 ? 2 : 3);

const HEADLINES: Record<string, (posterior: Posterior) => string> = {
  "Stars lost": ({ stellarLoss }) => percentWithBand(stellarLoss),
  "Total mass lost": ({ totalLoss }) => percentWithBand(totalLoss),
  "Initial V_max": ({ initial }) => worded(initial.maxCircularSpeed, " km/s"),
  "Chance of a core": ({ core }) =>
    Number.isNaN(core.probability) ? "not varied" : core.probability ? percent(core.probability) : "0%",
  "Effective trials": trialCount,
};

/** What `explore` gives for a reconstruction. */
export class ReconstructionExplorer extends VBox {
  /** By the names that `reweight` uses. Setting a slider's value redraws the bands. */
  readonly sliders: AssumptionSliders;
  /** `saveChart(explorer.charts.stellarLoss.toSpec(), path)` saves one as it is now. */
  readonly charts: Readonly<Record<"boundMass" | "stellarLoss", Chart>>;
  private readonly controls: Readonly<Record<string, Control<unknown>>>;
  private readonly start: Readonly<Record<string, unknown>>;
  private readonly numbers = new Markup().styled("headlines");
  private readonly status = new Markup().styled("status");
  private shown: Posterior;

  /** @internal */
  constructor(private readonly past: Reweightable) {
    super();
    if (!past.assumptions)
      throw new Error(
        "explore: an earlier release stored this reconstruction, which has no trials to reweight. Call reconstruct with another folder.",
      );
    this.sliders = this.controls = slidersFor(past.assumptions);
    this.start = mapValues(this.controls, ({ value }) => value);
    this.shown = past;
    this.charts = mapValues(PANELS, () => new Chart({ mark: "line", encoding: {} })) as typeof this.charts;
    for (const slider of Object.values(this.controls)) slider.onChange(() => this.draw());
    const group = (heading: string, isPrior: boolean): Widget[] => {
      const sliders = Object.entries(this.controls).filter(([name]) => name in PRIOR_LABELS === isPrior);
      return sliders.length > 0 ? [words(heading, "heading"), ...sliders.map(([, slider]) => slider)] : [];
    };
    const reset = new Button({ label: "Reset", onClick: () => this.reset() });
    const controls = new VBox([
      ...group(`What is assumed of ${past.dwarf.name}`, false),
      ...group("The priors' widths (dex)", true),
      new HBox([reset]).styled("row"),
      this.status,
    ]);
    const stage = new VBox([new HBox(Object.values(this.charts)).styled("charts"), this.numbers]);
    this.styled("explorer").styled("past").children = [
      new HBox([stage.styled("stage"), controls.styled("controls").styled("panel")]).styled("top"),
    ];
    this.draw();
  }

  /** What the sliders have changed, as `reweight` takes it. */
  get changes(): ReweightOptions {
    const changes: Record<string, unknown> = {},
      priors: Partial<Record<PriorName, object>> = {};
    for (const [name, { value }] of this.moved)
      if (name in PRIOR_LABELS) changes.priors = Object.assign(priors, { [name]: { scatter: value } });
      else changes[name] = value;
    return changes;
  }

  /** `past.reweight(explorer.changes)`, which the charts show. */
  get posterior(): Posterior {
    return this.shown;
  }

  /** Says when too few trials remain; empty if all is well. */
  get notice(): string {
    const { shown } = this;
    if (shown.effectiveRuns === 0) return "No trial meets these assumptions. Widen a range, or press Reset.";
    if (!shown.isThin) return "";
    const cure = this.moved.length > 0 ? "these assumptions" : "more trials";
    return `Too few trials remain: they count as ${trialCount(shown)}, and the bands need ${FEWEST_RUNS}. Before you quote these numbers, call reconstruct with ${cure}.`;
  }

  /** Puts the sliders back to what the reconstruction assumed. */
  reset(): void {
    for (const [name, slider] of this.moved) slider.setQuietly(this.start[name]);
    this.draw();
  }

  override toString(): string {
    const changes = this.moved.map(([, slider]) => String(slider));
    return [
      `${this.past.dwarf.name}, ${changes.length > 0 ? "reweighted (dashed: before)" : "as reconstructed"}`,
      ...changes,
      "",
      "Medians and 68% ranges",
      ...this.headlines().map(([name, now]) => `${name}: ${now}`),
      "",
      this.notice,
    ]
      .join("\n")
      .trim();
  }

  override close(): void {
    closeAll(this);
  }

  /** @internal */
  override stills(): Still[] {
    return [...super.stills(), wordsStill(String(this))];
  }

  private get moved(): [string, Control<unknown>][] {
    return Object.entries(this.controls).filter(([name, { value }]) => !isSame(value, this.start[name]));
  }

  private headlines(): string[][] {
    const { shown, past } = this;
    return Object.entries(HEADLINES).map(([name, text]) => [
      name,
      shown.effectiveRuns > 0 ? text(shown) : "–",
      text(past),
    ]);
  }

  private draw(): void {
    const { past } = this,
      isChanged = this.moved.length > 0;
    this.shown = isChanged ? past.reweight(this.changes) : past;
    for (const name of ["boundMass", "stellarLoss"] as const) {
      const { title, rows, axis } = PANELS[name],
        [curves, original] = [rows(this.shown), rows(past)];
      const axes = { x: timeAxis(past), y: axis(heights([...curves, ...original])) };
      this.charts[name].spec = liveChart({
        title,
        ...axes,
        ...LOOKS[name],
        height: CHART_HEIGHT,
        isPosterior: true,
      });
      this.charts[name].update({ curves, pinned: isChanged ? original : [] });
    }
    this.numbers.show(
      grid([["Median (68% range)", "With the sliders", "As reconstructed"], ...this.headlines()]),
    );
    const key = isChanged ? "Dashed and dotted: the median and the band as reconstructed." : "";
    this.status.show(joined([noticeOf(this.notice), paragraph(key)]));
  }
}
