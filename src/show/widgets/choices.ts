// Controls that are clicked.

import {
  callback,
  checkedLater,
  checkOptions,
  checkValue,
  flag,
  show,
  valueWhere,
} from "../../base/options.js";
import { CONTROL, Control, type ControlOptions, described, Listeners, stock, Widget } from "./widget.js";

export interface DropdownOptions<Value> extends ControlOptions {
  /** A list of values, or values of any kind by the names to show. */
  options: readonly Value[] | Readonly<Record<string, Value>>;
  /** Default: the first. */
  value?: Value;
}

/**
 * Picks one of several values from a menu.
 * @example
 * const choice = new Dropdown({
 *   label: "Stars",
 *   options: { compact: compactStars, extended: extendedStars },
 * });
 * console.log(satellite.component(choice.value).mass);
 */
export class Dropdown<Value = string> extends Control<Value> {
  constructor(options: DropdownOptions<Value>) {
    const rules = {
      ...CONTROL,
      options: valueWhere<DropdownOptions<Value>["options"]>(
        (value) => typeof value === "object" && value !== null && Object.keys(value).length > 0,
        "a list of values, or values by name",
      ),
      value: checkedLater<Value>().optional(),
    };
    const { options: given, value, ...rest } = checkOptions("Dropdown", rules, options);
    const names = Array.isArray(given) ? given.map(String) : Object.keys(given);
    const values: readonly Value[] = Array.isArray(given) ? [...given] : Object.values(given);
    super(
      { ...stock("Dropdown", "Description"), ...described(rest), _options_labels: names, index: 0 },
      {
        key: "index",
        accepts: (index: number) => Number.isInteger(index) && index in names,
        encode(chosen) {
          const index = values.indexOf(chosen);
          if (index >= 0) return index;
          throw new RangeError(`Dropdown: value must be one of ${show(values)}, but got ${show(chosen)}.`);
        },
        decode: (index: number) => values[index],
        text: (index: number) => names[index],
      },
    );
    if (value !== undefined) this.setQuietly(value);
  }
}

export interface ToggleOptions extends ControlOptions {
  /** Default false. */
  value?: boolean;
}

/**
 * A box to tick.
 * @example
 * const showErrors = new Toggle({ label: "Errors", value: true });
 */
export class Toggle extends Control<boolean> {
  constructor(options?: ToggleOptions) {
    const { value, ...rest } = checkOptions("Toggle", { ...CONTROL, value: flag().default(false) }, options);
    super(
      { ...stock("Checkbox"), ...described(rest), value },
      {
        key: "value",
        accepts: (given) => typeof given === "boolean",
        encode: (given) => checkValue("Toggle: value", flag(), given),
        decode: Boolean,
      },
    );
  }
}

export interface ButtonOptions extends ControlOptions {
  /** Default: none. */
  onClick?: () => unknown;
}

/**
 * Calls a function when it is pressed.
 * @example
 * const button = new Button({ label: "Weigh", onClick: () => console.log(stars.mass) });
 */
export class Button extends Widget {
  private readonly listeners = new Listeners<void>();

  constructor(options?: ButtonOptions) {
    const rules = { ...CONTROL, onClick: callback<() => unknown>().optional() };
    const { onClick, ...rest } = checkOptions("Button", rules, options);
    super({ ...stock("Button", "Button"), ...described(rest) });
    if (onClick) this.onClick(onClick);
    this.model.hooks.event = (content) =>
      (content as { event?: string })?.event === "click" ? this.click() : undefined;
  }

  get disabled(): boolean {
    return this.model.state.disabled as boolean;
  }

  set disabled(disabled: boolean) {
    this.model.set({ disabled: checkValue("Button: disabled", flag(), disabled) });
  }

  /** Returns the function that ends this. */
  onClick(listener: () => unknown): () => void {
    return this.listeners.add("onClick", listener);
  }

  /** Does what a click does, and settles when the listeners have. */
  async click(): Promise<void> {
    if (!this.disabled) await this.listeners.call();
  }

  toString(): string {
    return `[${String(this.model.state.description)}]`;
  }
}
