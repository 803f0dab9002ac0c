// Controls that pick a number from a range.

import {
  between,
  brief,
  checkOptions,
  checkValue,
  finite,
  flag,
  positive,
  wholeNumber,
} from "../../basics/options.js";
import type { State } from "./model.js";
import { CONTROL, Control, type ControlOptions, described, stock } from "./widget.js";

export interface SliderOptions extends ControlOptions {
  min: number;
  max: number;
  /** Default: the middle of the range. */
  value?: number;
  /** Default: a power of ten that gives 100 to 1,000 steps. */
  step?: number;
}

export interface LogSliderOptions extends SliderOptions {
  /** In decades. Default: the power of ten that gives 100 to 1,000 steps. */
  step?: number;
}

export interface PlayOptions extends ControlOptions {
  /** A whole number. Default 0. */
  min?: number;
  /** A whole number. */
  max: number;
  /** Default: `min`. */
  value?: number;
  /** Between steps, in milliseconds. Default 100. */
  interval?: number;
  /** Whether to start again at the end. Default false. */
  repeat?: boolean;
}

const fineStep = (span: number): number => Number(`1e${Math.floor(Math.log10(span / 100) + 1e-9)}`);
const isFlag = (value: unknown): boolean => typeof value === "boolean";

function checkRange(caller: string, min: number, max: number): void {
  if (min > max) throw new RangeError(`${caller}: min must not be above max, but got ${min} and ${max}.`);
}

/** A control whose value is a number within limits. */
export abstract class RangeControl extends Control<number> {
  /** @internal */
  protected limits: readonly [number, number];

  /** @internal */
  constructor(state: State, min: number, max: number, value: number) {
    super(state, {
      // The browser's own arithmetic may pass an end by round-off.
      value: (given: unknown) =>
        typeof given === "number" &&
        Math.abs(given - this.decode(given)) <= 1e-9 * (Math.abs(given) + Math.abs(this.max)),
    });
    checkRange(this.constructor.name, min, max);
    this.limits = [min, max];
    this.setQuietly(value);
  }

  get min(): number {
    return this.limits[0];
  }

  get max(): number {
    return this.limits[1];
  }

  /** @internal */
  protected encode(value: number): number {
    return checkValue(`${this.constructor.name}: value`, between(this.min, this.max), value);
  }

  /** @internal */
  protected override decode(stored: unknown): number {
    return Math.min(this.max, Math.max(this.min, stored as number));
  }

  /** @internal */
  protected override valueText(): string {
    return brief(this.value);
  }

  /**
   * Moves the upper end of a linear range, and the value with it in one message.
   * @internal
   */
  extend(max: number, value: number): void {
    this.limits = [this.min, max];
    this.model.set({ max, value });
  }
}

export class Slider extends RangeControl {
  constructor(options: SliderOptions) {
    const rules = {
      ...CONTROL,
      min: finite(),
      max: finite(),
      value: finite().optional(),
      step: positive().optional(),
    };
    const {
      min,
      max,
      value,
      step = max > min ? fineStep(max - min) : 1,
      ...rest
    } = checkOptions("Slider", rules, options);
    const middle = Number((min + step * Math.floor((max - min) / step / 2 + 1e-9)).toPrecision(12));
    const state = {
      ...stock("FloatSlider", "Slider"),
      ...described(rest),
      min,
      max,
      step,
      readout_format: ".6~g",
    };
    super(state, min, max, value ?? middle);
  }
}

/** Equal distances along it are equal factors. `min`, `max` and `value` are the numbers themselves, not their logarithms. */
export class LogSlider extends RangeControl {
  constructor(options: LogSliderOptions) {
    const rules = {
      ...CONTROL,
      min: positive(),
      max: positive(),
      value: positive().optional(),
      step: positive("decades").optional(),
    };
    const { min, max, value, step, ...rest } = checkOptions("LogSlider", rules, options);
    const [low, high] = [min, max].map(Math.log10);
    const range = { base: 10, min: low, max: high, step: step ?? (high > low ? fineStep(high - low) : 1) };
    const state = {
      ...stock("FloatLogSlider", "Slider"),
      ...described(rest),
      ...range,
      readout_format: ".3~g",
    };
    super(state, min, max, value ?? Math.min(max, Math.max(min, Math.sqrt(min * max))));
  }
}

/** Buttons that count from `min` to `max`, to animate something. */
export class Play extends RangeControl {
  constructor(options: PlayOptions) {
    const whole = wholeNumber(-1e9, 1e9);
    const rules = {
      ...CONTROL,
      min: whole.default(0),
      max: whole,
      value: whole.optional(),
      interval: wholeNumber(1, 3_600_000).default(100),
      repeat: flag().default(false),
    };
    const { min, max, value, interval, repeat, ...rest } = checkOptions("Play", rules, options);
    const state = {
      ...stock("Play", "Description"),
      ...described(rest),
      min,
      max,
      step: 1,
      interval,
      repeat,
      playing: false,
    };
    super(state, min, max, value ?? min);
    Object.assign(this.model.hooks.writable as object, { playing: isFlag, repeat: isFlag });
  }

  get playing(): boolean {
    return this.model.state.playing as boolean;
  }

  set playing(playing: boolean) {
    this.model.set({ playing: checkValue("Play: playing", flag(), playing) });
  }

  /** @internal */
  protected override encode(value: number): number {
    return checkValue("Play: value", wholeNumber(this.min, this.max), value);
  }
}
