// Widgets that only the code can change.

import { between, checkOptions, checkValue } from "../../base/options.js";
import { noticeOf, type Shown } from "../display/html.js";
import { anyText, stock, Widget } from "./widget.js";

/**
 * A line of plain text.
 * @example
 * const caption = new Label("At the start");
 * caption.value = "After 2 Gyr";
 */
export class Label extends Widget {
  constructor(value: string = "") {
    super(stock("Label"));
    this.value = value;
  }

  get value(): string {
    return this.model.state.value as string;
  }

  set value(value: string) {
    this.model.set({ value: checkValue("Label: value", anyText(), value) });
  }

  toString(): string {
    return this.value;
  }
}

export interface ProgressBarOptions {
  /** Default: none. */
  label?: string;
  /** The share that is done, from 0 to 1. Default 0. */
  value?: number;
}

/**
 * Shows how much of a job is done.
 * @example
 * const bar = new ProgressBar({ label: "Evolving" });
 * const dwarf = new Satellite({ model, particles: 500 });
 * await dwarf.evolve({ until: 0.05, onProgress: ({ fraction }) => (bar.value = fraction) });
 */
export class ProgressBar extends Widget {
  constructor(options?: ProgressBarOptions) {
    const rules = { label: anyText().default(""), value: between(0, 1).default(0) };
    const { label, value } = checkOptions("ProgressBar", rules, options);
    super({ ...stock("FloatProgress", "Progress", "Progress"), description: label, min: 0, max: 1, value });
  }

  /** From 0 to 1. */
  get value(): number {
    return this.model.state.value as number;
  }

  set value(value: number) {
    this.model.set({ value: checkValue("ProgressBar: value", between(0, 1), value) });
  }

  toString(): string {
    return `${String(this.model.state.description)} ${Math.round(100 * this.value)}%`.trim();
  }
}

/** Markup of our own making, in which all other text is escaped. */
export class Markup extends Widget {
  private text = "";

  constructor() {
    super({ ...stock("HTML"), value: "" });
  }

  show({ html, text }: Shown): void {
    this.text = text;
    this.model.set({ value: html });
  }

  notify(text: string): void {
    this.show(noticeOf(text));
  }

  toString(): string {
    return this.text;
  }
}
