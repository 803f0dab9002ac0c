// The laboratory: sliders for the halo and the orbit, and a scene whose run starts again when one moves.

import { platform } from "#platform";
import { mapValues, without } from "../../../base/records.js";
import type { Portion } from "../../../physics/portions/portion.js";
import { extendedStars } from "../../../physics/portions/schechter.js";
import type { Component } from "../../../simulate/satellite/component.js";
import { Satellite } from "../../../simulate/satellite/satellite.js";
import { snapshotTimes } from "../../../simulate/stepping/schedule.js";
import type { Overview } from "../../charts/overview.js";
import { escapeHtml, paragraph } from "../../display/html.js";
import { ExploredSatellite } from "../../explorer/explored-satellite.js";
import { starsOnly } from "../../explorer/options.js";
import { captionOf } from "../../explorer/panel.js";
import { Scene } from "../../explorer/scene.js";
import { HBox, VBox } from "../../widgets/boxes.js";
import { Button, Dropdown } from "../../widgets/choices.js";
import { Markup, ProgressBar } from "../../widgets/indicators.js";
import { type RangeControl, sliderFor } from "../../widgets/sliders.js";
import type { Setting, State } from "../fragment.js";
import {
  EVOLVE,
  type Experiment,
  notebookCode,
  PARAMETERS,
  PRESETS,
  satelliteOptions,
} from "./experiment.js";
import {
  describeArrival,
  describeStart,
  DWARFS,
  EVOLVE_REAL,
  HOSTS,
  isReal,
  modelOf,
  presetOf,
  realCode,
  type RealDwarf,
  realOptions,
} from "./real-dwarfs.js";

const OWN = "Your own";
/** A slider must rest so long before its run starts. */
const REST_MS = 30;
/** Drawing takes at most about this share of the page's time while a run goes. */
const DRAWING_SHARE = 0.3;

type Choice = Experiment | RealDwarf;

/** What a kind of run starts with, and what its address may hold. */
export interface Opening {
  readonly values: Choice;
  readonly stars: Portion;
  readonly settings: readonly Setting[];
}

const nameOf = (choice: object): string | undefined => (isReal(choice) ? choice.dwarf : undefined);
const scheduleOf = (choice: Choice): typeof EVOLVE | typeof EVOLVE_REAL =>
  isReal(choice) ? EVOLVE_REAL : EVOLVE;

/** Its axis of time spans the whole run from the start. */
class Experimental extends ExploredSatellite {
  constructor(
    satellite: Satellite,
    private readonly until: number,
  ) {
    super(satellite, {});
  }

  override overview(): Overview {
    const overview = super.overview();
    return { ...overview, domains: { ...overview.domains, time: [0, this.until] } };
  }
}

export class Laboratory extends VBox {
  readonly scene: Scene<Component>;
  readonly times: readonly number[] = [...new Set([0, ...snapshotTimes(EVOLVE.until, EVOLVE.snapshotEvery)])];
  /** Settles when the run on show has ended or been given up. */
  running: Promise<void> = Promise.resolve();
  private readonly sliders: Readonly<Record<string, RangeControl>>;
  private readonly preset = new Dropdown({
    label: "Preset",
    options: [...Object.keys(PRESETS), ...DWARFS, OWN],
  });
  private readonly host = new Dropdown({
    label: "Host",
    options: Object.fromEntries(Object.entries(HOSTS).map(([word, { label }]) => [label, word])),
  });
  /** Those that suit the kind of run. */
  private readonly controls = new VBox().styled("panel");
  private readonly progress = new ProgressBar({ label: "Simulating" });
  private readonly status = new Markup().styled("outcome");
  private readonly code = new Markup().styled("code");
  private satellite: Satellite;
  /** Of `satellite`. */
  private experiment: Choice = Object.values(PRESETS)[0];
  private stopping: AbortController | undefined;
  /** Where the clock is to stop, if the address has said. */
  private wantedTime: number = EVOLVE.until;
  private cancelStart: (() => void) | undefined;

