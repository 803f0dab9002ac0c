// One draw's stars as they would lie on the sky, under a grid of right ascension and declination.

import { linearGrid } from "../../src/base/numerics/grids.js";
import { isolines } from "../../src/base/numerics/isolines.js";
import { roundTo } from "../../src/base/options.js";
import { RADIANS_PER_DEGREE } from "../../src/base/units.js";
import { unpackRows } from "../../src/infer/atlas/packing.js";
import { NO_TAILS, type StoredMap, type Tails } from "../../src/infer/atlas/tails.js";
import { axesOf, sight, type SkyPosition } from "../../src/infer/streams/frame.js";
import { roundStep } from "../../src/infer/streams/ranges.js";
import { compassOf } from "../../src/physics/sky/frame.js";
import { element } from "../front-end/dom.js";
import { part, pathThrough, type Point, shape, signed } from "./parts.js";

const WIDTH = 1080;
/** From the faintest light to the brightest. */
const COLOURS = [
  [5, 7, 16],
  [34, 24, 82],
  [122, 42, 128],
  [222, 84, 92],
  [252, 170, 92],
  [255, 248, 222],
];

function colourAt(share: number): number[] {
  const place = Math.min(0.9999, Math.max(0, share)) * (COLOURS.length - 1),
    k = Math.floor(place);
  return COLOURS[k].map((from, channel) => from + (place - k) * (COLOURS[k + 1][channel] - from));
}

function imageOf(rows: number[][], bright: number, faint: number): string {
  const canvas = element("canvas", { width: rows[0].length, height: rows.length }),
    bytes = rows.flat().flatMap((value) => [...colourAt((faint - value) / (faint - bright)), 255]);
  canvas.getContext("2d")?.putImageData(new ImageData(Uint8ClampedArray.from(bytes), canvas.width), 0, 0);
  return canvas.toDataURL();
}

/** Each line of the grid, labelled where it leaves the picture. */
function graticule(
  { frame: { origin }, phi1 }: StoredMap,
  place: (at: SkyPosition) => Point,
  height: number,
): SVGElement[] {
  const reach = 1.2 * phi1[1],
    stretch = 1 / Math.cos(origin.dec * RADIANS_PER_DEGREE);
  const isInside = ([x, y]: Point): boolean => x > 0 && x < WIDTH && y > 0 && y < height;
  return (["ra", "dec"] as const).flatMap((name) => {
    const [own, other] = name === "ra" ? [stretch * reach, reach] : [reach, 1.5 * stretch * reach],
      step = roundStep(own / 5),
      middle = origin[name === "ra" ? "dec" : "ra"];
    const values = Array.from({ length: 21 }, (_, k) =>
      roundTo((Math.round(origin[name] / step) + k - 10) * step, 8),
    );
    return values.flatMap((value) => {
      const points = Array.from(linearGrid(middle - other, middle + other, 240), (along) =>
        place(name === "ra" ? { ra: value, dec: along } : { ra: along, dec: value }),
      ).filter(isInside);
      if (points.length < 24) return [];
      const ends = [points[0], points[points.length - 1]].sort((a, b) => a[1] - b[1]),
        [x, y] = ends[name === "ra" ? 1 : 0];
      const label =
          name === "ra"
            ? `α ${roundTo((value + 360) % 360, 8)}°`
            : `δ ${signed(value, step < 0.1 ? 2 : step < 1 ? 1 : 0)}°`,
        at = { x: Math.min(WIDTH - 36, Math.max(36, x)), y: Math.min(height - 7, Math.max(16, y)) };
      return [
        shape("path", { class: "grid", d: pathThrough(points) }),
        shape("text", { class: "tick", ...at }, label),
      ];
    });
  });
}

/** Without `limit`, it is only the light. The dwarf moves along the picture, and east is anticlockwise from north, as on the sky. */
export function tailsPicture(map: StoredMap, pointings?: Tails["pointings"], limit?: number): HTMLElement {
  const { frame, phi1, phi2 } = map,
    axes = axesOf(frame),
    perDegree = WIDTH / (phi1[1] - phi1[0]),
    height = perDegree * (phi2[1] - phi2[0]);
  // Turned over, if that brings north nearer to the top.
  const sign = frame.pole.dec < 0 ? -1 : 1,
    stored = unpackRows(map.pixels),
    rows = sign > 0 ? stored.toReversed().map((row) => row.toReversed()) : stored;
  const faint = Math.min(NO_TAILS, Math.ceil(map.brightness + 3)),
    bright = Math.min(faint - 5, Math.floor(Math.min(...rows.flat())));
  const place = ({ ra, dec }: SkyPosition): Point => {
    const { away } = compassOf(ra, dec),
      seen = sight(axes, away, away);
    return [WIDTH / 2 - sign * perDegree * seen.phi1, height / 2 - sign * perDegree * seen.phi2];
  };
  const picture = shape(
    "svg",
    { viewBox: `0 0 ${WIDTH} ${height}`, role: "img", "aria-label": "The predicted stars on the sky" },
    shape("image", { href: imageOf(rows, bright, faint), width: WIDTH, height, preserveAspectRatio: "none" }),
  );
  if (limit === undefined) return part("div", "tails", picture);

  const pixel = WIDTH / rows[0].length,
    contour = isolines(rows.flat(), rows[0].length, limit + 0.01).map((line) =>
      pathThrough(line.map(([column, row]) => [pixel * (column + 0.5), pixel * (row + 0.5)])),
    );
  picture.append(
    ...graticule(map, place, height),
    shape("path", { class: "contour", d: contour.join("") }),
    ...Object.entries(pointings ?? {}).flatMap(([name, at]) => {
      const [x, y] = place(at);
      return [
        shape("circle", { class: "pointing", cx: x, cy: y, r: 15 }),
        shape("text", { class: "name", x, y: y - 24 }, name),
      ];
    }),
  );
  const bar = part("span", "bar");
  bar.style.background = `linear-gradient(90deg, ${COLOURS.map((colour) => `rgb(${colour.join()})`).join()})`;
  const key = part(
    "div",
    "key",
    part("span", "", String(faint), bar, `${bright} mag/arcsec² in V`),
    part("span", "", part("i", "contour"), `${limit} mag/arcsec²`),
    part("span", "", `The field is ${roundTo(phi1[1] - phi1[0], 3)}° wide.`),
  );
  return part("div", "", part("div", "tails", picture), key);
}
