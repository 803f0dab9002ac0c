// An explorer's widgets, and how each change reaches them. A notebook and a page show this same scene.

import type { ColumnTable } from "arquero";
import { mapValues } from "../../base/records.js";
import { describeDisruption } from "../../measure/trust/disruption.js";
import type { DefaultStars } from "../../simulate/satellite/default-stars.js";
import type { MainChart } from "../charts/overview.js";
import { joined, noticeOf, paragraph } from "../display/html.js";
import { HBox, Tabs, VBox } from "../widgets/boxes.js";
import { Button } from "../widgets/choices.js";
import { Markup } from "../widgets/indicators.js";
import type { Widget } from "../widgets/widget.js";
import { Clock } from "./clock.js";
import { downloadButtons } from "./downloads.js";
import type { Declaration, ExploredRun, Stars } from "./explored-run.js";
import { Galaxy } from "./galaxy.js";
import type { ExploreOptions } from "./options.js";
import { paint, type PaintedComponents } from "./paint.js";
import { Panel, words } from "./panel.js";
import { MOST_PINS, Pin, pinLegend } from "./pins.js";
import { Plots } from "./plots.js";
import { quietly } from "./quietly.js";
import { Reading } from "./reading.js";
import { readoutTable } from "./readout.js";

const ROUGH = "Approximate: so sharp a portion may be off by more than 0.5% on a page.";
const CURE_ON_PAGE = "Choose an earlier time, or stars that reach further out.";

export type SceneOptions = Pick<ExploreOptions, "presets" | "time" | "view" | "mapWidth" | "lineOfSight"> & {
  /** The stars, if they were our choice. */
  readonly chosen?: DefaultStars;
  /** In a notebook the reader can run again with other options. On a page there are only the sliders. */
  readonly isNotebook?: boolean;
};

/** What a host shows beyond the scene itself. */
export interface Addition<S extends Stars> {
  draw(painted: PaintedComponents<S>, time: number): void;
  /** Brings any of its charts that lag behind up to date. */
  flush(): void;
}

export class Scene<S extends Stars = Stars> {
  /** The view beside the controls, the main charts, the legend of pins, and the numbers. */
  readonly widgets: readonly Widget[];
  readonly panels: Readonly<Record<string, Panel>>;
  readonly clock: Clock;
  readonly galaxy: Galaxy<S>;
  readonly plots: Plots;
  readonly tabs: Tabs | undefined;
  addition: Addition<S> | undefined;
  /** What the charts show: the last values that worked. */
  painted: PaintedComponents<S> | undefined;
  /** Of `painted`, at the time on show. */
  reading: Reading | undefined;
  /** Why the sliders' values do not work, if they do not. */
  fault: unknown;
  notice = "";
  /** The charts below the view. */
  readonly main: readonly MainChart[];
  private readonly numbers = new Markup().styled("numbers");
  private readonly status = new Markup().styled("status");
  private readonly legend = new Markup().styled("pins");
  private readonly pinButton = new Button({
    label: "Pin",
    tooltip: "Keep these curves for comparison",
    onClick: () => this.pin(),
  });
  /** Why a button's work failed. */
  private trouble = "";

  constructor(
    public run: ExploredRun<S>,
    public declaration: Declaration,
    private readonly options: SceneOptions,
  ) {
    const labels = Object.keys(declaration);
    this.clock = new Clock(run.times, () => this.draw());
    if (options.time !== undefined) this.clock.time = options.time;
    this.galaxy = new Galaxy(options, (time) => this.clock.playedFrom(time));
    this.plots = new Plots(run.overview(), labels);
    this.panels = mapValues(
      declaration,
      ({ portion }) => new Panel(portion, options.presets, (isReshaped) => this.repaint(isReshaped)),
    );
    this.tabs = labels.length > 1 ? new Tabs(this.panels) : undefined;
    this.main = ["density", "massLoss", run.total.run.feelsTides ? "tails" : "dispersion"];
    const buttons = [
      this.pinButton,
      new Button({ label: "Unpin", tooltip: "Remove the pinned curves", onClick: () => this.setPins([]) }),
      ...downloadButtons(
        this.galaxy,
        () => this.curves(),
        (trouble) => this.report(trouble),
      ),
    ];
    const stage = new VBox([this.galaxy.view, new HBox(this.clock.widgets).styled("row")]).styled("stage");
    const controls = new VBox([
      words(`Paint the ${this.tabs ? "populations" : labels[0]}`, "heading"),
      this.tabs ?? this.panels[labels[0]],
      new HBox(buttons).styled("row"),
      this.status,
    ]);
    this.widgets = [
      new HBox([stage, controls.styled("controls")]).styled("top"),
      new HBox(this.main.map((name) => this.plots.charts[name])).styled("charts"),
      this.legend,
      this.numbers,
    ];
    this.replan();
    this.repaint();
  }