  constructor() {
    super();
    const [experiment] = Object.values(PRESETS);
    this.sliders = mapValues(PARAMETERS, (parameter, name) => {
      const value = experiment[name as keyof Experiment];
      const slider = sliderFor({ ...without(parameter, "effect"), tooltip: name, value });
      slider.onChange((moved) => {
        const { values } = this;
        // Either end of the orbit pushes the other along.
        const isCrossed = !isReal(values) && values.pericentre > values.apocentre;
        this.set({ ...values, ...(isCrossed && { pericentre: moved, apocentre: moved }) });
      });
      return slider;
    });
    this.preset.onChange((name) => name !== OWN && this.set(PRESETS[name] ?? presetOf(name)));
    this.host.onChange(() => this.set(this.values));
    this.satellite = new Satellite(satelliteOptions(experiment));
    this.scene = new Scene(new Experimental(this.satellite, EVOLVE.until), starsOnly(extendedStars), {});
    const button = new Button({
      label: "Notebook code",
      tooltip: "Show this set-up as code for a notebook",
      onClick: () => (String(this.code) ? this.code.notify("") : this.showCode()),
    });
    // The view changes with everything that the code holds.
    this.scene.galaxy.view.model.watchers.add(() => String(this.code) && this.showCode());
    this.styled("laboratory").styled("panel").children = [
      this.preset,
      this.controls,
      this.progress,
      new HBox([button]).styled("row"),
      this.status,
      this.code,
    ];
    this.showControls();
  }

  get values(): Choice {
    return this.valuesFor(nameOf(this.experiment));
  }

  /** That on show, or while the view keeps up with a run, that at which it will stop. */
  get time(): number {
    const { time, times } = this.scene.clock;
    const end = Math.min(this.wantedTime, scheduleOf(this.experiment).until);
    return time === times.at(-1) ? Math.max(time, end) : time;
  }

  /** For a real dwarf by its name, or for any other word, a satellite of the sliders' own. */
  opening(name: string | null): Opening {
    const ranges = Object.entries(PARAMETERS).map(([name, { min, max }]) => ({ name, min, max }));
    if (name === null || !DWARFS.includes(name))
      return { values: Object.values(PRESETS)[0], stars: extendedStars, settings: ranges };
    const values = presetOf(name);
    const settings = [
      { name: "dwarf", words: DWARFS },
      { name: "host", words: Object.keys(HOSTS) },
      ...ranges.filter((range) => range.name in values),
    ];
    return { values, stars: modelOf(values).stars, settings };
  }

  /** Moves the controls, and runs what they then ask for, unless that is on show already. */
  set(asked: State, time: number = EVOLVE.until): void {
    const values: State = isReal(asked)
      ? asked
      : { ...asked, apocentre: Math.max(Number(asked.pericentre), Number(asked.apocentre)) };
    for (const [name, slider] of Object.entries(this.sliders))
      if (name in values) slider.setQuietly(values[name] as number);
    if (isReal(values)) this.host.setQuietly(values.host);
    const isAsked = (known: Choice): boolean =>
      Object.entries(known).every(([name, value]) => values[name] === value);
    const preset = nameOf(values) ?? Object.keys(PRESETS).find((name) => isAsked(PRESETS[name]));
    this.preset.setQuietly(preset ?? OWN);
    this.wantedTime = time;
    if (nameOf(values) !== nameOf(this.experiment)) this.changeGalaxy(nameOf(values));
    if (isAsked(this.experiment) && this.stopping?.signal.aborted === false) return this.show();
    this.stopping?.abort();
    this.cancelStart?.();
    this.running = new Promise((resolve) => {
      const cancel = platform.threads.later(
        () => void this.run(isAsked(this.experiment) && !this.stopping).then(resolve),
        REST_MS,
      );
      this.cancelStart = () => (cancel(), resolve());
    });
  }

