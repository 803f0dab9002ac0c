// The browser's half of the Chart widget.

import { DOMWidgetModel, DOMWidgetView } from "@jupyter-widgets/base";
import type { Kernel } from "@jupyterlab/services";
import embed, { type Result, type VisualizationSpec } from "vega-embed";
import { forgetOldRows } from "../../src/charts/forget-rows.js";
import { type Columns, decodeRows, PARAMETER_KEY, TABLE_KEY } from "../../src/interact/widgets/columns.js";
import { decodePictures, drawDecodedPictures } from "./pictures.js";
import { sendReceipts } from "./receipts.js";
import { onThemeChange, themeConfig } from "./theme.js";

forgetOldRows();

export class ChartModel extends DOMWidgetModel {
  override initialize(...given: Parameters<DOMWidgetModel["initialize"]>): void {
    super.initialize(...given);
    sendReceipts((this.widget_manager as { kernel?: Kernel.IKernelConnection | null }).kernel);
  }
}

export class ChartView extends DOMWidgetView {
  private shown: Result | undefined;
  /** The keys of the state that have changed since they were last drawn. */
  private readonly stale = new Set<string>();
  private isDrawing = false;
  private isRemoved = false;
  private stopWatchingTheme: (() => void) | undefined;

  override render(): void {
    this.el.classList.add("tidelab-chart");
    this.listenTo(this.model, "change", () => this.redraw(Object.keys(this.model.changed)));
    this.stopWatchingTheme = onThemeChange(() => this.redraw(["spec"]));
    this.redraw(["spec"]);
  }

  override remove(): unknown {
    this.isRemoved = true;
    this.stopWatchingTheme?.();
    this.shown?.finalize();
    return super.remove();
  }

  /** Changes that come during a drawing are drawn together after it, so the last is never lost. */
  private redraw(keys: readonly string[]): void {
    for (const key of keys) this.stale.add(key);
    if (!this.isDrawing) void this.catchUp();
  }

  private async catchUp(): Promise<void> {
    this.isDrawing = true;
    while (this.stale.size > 0 && !this.isRemoved) {
      const keys = [...this.stale];
      this.stale.clear();
      try {
        if (keys.includes("spec") || !this.shown) await this.embed();
        else await this.fill(this.shown, keys);
        this.el.dispatchEvent(new CustomEvent("tidelab-drawn", { bubbles: true }));
      } catch (error) {
        this.shown?.finalize();
        this.shown = undefined;
        this.el.textContent = `The chart could not be drawn: ${(error as Error).message}`;
      }
    }
    this.isDrawing = false;
  }

  /** The old chart stays until the new one is complete, so nothing flickers. */
  private async embed(): Promise<void> {
    const spec = structuredClone(this.model.get("spec")) as VisualizationSpec;
    const holder = document.createElement("div");
    const fresh = await embed(holder, spec, {
      mode: "vega-lite",
      renderer: "canvas",
      actions: false,
      config: themeConfig(),
      patch: drawDecodedPictures,
    });
    await this.fill(fresh, Object.keys(this.model.attributes));
    this.shown?.finalize();
    this.shown = fresh;
    if (this.isRemoved) return fresh.finalize();
    this.el.replaceChildren(holder);
    // For scripts in the page, such as tests.
    Object.assign(this.el, { vegaView: fresh.view });
    if (!("width" in spec && spec.width === "container")) return;
    this.el.style.width = holder.style.width = "100%";
    void this.displayed.then(() => window.dispatchEvent(new Event("resize")));
  }

  private async fill({ view, vgSpec }: Result, keys: readonly string[]): Promise<void> {
    const named = (prefix: string): [string, unknown][] =>
      keys
        .filter((key) => key.startsWith(prefix) && this.model.get(key) !== null)
        .map((key) => [key.slice(prefix.length), this.model.get(key)]);
    const tables = named(TABLE_KEY).map(([name, table]) => [name, decodeRows(table as Columns)] as const);
    await Promise.all(tables.flatMap(([, rows]) => decodePictures(rows)));
    for (const [name, value] of named(PARAMETER_KEY)) view.signal(name, value);
    for (const [name, rows] of tables) view.data(name, rows);
    // New rows may bring new labels, which need room.
    const { autosize } = vgSpec;
    if ((typeof autosize === "object" && "type" in autosize ? autosize.type : autosize) !== "none")
      view.resize();
    await view.runAsync();
  }
}
