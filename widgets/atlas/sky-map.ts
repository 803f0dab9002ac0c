// All the dwarfs on the whole sky, in Hammer's equal-area projection of equatorial coordinates.

import { linearGrid } from "../../src/base/numerics/grids.js";
import { RADIANS_PER_DEGREE } from "../../src/base/units.js";
import { chanceAbove } from "../../src/infer/atlas/table.js";
import { type SkyPosition, skyPositionOf } from "../../src/infer/streams/frame.js";
import { combine, compassOf } from "../../src/physics/sky/frame.js";
import { drawsWithin, GALAXY, part, pathThrough, type Point, RUBIN_NORTH, shape, signed } from "./parts.js";
import { pageOf, type Row } from "./row.js";

const [WIDTH, HEIGHT, RADIUS] = [1200, 610, 570];
/** The right ascension at the map's edge, where few dwarfs lie. */
const EDGE = 300;
/** Where the meridians are labelled. */
const HOURS = [0, 60, 120, 180, 240].map((ra) => ({ ra, dec: -9 }));
/** Of a name, in the map's units. */
const [LETTER, LINE] = [6.2, 13];

function projected(longitude: number, dec: number): Point {
  const [half, latitude] = [longitude / 2, dec].map((angle) => angle * RADIANS_PER_DEGREE),
    scale = RADIUS / Math.sqrt(1 + Math.cos(latitude) * Math.cos(half));
  return [
    WIDTH / 2 - scale * Math.cos(latitude) * Math.sin(half),
    HEIGHT / 2 - (scale / 2) * Math.sin(latitude),
  ];
}

const placeOf = ({ ra, dec }: SkyPosition): Point => projected(((ra - EDGE + 360) % 360) - 180, dec);
const between = (from: number, to: number): number[] => Array.from(linearGrid(from, to, 61));
const parallel = (dec: number): Point[] => between(-180, 180).map((longitude) => projected(longitude, dec));
const meridian = (longitude: number, from = -90, to = 90): Point[] =>
  between(from, to).map((dec) => projected(longitude, dec));

/** The Galactic plane as a soft band, which swells towards the centre. */
function milkyWay(): SVGElement {
  const glows = Array.from({ length: 180 }, (_, k) => {
    const longitude = 2 * (k - 90) * RADIANS_PER_DEGREE,
      [cx, cy] = placeOf(skyPositionOf(combine(GALAXY, [Math.cos(longitude), Math.sin(longitude), 0]))),
      central = Math.exp(-((longitude / 0.9) ** 2));
    return shape("circle", { cx, cy, r: 20 + 26 * central, opacity: 0.1 + 0.07 * central });
  });
  return shape("g", { fill: "url(#glow)", "clip-path": "url(#sky)" }, ...glows);
}

function ground(): SVGElement[] {
  const outline = pathThrough([...meridian(-180), ...meridian(180, 90, -90)]),
    south = [
      ...meridian(-180, -90, RUBIN_NORTH),
      ...parallel(RUBIN_NORTH),
      ...meridian(180, RUBIN_NORTH, -90),
    ];
  const stops = [1, 0].map((opacity, offset) =>
    shape("stop", { offset, "stop-color": "#a9b8ff", "stop-opacity": opacity }),
  );
  const label = ([x, y]: Point, text: string, kind = "tick"): SVGElement =>
    shape("text", { class: kind, x, y }, text);
  const decs = [-60, -30, 0, 30, 60];
  return [
    shape("radialGradient", { id: "glow" }, ...stops),
    shape("clipPath", { id: "sky" }, shape("path", { d: outline })),
    shape("path", { class: "sky", d: outline }),
    shape("path", { class: "footprint", d: pathThrough(south) }),
    milkyWay(),
    ...[...decs.map(parallel), ...HOURS.map(({ ra }) => meridian(((ra - EDGE + 360) % 360) - 180))].map(
      (line) => shape("path", { class: "grid", d: pathThrough(line) }),
    ),
    shape("path", { class: "border", d: pathThrough(parallel(RUBIN_NORTH)) }),
    ...HOURS.map((at) => label(placeOf(at), `${at.ra / 15}h`)),
    ...decs.map((dec) => {
      const [x, y] = projected(180, dec);
      return label([x - 17, y + 4 - dec / 9], dec ? `${signed(dec, 0)}°` : "0°");
    }),
    label(placeOf({ ra: 72, dec: RUBIN_NORTH - 5.5 }), "Rubin sees south of this line", "region"),
  ];
}

