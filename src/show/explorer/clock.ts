// Picks one of a run's snapshots, of which there may be more and more, and plays through them.

import { brief } from "../../base/options.js";
import type { SnapshotTime } from "../../base/snapshot-time.js";
import { matchTime } from "../../measure/timeline.js";
import { Button } from "../widgets/choices.js";
import { Label } from "../widgets/indicators.js";
import { Slider } from "../widgets/sliders.js";
import type { Widget } from "../widgets/widget.js";
import { quietly } from "./quietly.js";

/** Play takes about so long for a whole run. */
const RUN_MS = 24_000;
const STEP_MS = [150, 1000];
/** A step lasts at least so many times as long as its measurements take, or the view would have to wait for them. */
const SLACK = 2;

export class Clock {
  times: readonly number[] = [];
  // It counts snapshots, which need not be evenly spaced.
  private readonly slider = new Slider({ label: "t", tooltip: "time", min: 0, max: 1, step: 1 }).styled(
    "clock",
  );
  private readonly button = new Button({ label: "Play", onClick: () => this.toggle() }).styled("play");
  private readonly label = new Label().styled("time");
  private index = 0;
  private isPlaying = false;
  /** Of the slowest recent step, in milliseconds. */
  private stepCost = 0;
  readonly widgets: readonly Widget[] = [this.button, this.slider, this.label];

  constructor(
    times: readonly number[],
    private readonly onChange: () => void,
  ) {
    this.slider.model.set({ readout: false });
    this.slider.onChange((index) => {
      if (this.slider.isEcho) return;
      this.isPlaying = false;
      this.moveTo(Math.round(index));
      onChange();
    });
    this.follow(times);
  }

  /** Gyr. Setting it calls nobody. */
  get time(): number {
    return this.times[this.index];
  }

  set time(time: SnapshotTime) {
    this.isPlaying = false;
    this.moveTo(this.times.indexOf(quietly(() => matchTime("explore", this.times, time))));
  }

  /** From one snapshot to the next while it plays, and otherwise 0. */
  get milliseconds(): number {
    const usual = Math.max(STEP_MS[0], Math.min(STEP_MS[1], RUN_MS / this.times.length));
    return this.isPlaying ? Math.round(Math.max(usual, SLACK * this.stepCost)) : 0;
  }

  /** Stays at its time, unless that was the last: then it keeps up with the run. */
  follow(times: readonly number[]): void {
    const kept = this.index < this.times.length - 1 ? times.indexOf(this.time) : -1;
    const index = kept < 0 ? times.length - 1 : kept;
    this.times = times;
    // The browser's slider cannot have an empty range.
    this.slider.extend(Math.max(1, times.length - 1), index);
    this.slider.disabled = this.button.disabled = times.length === 1;
    this.moveTo(index);
  }

  /** The view sets the pace of Play, so that a slow connection is never sent more than it can take. */
  playedFrom(time: number): void {
    if (!this.isPlaying || time !== this.time) return;
    const start = performance.now();
    this.moveTo(this.index + 1);
    this.onChange();
    this.stepCost = Math.max(0.7 * this.stepCost, performance.now() - start);
  }

  private toggle(): void {
    this.isPlaying = !this.isPlaying;
    this.moveTo(this.isPlaying && this.index === this.times.length - 1 ? 0 : this.index);
    this.onChange();
  }

  private moveTo(asked: number): void {
    this.index = Math.min(asked, this.times.length - 1);
    this.isPlaying &&= this.index < this.times.length - 1;
    this.slider.setQuietly(this.index);
    this.label.value = `${brief(this.time)} Gyr`;
    this.button.model.set({ description: this.isPlaying ? "Pause" : "Play" });
  }
}
