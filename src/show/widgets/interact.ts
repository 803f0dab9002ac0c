// A demonstration in a few lines: controls, and a function that draws from their values.

import { callback, checkOptions, checkValue, flag, show, valueWhere } from "../../base/options.js";
import { isMapping, mapValues } from "../../base/records.js";
import { type Collected, collectWarnings, warnOnce } from "../../base/warnings.js";
import { displayUntilRerun } from "../display/display.js";
import { joined, paragraph, plainText, type Shown } from "../display/html.js";
import { summaryOf } from "../display/summaries.js";
import { closeAll, HBox, VBox } from "./boxes.js";
import { Chart } from "./chart.js";
import { Dropdown, Toggle } from "./choices.js";
import { Markup } from "./indicators.js";
import { type Range, sliderFor } from "./sliders.js";
import { Control, Widget } from "./widget.js";

/** A range gives a slider, a list a dropdown, and true or false a toggle. Any control may also stand as it is. */
export type ControlDeclaration =
  Range | readonly unknown[] | boolean | { readonly value: unknown; close(): void };

export type ValueOf<Declared> =
  Declared extends Control<infer Value>
    ? Value
    : Declared extends readonly (infer Choice)[]
      ? Choice
      : Declared extends boolean
        ? boolean
        : number;

/** The values that `interact` passes for these controls. */
export type ValuesOf<Controls> = { [Name in keyof Controls]: ValueOf<Controls[Name]> };

export interface InteractOptions {
  /** Whether to show it at once. Turn this off to put it in a box. Default true. */
  show?: boolean;
}

function controlFor(declared: ControlDeclaration, label: string): Control<unknown> {
  if (declared instanceof Control) return declared;
  if (typeof declared === "boolean") return new Toggle({ label, value: declared }) as Control<unknown>;
  if (Array.isArray(declared)) return new Dropdown<unknown>({ label, options: declared });
  if (typeof declared === "object" && declared !== null && "max" in declared)
    return sliderFor({ label, ...declared }) as Control<unknown>;
  throw new TypeError(
    `interact: "${label}" must be a range such as { min: 0, max: 1 }, a list of choices, true or false, or a control, but got ${show(declared)}.`,
  );
}

/** What `interact` gives. */
export class Interaction<Values> extends VBox {
  /** By name. Setting one's `value` draws again. */
  readonly controls: { readonly [Name in keyof Values]: Control<Values[Name]> };
  private readonly notice = new Markup();
  private readonly words = new Markup().styled("words");
  private readonly figures = new HBox().styled("row");
  private readonly charts: Chart[] = [];
  private readonly owned = new WeakSet<Widget>();
  private readonly borrowed: Widget[];
  private drawing: Promise<void> | undefined;
  private isStale = false;

  /** @internal */
  constructor(
    declared: Readonly<Record<string, ControlDeclaration>>,
    private readonly draw: (values: Values) => unknown,
  ) {
    super();
    const byName = mapValues(declared, controlFor),
      controls = Object.values(byName);
    this.controls = byName as Interaction<Values>["controls"];
    this.borrowed = Object.values(declared).filter((control) => control instanceof Control);
    const panel = new HBox(controls).styled("row");
    this.children = [panel, this.notice, this.figures, this.words];
    let ends: (() => void)[] = [];
    const listen = (): void => {
      ends = controls.map((control) => control.onChange(() => this.redraw()));
    };
    this.model.hooks.closed = () => ends.splice(0).forEach((end) => end());
    this.model.hooks.opening = () => {
      if (ends.length > 0) return;
      listen();
      void this.redraw();
    };
    listen();
    // The first drawing is part of the cell, so a mistake in it is the cell's error.
    this.drawing = this.drawOnce()?.then(() => this.catchUp());
  }

  /** Of the controls, by name. */
  get values(): Values {
    return mapValues(this.controls as Record<string, Control<unknown>>, ({ value }) => value) as Values;
  }

  /** Draws again, and settles when the latest values are drawn. */
  redraw(): Promise<void> {
    this.isStale = true;
    return (this.drawing ??= Promise.resolve().then(() => this.catchUp()));
  }

  override close(): void {
    closeAll(this, [...this.borrowed, ...this.figures.children.filter((child) => !this.owned.has(child))]);
  }

  /** @internal */
  override pending(): Promise<void> | undefined {
    return this.drawing;
  }

  /** One drawing at a time, so that a slow one cannot end after a later one. */
  private async catchUp(): Promise<void> {
    while (this.isStale) {
      this.isStale = false;
      try {
        await this.drawOnce();
      } catch (error) {
        this.fail(error);
      }
    }
    this.drawing = undefined;
  }

  /** Every move of a slider would repeat that a run still grows, so each measurement says that once. */
  private drawOnce(): Promise<void> | undefined {
    const tell = ({ warnings }: Collected<unknown>): undefined => {
      for (const { code, message } of warnings)
        warnOnce(this, code, () => message, { topic: message.split(":")[0] });
    };
    const drawn = collectWarnings(() => this.drawValues(), { codes: ["notAwaited"] });
    return drawn instanceof Promise ? drawn.then(tell) : tell(drawn);
  }

  private drawValues(): Promise<void> | undefined {
    const result = this.draw(this.values);
    if (result instanceof Promise)
      return result.then((value) => this.present(value)).catch((error) => this.fail(error));
    this.present(result);
    return undefined;
  }

  private fail(error: unknown): void {
    this.notice.notify(error instanceof Error ? error.message : String(error));
  }

  private present(result: unknown): void {
    const words: Shown[] = [],
      figures: Widget[] = [];
    let used = 0;
    for (const part of Array.isArray(result) ? result : [result]) {
      if (part === undefined) continue;
      if (part instanceof Widget) {
        figures.push(part);
        continue;
      }
      const { words: shown, chart } = summaryOf(part) ?? { words: paragraph(plainText(part)) };
      if (shown) words.push(shown);
      if (!chart) continue;
      if (this.charts[used]) this.charts[used].spec = chart;
      else this.charts[used] = new Chart(chart);
      figures.push(this.charts[used++]);
    }
    this.charts.length = used;
    // A widget that is on show elsewhere is not ours to close.
    for (const figure of figures) if (!figure.model.isOpen) this.owned.add(figure);
    const gone = this.figures.children.filter((child) => this.owned.has(child) && !figures.includes(child));
    this.figures.children = figures;
    for (const figure of gone) figure.close();
    this.words.show(joined(words));
    this.notice.notify("");
  }
}

/**
 * Shows a control for each name, and what `draw` makes of their values: a chart, a table, text, a widget,
 * or a list of these. If `draw` throws for some values, its message shows in their place.
 * @remarks
 * `draw` may be async. A portion's `parameters` can serve as the controls.
 * @example
 * interact({ alpha: { min: 0.5, max: 4, value: 2 } }, ({ alpha }) =>
 *   portionChart({ stars: extendedStars.with({ alpha }) }),
 * );
 */
export function interact<Controls extends Readonly<Record<string, ControlDeclaration>>>(
  controls: Controls,
  draw: (values: ValuesOf<Controls>) => unknown,
  options?: InteractOptions,
): Interaction<ValuesOf<Controls>> {
  checkValue(
    "interact: the controls",
    valueWhere(isMapping, "an object such as { mass: { min: 1, max: 10 } }"),
    controls,
  );
  checkValue("interact: the second argument", callback("a function that draws from the values"), draw);
  const settings = checkOptions("interact", { show: flag().default(true) }, options);
  const interaction = new Interaction(controls, draw);
  if (settings.show) displayUntilRerun(interaction);
  return interaction;
}
