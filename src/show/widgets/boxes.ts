// Widgets that hold others.

import { checkValue, oneOf, valueWhere } from "../../base/options.js";
import { Control, stock, Widget } from "./widget.js";

const areWidgets = (value: unknown): boolean =>
  Array.isArray(value) && value.every((item) => item instanceof Widget);

export abstract class Box extends Widget {
  get children(): readonly Widget[] {
    return this.held;
  }

  set children(children: readonly Widget[]) {
    const caller = `${this.constructor.name}: children`;
    checkValue(caller, valueWhere(areWidgets, "a list of widgets"), children);
    const holdsThis = (widget: Widget): boolean => widget === this || widget.held.some(holdsThis);
    if (children.some(holdsThis)) throw new RangeError(`${caller} must not hold the box itself.`);
    if (children.length === this.held.length && children.every((child, i) => child === this.held[i])) return;
    this.held = Object.freeze([...children]);
    this.model.set({ children: children.map((child) => child.model) });
  }

  toString(): string {
    return this.held.map(String).filter(Boolean).join("\n");
  }
}

/**
 * Widgets side by side.
 * @example
 * const row = new HBox([new Slider({ min: 0, max: 10 }), new Label("kpc")]);
 */
export class HBox extends Box {
  constructor(children: readonly Widget[] = []) {
    super({ ...stock("HBox"), children: [] });
    this.children = children;
  }
}

/**
 * Widgets one above another.
 * @example
 * const panel = new VBox([new Label("Options"), new Toggle({ label: "Errors" })]);
 */
export class VBox extends Box {
  constructor(children: readonly Widget[] = []) {
    super({ ...stock("VBox"), children: [] });
    this.children = children;
  }
}

/**
 * Shows one widget at a time. Its value is the title of the open tab.
 * @example
 * const tabs = new Tabs({ Stars: new Label("Compact"), Halo: new Label("Cuspy") });
 * tabs.value = "Halo";
 */
export class Tabs extends Control<string> {
  /** By title. */
  readonly pages: Readonly<Record<string, Widget>>;

  constructor(pages: Readonly<Record<string, Widget>>) {
    const titles = Object.keys(pages ?? {});
    const isValid = (): boolean =>
      !Array.isArray(pages) && titles.length > 0 && areWidgets(Object.values(pages));
    checkValue("Tabs: the pages", valueWhere(isValid, "widgets by title, such as { Density: chart }"), pages);
    const held = Object.values(pages);
    super(
      { ...stock("Tab"), titles, children: held.map((page) => page.model), selected_index: 0 },
      {
        key: "selected_index",
        accepts: (index: number) => Number.isInteger(index) && index in titles,
        encode: (title) => titles.indexOf(checkValue("Tabs: value", oneOf(...titles), title)),
        decode: (index: number) => titles[index],
      },
    );
    this.held = held;
    this.pages = Object.freeze({ ...pages });
  }

  override toString(): string {
    return Object.entries(this.pages)
      .map(([title, page]) => `${title}:\n${String(page).replace(/^/gm, "  ")}`)
      .join("\n");
  }
}

/** Closes a widget and all that it holds, but for those to `keep`. */
export function closeAll(widget: Widget, keep: readonly Widget[] = []): void {
  if (keep.includes(widget)) return;
  widget.model.close();
  for (const child of widget.held) closeAll(child, keep);
}
