import { formatNumber } from "../../src/charts/readout.js";
import { nearestIndex } from "../../src/page/fragment.js";
import type { Slider } from "../../src/page/scene.js";
import { element } from "./dom.js";

const NOTCHES = 300;

export interface SliderView {
  readonly row: HTMLElement;
  show(value: number): void;
}

/** The value at each notch: short, for the address, yet different from its neighbours, for the arrow keys. */
function notchesOf({ min, max, scale, value }: Slider): number[] {
  const at = (share: number): number =>
    scale === "log" ? min * (max / min) ** share : min + (max - min) * share;
  const inner = Array.from({ length: NOTCHES - 1 }, (_, i) => {
    const exact = at((i + 1) / NOTCHES),
      gap = exact - at(i / NOTCHES);
    const digits = Math.floor(Math.log10(Math.abs(exact))) - Math.floor(Math.log10(gap)) + 1;
    return digits < 1 ? 0 : Number(exact.toPrecision(Math.min(17, digits)));
  });
  const within = inner.filter((notch) => notch > min && notch < max);
  return [...new Set([min, ...within, max, value])].sort((a, b) => a - b);
}

function written(value: number): string {
  const digits = Number(value.toPrecision(6));
  return Math.abs(value) >= 1e5 || Math.abs(value) < 1e-3 ? formatNumber(value) : String(digits);
}

export function sliderView(slider: Slider, onMove: (value: number) => void): SliderView {
  const notches = slider.steps ?? notchesOf(slider);
  const input = element("input", {
    type: "range",
    name: slider.name,
    min: "0",
    max: String(notches.length - 1),
    disabled: notches.length < 2,
    ariaLabel: slider.label,
    oninput: () => onMove(notches[input.valueAsNumber]),
  });
  const shown = element("span", { className: "value" });
  return {
    row: element("label", {}, element("span", { title: slider.label }, slider.label), input, shown),
    show(value) {
      input.valueAsNumber = nearestIndex(notches, value);
      input.ariaValueText = shown.textContent = written(value);
    },
  };
}
