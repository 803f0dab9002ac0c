// The laboratory: controls for the halo and the orbit, and a scene whose run starts again when one moves.

import { platform } from "#platform";
import { extendedStars } from "../../../physics/portions/schechter.js";
import type { Component } from "../../../simulate/satellite/component.js";
import { paragraph } from "../../display/html.js";
import { Deferred } from "../../explorer/deferred.js";
import { starsOnly } from "../../explorer/options.js";
import { Scene } from "../../explorer/scene.js";
import { HBox, VBox } from "../../widgets/boxes.js";
import { Button } from "../../widgets/choices.js";
import { Markup, ProgressBar } from "../../widgets/indicators.js";
import { writeFragment } from "../fragment.js";
import { Controls, setupOf } from "./controls.js";
import { outcomeOf } from "./outcome.js";
import type { Language } from "./program.js";
import { LaboratoryRun } from "./run.js";
import { isOtherGalaxy, notebookCode, type Setup } from "./setup.js";

/** A slider must rest so long before its run starts. */
const REST_MS = 30;
/** Drawing takes at most about this share of the page's time while a run goes. */
const DRAWING_SHARE = 0.15;

const isSame = (a: Setup, b: Setup): boolean => writeFragment(a.values) === writeFragment(b.values);

export class Laboratory extends VBox {
  readonly scene: Scene<Component>;
  /** What the controls ask for. The scene may still show an earlier run. */
  setup: Setup = setupOf({});
  readonly controls: Controls = new Controls(this.setup, (setup) => this.set(setup));
  readonly codeButton = new Button({
    label: "Notebook code",
    tooltip: "Show this set-up as code for a notebook",
  });
  /** Settles when the run on show has ended or been given up. */
  running: Promise<void> = Promise.resolve();
  private readonly progress = new ProgressBar({ label: "Simulating" });
  private readonly status = new Markup().styled("outcome");
  private readonly comparing = new Deferred(() => this.compare());
  /** The stars that `status` tells of. */
  private compared: Component | undefined;
  private run = new LaboratoryRun(this.setup);
  /** Ends the showing of `run`, once that has begun. */
  private leaving: AbortController | undefined;
  /** Where the clock is to stop, if the address has said. */
  private wantedTime: number = Infinity;

  constructor() {
    super();
    this.scene = new Scene<Component>(this.run, starsOnly(extendedStars), {});
    this.scene.addition = { draw: () => this.comparing.request(), flush: () => this.comparing.flush() };
    this.styled("laboratory").styled("panel").children = [
      this.controls,
      this.status,
      this.progress,
      new HBox([this.codeButton]).styled("row"),
    ];
  }

  /** That on show, or while the view keeps up with a run, that at which it will stop. */
  get time(): number {
    const { time, times } = this.scene.clock;
    const end = Math.min(this.wantedTime, this.setup.until);
    return !this.isShown ? end : time === times.at(-1) ? Math.max(time, end) : time;
  }

  /** Moves the controls, and runs what they then ask for, unless that is on show already. */
  set(setup: Setup, time: number = Infinity): void {
    const before = this.setup;
    this.controls.show(setup);
    [this.setup, this.wantedTime] = [setup, time];
    if (this.leaving && isSame(setup, before)) return this.show();
    this.leaving?.abort();
    this.run.stop();
    this.status.notify("");
    this.compared = undefined;
    // Its stars need other sliders, so it is shown at once.
    if (isOtherGalaxy(setup, before)) {
      this.run = this.runOf(setup);
      this.scene.replaceRun(this.run, starsOnly(this.run.stars ?? extendedStars));
      this.scene.galaxy.goHome();
    }
    const { signal } = (this.leaving = new AbortController());
    this.running = new Promise<void>((resolve) => platform.threads.later(resolve, REST_MS)).then(() =>
      signal.aborted ? undefined : this.simulate(signal),
    );
  }

  /** A new one, unless it is on show or among the `others`. */
  runOf(setup: Setup, others = this.scene.plots.pins.map(({ run }) => run)): LaboratoryRun {
    const known = [this.run, ...others] as LaboratoryRun[];
    return known.find((run) => isSame(run.setup, setup)) ?? new LaboratoryRun(setup);
  }

  /** A cell that repeats what is on show. */
  code(language: Language): string {
    const { painted, galaxy, declaration } = this.scene;
    const stars = painted?.stars.portion ?? declaration.stars.portion;
    return notebookCode(language, this.setup, stars, this.time, galaxy.camera);
  }

  private get isShown(): boolean {
    return isSame((this.scene.run as LaboratoryRun).setup, this.setup);
  }

  private async simulate(signal: AbortSignal): Promise<void> {
    const { scene } = this;
    try {
      const run = (this.run = this.runOf(this.setup));
      let nextDrawing = 0;
      const draw = (): void => {
        const start = performance.now();
        if (scene.run !== run) this.switchTo(run);
        this.show();
        nextDrawing = start + (performance.now() - start) / DRAWING_SHARE;
      };
      // After this turn, so that the solver is already on its way to the next snapshot.
      const stopWatching = run.satellite.history.watch(() =>
        platform.threads.later(() => signal.aborted || performance.now() < nextDrawing || draw(), 0),
      );
      run.onProgress = (fraction) => (this.progress.value = fraction);
      await run.evolve().finally(stopWatching);
      if (signal.aborted) return;
      this.progress.value = 1;
      draw();
      this.compare();
    } catch (error) {
      if (!signal.aborted)
        this.status.notify(
          `This run failed, and the view may show an earlier one. ${(error as Error).message}`,
        );
    }
  }

  /** The stars' sliders stay where they are, while Reset leads to the run's own stars. */
  private switchTo(run: LaboratoryRun): void {
    const { scene } = this,
      { values } = scene.panels.stars;
    if (!run.stars) return scene.replaceRun(run);
    scene.replaceRun(run, starsOnly(run.stars));
    scene.panels.stars.move(values);
    scene.repaint(true);
  }

  private show(): void {
    const { scene, wantedTime } = this;
    if (!this.isShown) return;
    scene.catchUp();
    // A clock at the last snapshot keeps up with the run, so it can stop only once there is a later one.
    if (!scene.clock.times.some((time) => time > wantedTime)) return;
    scene.clock.time = wantedTime;
    this.wantedTime = Infinity;
    scene.draw();
  }

  private compare(): void {
    const { run, scene } = this,
      stars = scene.painted?.stars;
    if (!run.setup.dwarf || !run.isFinished || !this.isShown || stars === this.compared) return;
    this.status.show(stars ? outcomeOf(run, stars) : paragraph(""));
    this.compared = stars;
  }
}
