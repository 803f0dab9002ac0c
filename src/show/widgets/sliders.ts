// Controls that pick a number from a range.
//
// The browser moves any value onto a slider's steps and sends that back, which would turn α = 3 into 3.01.
// So a slider has no steps unless it is given some. What the user picks is rounded to the digits on show,
// and what the code sets is kept exactly.

import {
  between,
  brief,
  checkOptions,
  checkValue,
  finite,
  flag,
  oneOf,
  positive,
  roundTo,
  wholeNumber,
} from "../../base/options.js";
import type { State } from "./model.js";
import { CONTROL, Control, type ControlOptions, described, stock } from "./widget.js";

export interface SliderOptions extends ControlOptions {
  /** The lowest value. */
  min: number;
  /** The highest value. */
  max: number;
  /** Default: the middle of the range. */
  value?: number;
  /** Default: none; the value then has about four digits. */
  step?: number;
}

export interface LogSliderOptions extends SliderOptions {
  /** In decades. Default: none; the value then has about three digits. */
  step?: number;
}

/** A slider's range. The `parameters` of a portion have this form. */
export interface Range extends SliderOptions {
  /** Default "linear". */
  scale?: "linear" | "log";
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

/** The browser's arithmetic changes a value by less than this share of the range, or of itself on a log scale. */
const ROUND_OFF = 1e-7;

const ECHO_MS = 500;

const isFlag = (value: unknown): boolean => typeof value === "boolean";

interface Track {
  readonly min: number;
  readonly max: number;
  readonly isLog?: boolean;
  round(value: number): number;
}

/** A control whose value is a number within limits. */
export abstract class RangeControl extends Control<number> {
  private track: Track;
  private lastSet = NaN;
  /** What the code has lately set, each with the time. */
  private sent: (readonly [number, number])[] = [];

  /** @internal */
  constructor(state: State, track: Track, value: number) {
    super(
      { ...state, value: track.min },
      {
        key: "value",
        accepts: (given) => typeof given === "number" && this.isNear(given, this.clamp(given)),
        encode: (given) => this.encode(given),
        decode: (stored: number) => this.decode(stored),
        text: () => brief(this.value),
      },
    );
    const { min, max } = (this.track = track);
    if (!(min < max))
      throw new RangeError(`${this.constructor.name}: min must be below max, but got ${min} and ${max}.`);
    this.setQuietly(value);
  }

  get min(): number {
    return this.track.min;
  }

  get max(): number {
    return this.track.max;
  }

  /**
   * Whether the value is only the browser's late answer to one that the code has set, and since replaced.
   * @internal
   */
  get isEcho(): boolean {
    const value = this.model.state.value as number;
    const isRecent = ([exact, time]: readonly [number, number]): boolean =>
      performance.now() - time < ECHO_MS && this.isNear(value, exact);
    return this.model.isOpen && this.sent.slice(0, -1).some(isRecent) && value !== this.lastSet;
  }

  /**
   * Moves the upper end of a linear range, and the value with it in one message.
   * @internal
   */
  extend(max: number, value: number): void {
    this.track = { ...this.track, max };
    this.model.set({ max, value });
  }

  /** @internal */
  protected encode(value: number): number {
    checkValue(`${this.constructor.name}: value`, between(this.min, this.max), value);
    if (value !== this.model.state.value) this.sent = [...this.sent.slice(-8), [value, performance.now()]];
    return (this.lastSet = value);
  }

  private decode(value: number): number {
    return (
      [this.lastSet, this.min, this.max].find((exact) => this.isNear(value, exact)) ??
      this.clamp(this.track.round(value))
    );
  }

  private clamp(value: number): number {
    return Math.min(this.max, Math.max(this.min, value));
  }

  private isNear(value: number, exact: number): boolean {
    return Math.abs(value - exact) <= ROUND_OFF * (this.track.isLog ? exact : this.max - this.min);
  }
}

function sliderState(
  model: string,
  options: ControlOptions,
  step: number | undefined,
  digits: number,
): State {
  return {
    ...stock(model, "Slider"),
    ...described(options),
    step: step ?? null,
    readout_format: `.${Math.min(15, digits)}~g`,
    // By this the front end knows whose keys to handle.
    _dom_classes: ["tidelab-slider"],
  };
}

/**
 * Picks a number from a range.
 * @remarks
 * Without `step`, a slider keeps a value from code exactly, and rounds a value from the user to the digits on show.
 * Click the number to type a value. An arrow key moves the slider by 1/200 of its range, and Page Up or Page Down by a
 * tenth.
 * @example
 * const radius = new Slider({ label: "Radius (kpc)", min: 1, max: 10, value: 3 });
 * radius.onChange((value) => console.log(value));
 */
export class Slider extends RangeControl {
  constructor(options: SliderOptions) {
    const rules = {
      ...CONTROL,
      min: finite(),
      max: finite(),
      value: finite().optional(),
      step: positive().optional(),
    };
    const { min, max, value, step, ...rest } = checkOptions("Slider", rules, options);
    const grain = step ?? 10 ** Math.floor(Math.log10((max - min) / 1000) + 1e-9),
      origin = step ? min : 0;
    const size = Math.max(Math.abs(min), Math.abs(max));
    const digits = Math.max(step ? 6 : 1, Math.floor(Math.log10(size / grain) + 1e-9) + 1);
    // The second rounding turns 0.30000000000000004 into 0.3, and 5e-17 into 0.
    const decimals = Math.max(0, Math.min(100, 13 - Math.ceil(Math.log10(size))));
    const round = (given: number): number =>
      Number((origin + grain * Math.round((given - origin) / grain)).toFixed(decimals));
    const state = { ...sliderState("FloatSlider", rest, step, digits), min, max };
    super(state, { min, max, round }, value ?? Math.min(max, round((min + max) / 2)));
  }
}

/**
 * Equal distances along it are equal factors. `min`, `max` and `value` are the numbers themselves, not their logarithms.
 * @example
 * const mass = new LogSlider({ label: "Mass (M☉)", min: 1e6, max: 1e10, value: 1e8 });
 */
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
    const digits = 3 + Math.max(0, Math.ceil(-Math.log10(high - low)) || 0);
    const round = (given: number): number => roundTo(given, step ? 7 : Math.min(15, digits));
    const state = { ...sliderState("FloatLogSlider", rest, step, digits), base: 10, min: low, max: high };
    super(state, { min, max, round, isLog: true }, value ?? round(10 ** ((low + high) / 2)));
  }
}

export function sliderFor({ scale = "linear", ...options }: Range): Slider | LogSlider {
  return checkValue("A slider's scale", oneOf("linear", "log"), scale) === "log"
    ? new LogSlider(options)
    : new Slider(options);
}

/**
 * Buttons that count from `min` to `max`, to animate something.
 * @example
 * const play = new Play({ max: satellite.times.length - 1, interval: 500 });
 * play.onChange((index) => console.log(satellite.times[index]));
 */
export class Play extends RangeControl {
  constructor(options: PlayOptions) {
    const whole = wholeNumber(-1e6, 1e6);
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
    super(state, { min, max, round: Math.round }, value ?? min);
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
