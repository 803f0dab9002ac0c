// A slider with two handles, which picks a part of a range.

import { nearestIndex, roundDown } from "../../base/numerics/grids.js";
import { brief, checkValue, isNumberList, roundTo, valueWhere } from "../../base/options.js";
import { Control, type ControlOptions, described, stock } from "./widget.js";

export type Span = readonly [number, number];

const FEWEST_STEPS = 20;

/** The ends, and round numbers between them. */
function stopsAlong([min, max]: Span): number[] {
  const step = roundDown((max - min) / FEWEST_STEPS, 1),
    [first, last] = [Math.ceil(min / step + 0.5), Math.floor(max / step - 0.5)];
  return [min, ...Array.from({ length: last - first + 1 }, (_, k) => roundTo((first + k) * step, 12)), max];
}

/** It starts at the whole range. A value from code moves to the nearest stops. The readout counts in `unit`s. */
export class SpanSlider extends Control<Span> {
  constructor(range: Span, { unit = 1, ...options }: ControlOptions & { unit?: number }) {
    const stops = stopsAlong(range),
      labels = stops.map((stop) => brief(stop / unit, 3));
    const isWithin = (value: unknown, [min, max]: Span): boolean =>
      isNumberList(value) && value.length === 2 && min <= value[0] && value[0] <= value[1] && value[1] <= max;
    const rule = valueWhere<Span>(
      (value) => isWithin(value, range),
      `[min, max], from ${range[0]} to ${range[1]}`,
    );
    super(
      {
        ...stock("SelectionRangeSlider", "Slider"),
        ...described({ disabled: false, ...options }),
        _dom_classes: ["tidelab-slider"],
        _options_labels: labels,
        index: [0, stops.length - 1],
      },
      {
        key: "index",
        accepts: (index: number[]) => isWithin(index, [0, stops.length - 1]) && index.every(Number.isInteger),
        encode: (span) => checkValue("A slider's value", rule, span).map((end) => nearestIndex(stops, end)),
        decode: ([from, to]: number[]) => [stops[from], stops[to]],
        text: ([from, to]: number[]) => `${labels[from]} to ${labels[to]}`,
      },
    );
  }
}
