// Tells the values of the point nearest to the pointer. Vega's own tooltips would need a mark for each, which slows a slider.

import type { View } from "vega";
import type { CurveRow } from "../../src/show/charts/lines.js";
import type { LiveMeta } from "../../src/show/charts/live.js";
import { formatNumber } from "../../src/base/format-number.js";
import { element } from "./dom.js";

const REACH = 40;

export function tellValuesOnHover(
  view: View,
  holder: HTMLElement,
  titles: NonNullable<LiveMeta["live"]>,
): void {
  const [dot, note] = ["dot", "note"].map((part) =>
    element("div", { className: `tidelab-hover-${part}`, hidden: true }),
  );
  holder.append(dot, note);
  const point = ({ clientX, clientY }: PointerEvent): void => {
    const frame = holder.getBoundingClientRect(),
      { left = 0, top = 0 } = view.padding() as { left?: number; top?: number };
    const [across, down] = ["x", "y"].map((name) => view.scale(name) as (value: number) => number);
    const places = (view.data("curves") as CurveRow[]).flatMap((row) => {
      const [x, y] = [left + across(row.x), top + down(row.y ?? NaN)];
      const distance = Math.hypot(frame.left + x - clientX, frame.top + y - clientY);
      return distance < REACH && y >= top && y <= top + view.height() ? { row, x, y, distance } : [];
    });
    const [nearest] = places.sort((a, b) => a.distance - b.distance);
    dot.hidden = note.hidden = !nearest;
    if (!nearest) return;
    const { row, x, y } = nearest,
      value = row.y as number;
    const error =
      row.high === null
        ? ""
        : titles.isPosterior
          ? ` (${formatNumber(row.low as number)} to ${formatNumber(row.high)})`
          : ` ± ${formatNumber(row.high - value, 2)}`;
    const name = [row.label, row.style].filter(Boolean).join(", ");
    note.textContent = `${name}\n${titles.y}: ${formatNumber(value)}${error}\n${titles.x}: ${formatNumber(row.x)}`;
    dot.style.translate = `${x}px ${y}px`;
    const [wide, high] = [note.offsetWidth, note.offsetHeight];
    note.style.translate = `${Math.max(0, Math.min(frame.width - wide, x - wide / 2))}px ${y > high + 10 ? y - high - 10 : y + 10}px`;
  };
  holder.onpointermove = holder.onpointerdown = point;
  holder.onpointerleave = ({ pointerType }) =>
    void (pointerType === "touch" || (dot.hidden = note.hidden = true));
}
