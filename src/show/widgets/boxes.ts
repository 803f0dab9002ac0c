// Widgets that hold others.

import { checkValue, oneOf, valueWhere } from "../../base/options.js";
import type { Still } from "../display/still.js";
import { Control, stock, Widget } from "./widget.js";

const areWidgets = (value: unknown): boolean =>
  Array.isArray(value) && value.every((item) => item instanceof Widget);

export abstract class Box extends Widget {
  private held: readonly Widget[] = [];

  get children(): readonly Widget[] {
    return this.held;
  }

  set children(children: readonly Widget[]) {
    const caller = `${this.constructor.name}: children`;
    checkValue(caller, valueWhere(areWidgets, "a list of widgets"), children);
    const holdsThis = (widget: Widget): boolean => widget === this || childrenOf(widget).some(holdsThis);
    if (children.some(holdsThis)) throw new RangeError(`${caller} must not hold the box itself.`);
    if (children.length === this.held.length && children.every((child, i) => child === this.held[i])) return;
    this.held = Object.freeze([...children]);
    this.model.set({ children: children.map((child) => child.model) });
  }

  toString(): string {
    return this.held.map(String).filter(Boolean).join("\n");
  }

  /** @internal */
  override stills(): Still[] {
    return this.held.flatMap((child) => child.stills());
  }

  /** @internal */
  override pending(): Promise<void> | undefined {
    return pendingIn(this);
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
    super(
      {
        ...stock("Tab"),
        titles,
        children: Object.values(pages).map((page) => page.model),
        selected_index: 0,
      },
      { selected_index: (index: number) => Number.isInteger(index) && index in titles },
    );
    this.pages = Object.freeze({ ...pages });
  }

  override toString(): string {
    return Object.entries(this.pages)
      .map(([title, page]) => `${title}:\n${String(page).replace(/^/gm, "  ")}`)
      .join("\n");
  }

  /** @internal */
  override stills(): Still[] {
    return Object.values(this.pages).flatMap((page) => page.stills());
  }

  /** @internal */
  override pending(): Promise<void> | undefined {
    return pendingIn(this);
  }

  /** @internal */
  protected override get key(): string {
    return "selected_index";
  }

  /** @internal */
  protected encode(title: string): number {
    const titles = Object.keys(this.pages);
    return titles.indexOf(checkValue("Tabs: value", oneOf(...titles), title));
  }

  /** @internal */
  protected override decode(index: unknown): string {
    return Object.keys(this.pages)[index as number];
  }
}

function childrenOf(widget: Widget): readonly Widget[] {
  return widget instanceof Box ? widget.children : widget instanceof Tabs ? Object.values(widget.pages) : [];
}

function pendingIn(widget: Widget): Promise<void> | undefined {
  const drawings = childrenOf(widget).flatMap((child) => child.pending() ?? []);
  return drawings.length > 0 ? Promise.all(drawings).then(() => {}) : undefined;
}

/**
 * Closes a widget and all that it holds, but for those to `keep`.
 * @internal
 */
export function closeAll(widget: Widget, keep: readonly Widget[] = []): void {
  if (keep.includes(widget)) return;
  widget.model.close();
  for (const child of childrenOf(widget)) closeAll(child, keep);
}