  private valuesFor(dwarf: string | undefined): Choice {
    const values = mapValues(this.sliders, ({ value }) => value) as Experiment;
    return dwarf ? ({ dwarf, host: this.host.value, haloRadius: values.haloRadius } as RealDwarf) : values;
  }

  /** Another galaxy has other controls, other stars and another size, so it is shown at once. */
  private changeGalaxy(name: string | undefined): void {
    const { scene } = this;
    this.stopping?.abort();
    this.stopping = undefined;
    this.experiment = this.valuesFor(name);
    const stars = this.make() ?? extendedStars;
    this.showControls();
    scene.replaceRun(new Experimental(this.satellite, scheduleOf(this.experiment).until), starsOnly(stars));
    scene.galaxy.goHome();
  }

  /** Makes the satellite of `experiment`, and returns its stars if it has its own. */
  private make(): Portion | undefined {
    const { experiment } = this;
    const options = isReal(experiment) ? realOptions(experiment) : satelliteOptions(experiment);
    this.satellite = new Satellite(options);
    return options.resolve as Portion | undefined;
  }

  private showControls(): void {
    const { experiment, sliders } = this,
      note = new Markup().styled("outcome");
    if (isReal(experiment)) note.show(paragraph(describeStart(experiment)));
    this.controls.children = isReal(experiment)
      ? [
          this.host,
          sliders.haloRadius,
          captionOf("The NFW halo's scale radius (kpc). Its mass follows from the stars' dispersion"),
          note,
        ]
      : Object.entries(PARAMETERS).flatMap(([name, { effect }]) => [sliders[name], captionOf(effect)]);
  }

  private async run(isMade: boolean): Promise<void> {
    const { signal } = (this.stopping = new AbortController());
    this.cancelStart = undefined;
    this.status.notify("");
    try {
      if (!isMade) this.experiment = this.values;
      const stars = isMade ? undefined : this.make();
      const { satellite, experiment, scene } = this,
        schedule = scheduleOf(experiment);
      let isShown = isMade,
        nextDrawing = 0;
      const draw = (): void => {
        const start = performance.now();
        // Stars of a given density belong to one model.
        const remade = isShown ? undefined : stars && starsOnly(stars.with(scene.panels.stars.values));
        if (!isShown) scene.replaceRun(new Experimental(satellite, schedule.until), remade);
        this.show();
        nextDrawing = isShown ? start + (performance.now() - start) / DRAWING_SHARE : 0;
        isShown = true;
      };
      // After this turn, so that the solver is already on its way to the next snapshot.
      satellite.history.watch(() =>
        platform.threads.later(() => signal.aborted || performance.now() < nextDrawing || draw(), 0),
      );
      await satellite.evolve({
        ...schedule,
        signal,
        onProgress: ({ fraction }) => (this.progress.value = fraction),
      });
      if (signal.aborted) return;
      draw();
      const end = satellite.history.foundCentre(schedule.until);
      if (isReal(experiment)) this.status.show(paragraph(describeArrival(experiment, end)));
    } catch (error) {
      if (!signal.aborted)
        this.status.notify(
          `This run failed, and the view may show an earlier one. ${(error as Error).message}`,
        );
    }
  }

  private show(): void {
    const { scene, wantedTime } = this;
    scene.catchUp();
    // A clock at the last snapshot keeps up with the run, so it can stop only once there is a later one.
    if (!scene.clock.times.some((time) => time > wantedTime)) return;
    scene.clock.time = wantedTime;
    this.wantedTime = EVOLVE.until;
    scene.draw();
  }

  private showCode(): void {
    const { painted, galaxy } = this.scene;
    if (!painted) return;
    const { values } = this,
      rest = [painted.stars.portion, this.time, galaxy.camera] as const;
    const text = isReal(values) ? realCode(values, ...rest) : notebookCode(values, ...rest);
    this.code.show({ text, html: `<pre tabindex="0" aria-label="Notebook code">${escapeHtml(text)}</pre>` });
  }
}