  /** Takes the same names as before. */
  declare(declaration: Declaration): void {
    this.declaration = declaration;
    for (const [name, { portion }] of Object.entries(declaration)) this.panels[name].write(portion);
    this.repaint();
  }

  /** Shows another run from the same place, with the same stars unless others are declared, under the same names. */
  replaceRun(run: ExploredRun<S>, declaration?: Declaration): void {
    this.run = run;
    this.declaration = declaration ?? this.declaration;
    for (const [name, { portion }] of Object.entries(declaration ?? {})) this.panels[name].write(portion);
    this.painted = this.reading = undefined;
    this.clock.time = "last";
    this.clock.follow(run.times);
    this.replan();
    this.repaint(true);
  }

  /** Takes in any snapshots that have come since the last time. */
  catchUp(): void {
    const { times } = this.run;
    if (times.length === this.clock.times.length) return;
    this.clock.follow(times);
    this.replan();
    this.draw();
  }

  draw(): void {
    const { painted } = this;
    if (painted) quietly(() => this.show(painted));
    this.tell();
  }

  /** After a change of shape, an amplitude that no longer fits is lowered on its slider, and so needs no notice. */
  repaint(isReshaped: boolean = false): void {
    try {
      const asked = mapValues(this.declaration, (population, name) => ({
        ...population,
        portion: this.panels[name].read(),
      }));
      const painted = paint(this.run, asked);
      const show = ([name, { portion }]: [string, Declaration[string]]): boolean =>
        this.panels[name].showAmplitude(portion);
      const isShown = isReshaped && Object.entries(painted.declaration).map(show).every(Boolean);
      this.painted = isShown ? { ...painted, notices: [] } : painted;
      this.fault = undefined;
    } catch (error) {
      this.fault = error;
    }
    this.draw();
  }

  curves(): ColumnTable {
    this.addition?.flush();
    return this.plots.table();
  }

  pin(): void {
    if (!this.painted) return;
    this.addition?.flush();
    this.plots.add(new Pin(this.run, this.painted.declaration, this.clock.time));
    this.setPins(this.plots.pins);
  }

  /** A pin whose run is still going gets the rest of its curves at the end. */
  setPins(pins: readonly Pin[]): void {
    this.plots.pins = pins;
    this.pinButton.disabled = pins.length >= MOST_PINS;
    this.draw();
    const fail = (error: Error): void => this.report(`A pinned run failed. ${error.message}`);
    for (const { run } of pins) void run.finish?.().then(() => this.draw(), fail);
  }

  private report(trouble: string): void {
    this.trouble = trouble;
    this.tell();
  }

  private replan(): void {
    quietly(() => {
      const overview = this.run.overview();
      this.galaxy.follow(this.run, overview, Object.keys(this.declaration).length);
      this.plots.replan(overview, this.galaxy.pericentres);
    });
  }

  /** Each part leaves as soon as it is ready, so the browser draws one while the next is measured. */
  private show(painted: PaintedComponents<S>): void {
    const { time, milliseconds } = this.clock;
    this.galaxy.draw(painted, time, milliseconds);
    const reading = (this.reading = new Reading(this.run, this.plots.overview, painted, time));
    for (const name of this.main) this.plots.draw(name, reading);
    this.addition?.draw(painted, time);
    this.numbers.show(readoutTable(reading.readouts, isRough(painted)));
    this.legend.show(pinLegend(this.plots.pins));
  }

  private tell(): void {
    const { fault, painted, run, options } = this,
      { time } = this.clock;
    const message = fault instanceof Error ? fault.message : String(fault);
    const notices = fault
      ? [`${message}${painted ? " The charts keep the last values that worked." : ""}`]
      : [painted && isRough(painted) && ROUGH, painted?.stars.warning, ...(painted?.notices ?? [])];
    this.notice = [this.trouble, ...notices].filter(Boolean).join("\n");
    const findings = Object.entries(painted?.populations ?? {}).map(([name, stars]) => {
      const finding = stars.trust.finding(time);
      const cure = options.isNotebook ? finding?.cure() : CURE_ON_PAGE;
      return finding && `${this.tabs ? `${name}: ` : ""}${finding.cause} ${cure}`;
    });
    const remarks = [
      run.centre(time).disrupted
        ? describeDisruption(run.total.run, time, { withCure: options.isNotebook })
        : findings.find(Boolean),
      Object.values(this.reading?.readouts ?? {}).find(({ remark }) => remark)?.remark,
      painted?.stars.portion === options.chosen?.portion && options.chosen?.remark,
      !run.total.run.feelsTides && "With no host there are no tails.",
      run.isUnevolved && "Not evolved yet: snapshots appear here as they are computed.",
    ];
    this.status.show(joined([noticeOf(this.notice), paragraph(remarks.filter(Boolean).join("\n"))]));
  }
}

const isRough = ({ stars, darkMatter }: PaintedComponents): boolean =>
  Boolean(stars.isRough || darkMatter.isRough);
