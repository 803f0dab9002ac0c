// What all widgets share, and what those with a value do.

import type * as z from "zod";
import { callback, checkValue, flag, valueWhere } from "../../base/options.js";
import { heardByCaller } from "../../base/warnings.js";
import type { Still } from "../display/still.js";
import { showInTslab } from "../display/stock-tslab.js";
import { reportError } from "../notebook.js";
import { classNames, type State, WidgetModel } from "./model.js";

const BASE = "@jupyter-widgets/base";
const CONTROLS = "@jupyter-widgets/controls";
const VERSION = "2.0.0";

const LAYOUT = new WidgetModel(classNames("Layout", "Layout", BASE, VERSION));
const styles = new Map<string, WidgetModel>();

/**
 * The start of the state of one of ipywidgets' own controls. Name only a style that ipywidgets 7 has too, since VS Code
 * may load that version for a kernel that is not Python's.
 */
export function stock(model: string, style?: string, view: string = model): State {
  const names = classNames(model, view, CONTROLS, VERSION);
  if (!style) return names;
  if (!styles.has(style))
    styles.set(
      style,
      new WidgetModel({ ...classNames(`${style}Style`, "Style", CONTROLS, VERSION), _view_module: BASE }),
    );
  return { ...names, style: styles.get(style) };
}

export const anyText = (): z.ZodType<string> => valueWhere((value) => typeof value === "string", "text");

/** The options that all controls share. */
export interface ControlOptions {
  /** Shown beside it, always as plain text. Default: none. */
  label?: string;
  /** Shown when the pointer rests on it. Default: none. */
  tooltip?: string;
  /** Default false. */
  disabled?: boolean;
}

export const CONTROL = {
  label: anyText().default(""),
  tooltip: anyText().optional(),
  disabled: flag().default(false),
};

export const described = ({ label, tooltip, disabled }: ControlOptions): State => ({
  description: label,
  tooltip: tooltip ?? null,
  disabled,
});

/** Functions to call, none of which can keep the others from it. */
export class Listeners<Value> {
  private readonly all = new Map<unknown, (value: Value) => unknown>();

  add(caller: string, listener: (value: Value) => unknown): () => void {
    checkValue(`${caller}: the listener`, callback(), listener);
    this.all.set(listener, heardByCaller(listener));
    return () => void this.all.delete(listener);
  }

  async call(value: Value): Promise<void> {
    const guarded = async (listener: (value: Value) => unknown): Promise<unknown> => listener(value);
    await Promise.all([...this.all.values()].map((listener) => guarded(listener).catch(reportError)));
  }
}

/** Something live in a notebook. It shows as a cell's last value, or through `display`. */
export abstract class Widget {
  /** @internal */
  readonly model: WidgetModel;
  /**
   * The widgets inside it.
   * @internal
   */
  held: readonly Widget[] = [];

  /** @internal */
  constructor(state: State) {
    this.model = new WidgetModel({ _dom_classes: [], layout: LAYOUT, ...state });
  }

  /** Takes it off the page. Displaying it again brings it back. */
  close(): void {
    this.model.close();
  }

  /** What it shows, as text. */
  abstract toString(): string;

  /**
   * Its charts and pictures as they are now, for a still image.
   * @internal
   */
  stills(): Still[] {
    return this.held.flatMap((child) => child.stills());
  }

  /**
   * The drawing that is under way, if any.
   * @internal
   */
  pending(): Promise<void> | undefined {
    const drawings = this.held.flatMap((child) => child.pending() ?? []);
    return drawings.length > 0 ? Promise.all(drawings).then(() => {}) : undefined;
  }

  /**
   * Gives it a class from the front end's style sheet.
   * @internal
   */
  styled(name: string): this {
    const classes = new Set([...(this.model.state._dom_classes as string[]), `tidelab-${name}`]);
    this.model.set({ _dom_classes: [...classes] });
    return this;
  }

  /** @internal */
  [Symbol.for("nodejs.util.inspect.custom")](): string {
    showInTslab(this.stills());
    return this.toString();
  }
}

/** How a control's state holds its value. */
export interface Coding<Value> {
  readonly key: string;
  /** Whether the browser may store this. */
  accepts(stored: unknown): boolean;
  /** Throws if the control cannot take the value. */
  encode(value: Value): unknown;
  decode(stored: unknown): Value;
  /** For a value that does not print well by itself. */
  text?(stored: unknown): string;
}

/** A widget with a value that both the user and the code can change. */
export abstract class Control<Value> extends Widget {
  private readonly listeners = new Listeners<Value>();

  /** @internal */
  constructor(
    state: State,
    private readonly coding: Coding<Value>,
  ) {
    super(state);
    const { key, accepts, decode } = coding;
    this.model.hooks.writable = { [key]: accepts };
    this.model.hooks.changed = (before) =>
      key in before && decode(before[key]) !== this.value ? this.listeners.call(this.value) : undefined;
  }

  /** Setting it moves the control and calls the listeners. */
  get value(): Value {
    return this.coding.decode(this.model.state[this.coding.key]);
  }

  set value(value: Value) {
    if (this.setQuietly(value)) void this.listeners.call(this.value);
  }

  get disabled(): boolean {
    return this.model.state.disabled as boolean;
  }

  set disabled(disabled: boolean) {
    this.model.set({ disabled: checkValue("disabled", flag(), disabled) });
  }

  /** Calls `listener` with each new value. Returns the function that ends this. */
  onChange(listener: (value: Value) => unknown): () => void {
    return this.listeners.add("onChange", listener);
  }

  toString(): string {
    const { state } = this.model;
    const text = this.coding.text?.(state[this.coding.key]) ?? String(this.value);
    return `${String(state.description) || this.constructor.name} = ${text}`;
  }

  /**
   * Calls no listener. Returns whether the value is new.
   * @internal
   */
  setQuietly(value: Value): boolean {
    const before = this.value;
    this.model.set({ [this.coding.key]: this.coding.encode(value) });
    return this.value !== before;
  }
}

/**
 * Keeps two controls at one value, starting from the first's. Returns the function that ends this.
 * @example
 * const play = new Play({ max: 48 });
 * const slider = new Slider({ min: 0, max: 48, step: 1 });
 * const unlink = link(play, slider);
 */
export function link<Value>(first: Control<Value>, second: Control<Value>): () => void {
  for (const control of [first, second])
    checkValue(
      "link: each argument",
      valueWhere((value) => value instanceof Control, "a control, such as a Slider"),
      control,
    );
  second.value = first.value;
  const ends = [
    first.onChange((value) => (second.value = value)),
    second.onChange((value) => (first.value = value)),
  ];
  return () => ends.forEach((end) => end());
}
