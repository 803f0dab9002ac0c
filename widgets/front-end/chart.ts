// The browser's half of the Chart widget.

import { type Changeset, changeset } from "vega";
import embed, { type Result, type VisualizationSpec } from "vega-embed";
import { forgetOldRows } from "../../src/show/charts/forget-rows.js";
import type { LiveMeta } from "../../src/show/charts/live.js";
import { type ChartSpec, forVega } from "../../src/show/charts/spec.js";
import {
  type Columns,
  decodeRows,
  PARAMETER_KEY,
  type Row,
  TABLE_KEY,
} from "../../src/show/widgets/columns.js";
import { announceDrawn, element } from "./dom.js";
import { tellValuesOnHover } from "./hover.js";
import type { Link, Render } from "./link.js";
import { decodePictures, drawDecodedPictures } from "./pictures.js";
import { onThemeChange, themeConfig } from "./theme.js";

type Spec = VisualizationSpec & {
  usermeta?: LiveMeta;
  width?: unknown;
  padding?: { left: number; right: number };
};

const NARROWEST = 120;

forgetOldRows();

/** Vega takes new numbers in its old rows much sooner than new rows. Nothing if the rows differ in more than numbers. */
function changedNumbers(old: readonly Row[], rows: readonly Row[]): Changeset | undefined {
  if (old.length !== rows.length || rows.length === 0) return undefined;
  const names = Object.keys(rows[0]),
    changes = changeset();
  if (names.length !== Object.keys(old[0]).length) return undefined;
  for (const [i, row] of rows.entries()) {
    for (const name of names) {
      if (row[name] === old[i][name]) continue;
      if (typeof row[name] === "string" || typeof old[i][name] === "string") return undefined;
      changes.modify(old[i], name, () => row[name]);
    }
  }
  return changes;
}

class ChartView {
  private shown: Result | undefined;
  /** The keys of the state that have changed since they were last drawn. */
  private readonly stale = new Set<string>();
  private isDrawing = false;
  private isRemoved = false;
  /** Of the box, in pixels, once it is in the document. */
  private room = 0;

  constructor(
    private readonly link: Link,
    private readonly box: HTMLElement,
  ) {}

  remove(): void {
    this.isRemoved = true;
    this.shown?.finalize();
  }

  resize(room: number): void {
    if (room === this.room || room === 0) return;
    this.room = room;
    if (this.spec.width === "container") window.dispatchEvent(new Event("resize"));
    if (this.spec.usermeta?.live) this.redraw(["width"]);
  }

  /** Changes that come during a drawing are drawn together after it, so the last is never lost. */
  redraw(keys: readonly string[]): void {
    for (const key of keys) this.stale.add(key);
    if (!this.isDrawing) void this.catchUp();
  }

  private get spec(): Spec {
    return this.link.get("spec") as Spec;
  }

  private async catchUp(): Promise<void> {
    this.isDrawing = true;
    this.box.ariaBusy = "true";
    // A page changes several keys in one turn, and they make one drawing.
    await Promise.resolve();
    while (this.stale.size > 0 && !this.isRemoved) {
      const keys = [...this.stale];
      this.stale.clear();
      try {
        if (keys.includes("spec") || !this.shown) await this.embed();
        else await this.fill(this.shown, keys);
        announceDrawn(this.box);
      } catch (error) {
        this.shown?.finalize();
        this.shown = undefined;
        this.box.textContent = `The chart could not be drawn: ${(error as Error).message}`;
      }
    }
    this.box.ariaBusy = null;
    this.isDrawing = false;
  }

  /** The old chart stays until the new one is complete, so nothing flickers. */
  private async embed(): Promise<void> {
    const spec = forVega(this.spec as ChartSpec) as Spec,
      live = spec.usermeta?.live;
    const holder = element("div", {});
    const fresh = await embed(holder, spec, {
      mode: "vega-lite",
      renderer: "canvas",
      actions: false,
      config: themeConfig(),
      patch: drawDecodedPictures,
    });
    const { data = [], signals = [] } = fresh.vgSpec;
    await this.fill(fresh, [
      ...data.map(({ name }) => TABLE_KEY + name),
      ...signals.map(({ name }) => PARAMETER_KEY + name),
    ]);
    this.shown?.finalize();
    this.shown = fresh;
    if (this.isRemoved) return fresh.finalize();
    this.box.replaceChildren(holder);
    // For scripts in the page, such as tests.
    Object.assign(this.box, { vegaView: fresh.view });
    if (live) tellValuesOnHover(fresh.view, holder, live);
    if (spec.width !== "container") return;
    this.box.style.width = holder.style.width = "100%";
    window.dispatchEvent(new Event("resize"));
  }

  private async fill({ view, vgSpec }: Result, keys: readonly string[]): Promise<void> {
    const named = (prefix: string): [string, unknown][] =>
      keys
        .filter((key) => key.startsWith(prefix) && this.link.get(key) != null)
        .map((key) => [key.slice(prefix.length), this.link.get(key)]);
    const tables = named(TABLE_KEY).map(([name, table]) => [name, decodeRows(table as Columns)] as const);
    await Promise.all(tables.flatMap(([, rows]) => decodePictures(rows)));
    for (const [name, value] of named(PARAMETER_KEY))
      if (String(view.signal(name)) !== String(value) || !Array.isArray(value)) view.signal(name, value);
    const { usermeta, padding } = this.spec;
    for (const [name, rows] of tables) {
      const changes = usermeta?.live && changedNumbers(view.data(name) as Row[], rows);
      if (changes) view.change(name, changes);
      else view.data(name, rows);
    }
    if (usermeta?.live && padding && this.room > 0)
      view.width(Math.max(NARROWEST, this.room - padding.left - padding.right));
    // New rows may bring new labels, which need room.
    const { autosize } = vgSpec;
    if ((typeof autosize === "object" && "type" in autosize ? autosize.type : autosize) !== "none")
      view.resize();
    await view.runAsync();
  }
}

export const renderChart: Render = (link, box) => {
  const chart = new ChartView(link, box);
  box.classList.add("tidelab-chart");
  link.onChange((keys) => chart.redraw(keys));
  const stopWatchingTheme = onThemeChange(() => chart.redraw(["spec"]));
  const sizes = new ResizeObserver(() => chart.resize(box.clientWidth));
  sizes.observe(box);
  chart.redraw(["spec"]);
  return () => {
    stopWatchingTheme();
    sizes.disconnect();
    chart.remove();
  };
};
