// A page has no Jupyter, so it shows the few stock widgets of a scene with the browser's own controls.

import { formatNumber } from "../../src/base/format-number.js";
import type { WidgetModel } from "../../src/show/widgets/model.js";
import { nearestIndex } from "../../src/base/numerics/grids.js";
import { element } from "../front-end/dom.js";
import type { Link } from "../front-end/link.js";
import { render } from "../front-end/views.js";

const NOTCHES = 300;

/** The keys of ipywidgets' states that are read here. `steps` is ours. */
interface Stock {
  readonly _dom_classes: readonly string[];
  readonly _options_labels: readonly string[];
  readonly children: readonly WidgetModel[];
  readonly description: string;
  readonly tooltip: string | null;
  readonly disabled: boolean;
  readonly readout?: boolean;
  readonly value: number;
  readonly index: number;
  readonly min: number;
  readonly max: number;
  readonly step: number | null;
  readonly steps?: readonly number[];
  readonly base?: number;
}

/** An element, and the function that brings it up to date. */
type View = (state: Stock, link: Link) => [HTMLElement, () => void];

/** The value at each notch: short, for the address, yet different from its neighbours, for the arrow keys. */
function notchesOf({ min, max, step, steps, base }: Stock, first: number): readonly number[] {
  if (steps) return steps;
  if (step) return Array.from({ length: Math.round((max - min) / step) + 1 }, (_, i) => min + i * step);
  const at = (share: number): number =>
    base ? base ** (min + (max - min) * share) : min + (max - min) * share;
  const inner = Array.from({ length: NOTCHES - 1 }, (_, i) => {
    const exact = at((i + 1) / NOTCHES),
      gap = exact - at(i / NOTCHES);
    const digits = Math.floor(Math.log10(Math.abs(exact))) - Math.floor(Math.log10(gap)) + 1;
    return digits < 1 ? 0 : Number(exact.toPrecision(Math.min(17, digits)));
  });
  const within = inner.filter((notch) => notch > at(0) && notch < at(1));
  return [...new Set([at(0), ...within, at(1), first])].sort((a, b) => a - b);
}

const written = (value: number): string =>
  Math.abs(value) >= 1e5 || Math.abs(value) < 1e-3
    ? formatNumber(value)
    : String(Number(value.toPrecision(4)));

const labelOf = ({ description }: Stock): HTMLElement =>
  element("span", { className: "widget-label", title: description }, description);

const slider: View = (state, link) => {
  const first = state.value;
  let [notches, end]: [readonly number[], number] = [[], NaN];
  const input = element("input", { type: "range", name: state.tooltip ?? "", ariaLabel: state.description });
  input.oninput = () => link.save({ value: notches[input.valueAsNumber] });
  const shown = element("span", { className: "widget-readout", hidden: state.readout === false });
  const update = (): void => {
    if (end !== state.max) [notches, end] = [notchesOf(state, first), state.max];
    Object.assign(input, { max: String(notches.length - 1), disabled: state.disabled });
    input.valueAsNumber = nearestIndex(notches, state.value);
    input.ariaValueText = shown.textContent = written(state.value);
  };
  return [element("label", { className: "widget-slider" }, labelOf(state), input, shown), update];
};

/** Two inputs, one over the other. Either handle pushes the other along. */
const spanSlider: View = (state, link) => {
  const labels = state._options_labels,
    shown = element("span", { className: "widget-readout" });
  const inputs = ["from", "to"].map((end) =>
    element("input", {
      type: "range",
      max: String(labels.length - 1),
      ariaLabel: `${state.description}, ${end}`,
    }),
  );
  for (const [k, input] of inputs.entries())
    input.oninput = () => {
      const [from, to] = inputs.map(({ valueAsNumber }) => valueAsNumber);
      link.save({ index: k ? [Math.min(from, to), to] : [from, Math.max(from, to)] });
    };
  const update = (): void => {
    const ends = link.get("index") as number[];
    for (const [k, input] of inputs.entries())
      Object.assign(input, { value: ends[k], ariaValueText: labels[ends[k]] });
    shown.textContent = ends.map((end) => labels[end]).join("–");
  };
  const track = element("span", { className: "widget-span" }, ...inputs);
  return [element("label", { className: "widget-slider" }, labelOf(state), track, shown), update];
};

const box =
  (className: string): View =>
  (state) => {
    const holder = element("div", { className });
    let shown: Stock["children"] | undefined;
    return [
      holder,
      () =>
        void (shown !== state.children && holder.replaceChildren(...(shown = state.children).map(viewOf))),
    ];
  };

const VIEWS: Record<string, View> = {
  FloatSliderView: slider,
  FloatLogSliderView: slider,
  SelectionRangeSliderView: spanSlider,
  HBoxView: box("widget-hbox"),
  VBoxView: box("widget-vbox"),
  ButtonView(state, link) {
    const button = element("button", {
      type: "button",
      className: "widget-button",
      title: state.tooltip ?? "",
    });
    button.onclick = () => link.send({ event: "click" });
    return [
      button,
      () => void Object.assign(button, { textContent: state.description, disabled: state.disabled }),
    ];
  },
  DropdownView(state, link) {
    const menu = element("select", {}, ...state._options_labels.map((name) => new Option(name)));
    menu.onchange = () => link.save({ index: menu.selectedIndex });
    return [
      element("label", { className: "widget-dropdown" }, labelOf(state), menu),
      () => void (menu.selectedIndex = state.index),
    ];
  },
  ProgressView(state) {
    const bar = element("progress", { max: 1 });
    const row = element("label", { className: "widget-progress" }, labelOf(state), bar);
    return [row, () => void ((bar.value = state.value), row.classList.toggle("done", state.value === 1))];
  },
  LabelView(state) {
    const label = element("div", { className: "widget-label" });
    return [label, () => void (label.textContent = String(state.value))];
  },
  // Its markup is the scene's own, in which all other text is escaped.
  HTMLView(state) {
    const content = element("div", { className: "widget-html-content" });
    return [
      element("div", { className: "widget-html" }, content),
      () => void (content.innerHTML = String(state.value)),
    ];
  },
  AnyView(_, link) {
    const holder = element("div", {});
    render(link, holder);
    return [holder, () => {}];
  },
};

export function viewOf(model: WidgetModel): HTMLElement {
  const link: Link = {
    get: (key) => model.state[key],
    save: (state) => void model.receive({ method: "update", state }),
    send: (content) => void model.receive({ method: "custom", content }),
    onChange: (listener) => model.watchers.add((keys, message) => message ?? listener(keys)),
    onMessage: (listener) =>
      model.watchers.add((_, message) => message && listener(message.content, message.buffers)),
  };
  const state = model.state as unknown as Stock;
  const [view, update] = VIEWS[model.state._view_name as string](state, link);
  view.classList.add("jupyter-widgets", ...state._dom_classes);
  link.onChange(update);
  update();
  return view;
}
