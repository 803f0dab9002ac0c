// What an explorer adds to a live chart: the number of each pinned curve, and the reason for a missing one.

import type { ChartSpec } from "../charts/spec.js";
import { MOST_PINS, type PinnedRow } from "./pins.js";

/** The chart then also reads the tables `tags`, from `tagsOf`, and `reasons`, whose rows have a `text`. */
export function annotated(spec: ChartSpec): ChartSpec {
  const layers = spec.layer as ChartSpec[],
    { x, y } = layers[0].encoding as ChartSpec;
  const layer = (name: string, mark: object, encoding: object): ChartSpec => ({
    data: { name, format: { parse: null } },
    mark: { clip: true, ...mark },
    encoding,
  });
  const number = { type: "text", color: "#fff", fontSize: 9, fontWeight: "bold" },
    middle = { x: { expr: "width / 2" }, y: { expr: "0.3 * height" } };
  return {
    ...spec,
    layer: [
      ...layers,
      layer("tags", { type: "circle", color: "#666", size: 170, opacity: 1 }, { x, y }),
      layer("tags", number, { x, y, text: { field: "pin" } }),
      layer(
        "reasons",
        { type: "text", color: "#888", fontStyle: "italic", ...middle },
        { text: { field: "text" } },
      ),
    ],
  };
}

/** One point of each pinned curve. Each pin has its own place along the axis, since two curves may lie close together. */
export function tagsOf(pinned: readonly PinnedRow[]): object[] {
  const points = pinned.filter(({ y }) => y !== null),
    places = [...new Set(points.map(({ x }) => x))].sort((a, b) => a - b);
  const gap = ({ x, pin }: PinnedRow): number =>
    Math.abs(x - places[Math.floor(places.length * (0.7 - 0.1 * ((pin - 1) % MOST_PINS)))]);
  const nearest = new Map<string, PinnedRow>();
  for (const row of points) {
    const key = `${row.pin} ${row.style} ${row.label}`;
    if (gap(row) <= gap(nearest.get(key) ?? row)) nearest.set(key, row);
  }
  return [...nearest.values()].map(({ x, y, pin }) => ({ x, y, pin }));
}
