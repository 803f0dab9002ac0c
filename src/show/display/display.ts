// Turns values into outputs, and shows them wherever the code happens to run.

import { sizeOf } from "../charts/render.js";
import type { ChartSpec } from "../charts/spec.js";
import { currentNotebook, type Output, reportError } from "../notebook.js";
import { chartName } from "../widgets/specs.js";
import { Widget } from "../widgets/widget.js";
import { paragraph, plainText } from "./html.js";
import { pictureOutput, SavedStills } from "./saved-stills.js";
import { imageTag, type Picture, stillOf } from "./still.js";
import { tslabSlot } from "./stock-tslab.js";
import { type Summary, summaryOf } from "./summaries.js";

const WIDGET_VIEW = "application/vnd.jupyter.widget-view+json";

/** A saved chart of more pixels, such as a poster, would weigh the notebook down. */
const MOST_SAVED_PIXELS = 4e6;

let savedStills: SavedStills | undefined;

/** Colab draws widgets other than ipywidgets' own only in an output that names this manager, as its Python kernel does. */
const COLAB_MANAGER =
  "https://ssl.gstatic.com/colaboratory-static/widgets/colab-cdn-widget-manager/2b70e893a8ba7c0f/manager.min.js";

async function liveOutput(widget: Widget, hasStill: boolean): Promise<Output> {
  const metadata = currentNotebook()?.cell().isColab
    ? { [WIDGET_VIEW]: { colab: { custom_widget_manager: { url: COLAB_MANAGER } } } }
    : {};
  await widget.pending();
  const view = { version_major: 2, version_minor: 0, model_id: widget.model.open() };
  // A still image brings the words with it, and keeps them up to date.
  return { data: { "text/plain": hasStill ? "" : String(widget), [WIDGET_VIEW]: view }, metadata };
}

/** A widget with charts has two outputs: itself, and then its still image, which the front end hides while it is live. */
function widgetOutput(widget: Widget): Promise<Output> {
  const notebook = currentNotebook();
  // A drawing that is under way may bring the first chart.
  const hasStill = widget.pending() !== undefined || widget.stills().length > 0;
  if (!notebook || !hasStill) return liveOutput(widget, false);
  const cell = notebook.cell();
  cell.shown.add(widget);
  if (cell.drawsCharts) cell.show(liveOutput(widget.styled("with-still"), true));
  return (savedStills ??= new SavedStills(notebook)).follow(widget);
}

async function summaryOutput({ words, chart }: Summary): Promise<Output> {
  const picture = chart && (await stillOf([chart]));
  if (!words) return pictureOutput(picture as Picture, chartName(chart as ChartSpec));
  const html = picture
    ? `<div style="display: flex; flex-wrap: wrap; gap: 24px; align-items: flex-start"><div>${words.html}</div>${imageTag(picture)}</div>`
    : words.html;
  return { data: { "text/plain": words.text, "text/html": html } };
}

/** Nothing for a value that has no look of its own. */
export function present(value: unknown): Promise<Output> | undefined {
  if (value instanceof Widget) return widgetOutput(value);
  const summary = summaryOf(value);
  return summary && summaryOutput(summary);
}

function showWithoutKernel(value: unknown): void {
  const summary = value instanceof Widget ? undefined : summaryOf(value);
  const slot = summary && tslabSlot();
  if (!slot)
    return console.log(summary ? (summary.words?.text ?? "Chart (saveChart writes it to a file)") : value);
  const words = summary.words ?? paragraph("");
  slot.html(words.html);
  if (summary.chart)
    stillOf([summary.chart]).then((picture) => slot.html(words.html + imageTag(picture)), reportError);
}

/**
 * Shows each value as it would show at the end of a cell. Outside a notebook it prints text.
 * @example
 * for (const time of satellite.times) display(satellite.centre({ time }));
 */
export function display(...values: unknown[]): void {
  const cell = currentNotebook()?.cell();
  for (const value of values) {
    if (value instanceof Widget) cell?.shown.add(value);
    if (cell) cell.show(present(value) ?? { data: { "text/plain": plainText(value) } });
    else showWithoutKernel(value);
  }
}

/** A cell shows a chart once, in however many files it saves it. */
export function displaySaved(spec: ChartSpec, svg: string, path: string): void {
  const cell = currentNotebook()?.cell();
  if (!cell) return;
  const [width, height] = sizeOf(svg);
  if (!cell.shown.has(spec) && width * height <= MOST_SAVED_PIXELS) {
    cell.shown.add(spec);
    cell.show(stillOf([() => svg]).then((picture) => pictureOutput(picture, chartName(spec))));
  }
  cell.show({ data: { "text/plain": `Saved as ${path}` } });
}

/** Shows a widget that its cell has just made. When that cell runs again, the widget has had its day. */
export function displayUntilRerun(widget: Widget): void {
  const cell = currentNotebook()?.cell();
  if (!cell) return;
  display(widget);
  cell.onRerun(() => widget.close());
}