const radiusOf = ({ observed }: Row): number => 1.1 * Math.log10(observed.stellarMass);

/** The first place beside each dwarf that no earlier name or other dwarf takes. */
function namePlaces(rows: readonly Row[]): (Point | undefined)[] {
  const taken = rows.map((row) => [...placeOf(row.observed), radiusOf(row), radiusOf(row)]);
  taken.push(...HOURS.map((at) => [...placeOf(at), 2 * LETTER, LINE]));
  return rows.map((row) => {
    const [x, y] = placeOf(row.observed),
      half = (LETTER * row.name.length) / 2,
      [across, up] = [half + radiusOf(row) + 4, LINE / 2 + radiusOf(row) + 2];
    const offsets = [
      [across, 0],
      [-across, 0],
      [0, -up],
      [0, up],
      [half, -up],
      [-half, -up],
      [half, up],
      [-half, up],
    ];
    const found = offsets
      .map(([dx, dy]): Point => [x + dx, y + dy])
      .find(
        ([a, b]) =>
          a > half &&
          a < WIDTH - half &&
          taken.every(([c, d, w, h]) => Math.abs(a - c) > half + w || Math.abs(b - d) > LINE / 2 + h),
      );
    if (found) taken.push([...found, half, LINE / 2]);
    return found;
  });
}

/** A stroke through the dwarf along its tails. It shows their direction, and not their length. */
function strokeOf({ observed }: Row, positionAngle: number): string {
  const { away, north, east } = compassOf(observed.ra, observed.dec),
    turn = positionAngle * RADIANS_PER_DEGREE,
    [x, y] = placeOf(observed),
    [a, b] = placeOf(skyPositionOf(combine([away, north, east], [1e3, Math.cos(turn), Math.sin(turn)])));
  const scale = 26 / Math.hypot(a - x, b - y);
  return pathThrough([scale, -scale].map((by) => [x + by * (a - x), y + by * (b - y)]));
}

export function skyMap(rows: readonly Row[], limit: number): HTMLElement {
  const chanceOf = (row: Row): number => ("refusal" in row ? 0 : chanceAbove(row.tails, limit)),
    sorted = rows.toSorted((a, b) => chanceOf(b) - chanceOf(a) || radiusOf(b) - radiusOf(a)),
    names = namePlaces(sorted);
  const marks = sorted.map((row, k) => {
    const [cx, cy] = placeOf(row.observed),
      chance = chanceOf(row),
      kind = "refusal" in row ? "none" : chance >= 0.5 ? "likely" : chance > 0 ? "possible" : "unlikely",
      angle = "refusal" in row || chance === 0 ? undefined : row.tails.positionAngle?.median;
    const [x, y] = names[k] ?? [cx, cy - 14];
    return shape(
      "a",
      { href: pageOf(row), class: `dwarf ${kind}`, "aria-label": row.name },
      shape(
        "title",
        {},
        `${row.name}: ${"refusal" in row ? "no result" : `tails within reach in ${drawsWithin(row.tails, limit)} draws`}`,
      ),
      ...(angle === undefined ? [] : [shape("path", { d: strokeOf(row, angle) })]),
      shape("circle", { cx, cy, r: radiusOf(row) }),
      shape("text", { x, y: y + 4, class: names[k] ? "" : "crowded" }, row.name),
    );
  });
  const kinds = {
    likely: "Tails within reach in most draws",
    possible: "In some",
    unlikely: "In none",
    none: "No result",
  };
  const key = Object.entries(kinds).map(([kind, words]) => part("span", "", part("i", `dot ${kind}`), words));
  const map = shape(
    "svg",
    { class: "map", viewBox: `0 0 ${WIDTH} ${HEIGHT}` },
    ...ground(),
    ...marks.toReversed(),
  );
  return part(
    "figure",
    "",
    part("div", "wide", map),
    part(
      "figcaption",
      "key",
      ...key,
      part("span", "", "Larger dots have more stars. Strokes show which way the tails run."),
    ),
  );
}
