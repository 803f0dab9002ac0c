// What is drawn over the particles, as SVG: the host, the orbit, the direction of motion and the scales.

import { powerOfTen } from "../../base/format-number.js";
import { asText } from "../../base/markup.js";
import { minus, norm } from "../../base/numerics/vectors.js";
import { brief } from "../../base/options.js";
import type { Vector } from "../../base/particles.js";
import { RADIANS_PER_DEGREE } from "../../base/units.js";
import { centralShapes, isCompanion } from "../../physics/potentials/terms.js";
import { Projector, SUN } from "./camera.js";
import type { ViewContents } from "./contents.js";
import { discLengthOf } from "./disc-length.js";
import { cssOf, DECADES, glow, NIGHT, overNight, type Rgb, rgbOf, velocityColour } from "./palette.js";
import { type ColourKey, roundNumber } from "./renderer.js";
import { centreAt, pointOf, rowAt } from "./track.js";

type Place = readonly [number, number];

const INK = "#dfe4ee";
const FAINT = "#9aa7c0";
const ORBIT = "#b9c8ea";
const COMPANION = "#6fdcb8";
const MARGIN = 12;
const POINTER_INSET = 75;
/** The orbit fades over so many pieces, each a twelfth of the run so far. */
const ORBIT_PIECES = 12;
/** The light of a disc ends at about so many of its scale lengths. */
const DISC_REACH = 3.5;

const short = (value: number): string => value.toFixed(1);

const label = (text: string, [x, y]: Place, look: string = ""): string =>
  `<text x="${short(x)}" y="${short(y)}" ${look}>${asText(text)}</text>`;

/** Dims the light behind words. On the empty sky it cannot be seen. */
const shade = ([x, y]: Place, width: number, height: number): string =>
  `<rect rx="4" x="${short(x - 5)}" y="${short(y)}" width="${short(width + 10)}" height="${height}" fill="${cssOf(NIGHT)}" fill-opacity=".6"/>`;

/** It is broken where it leaps, as across the back of the sky, and leaves out what lies far off the picture. */
function line(projector: Projector, points: readonly Vector[]): string {
  const { width, height, isSky } = projector;
  const places = projector.places(points);
  const isNear = ([x, y]: Place): boolean =>
    Math.abs(x - width / 2) < 40 * width && Math.abs(y - height / 2) < 40 * width;
  const leap = isSky ? 40 * projector.pixelsPerUnit : Infinity;
  return places
    .map((place, i) => {
      if (!isNear(place)) return "";
      const last = places[i - 1];
      const goesOn = last && isNear(last) && Math.hypot(place[0] - last[0], place[1] - last[1]) < leap;
      return `${goesOn ? "L" : "M"}${place.map(short).join()}`;
    })
    .join("");
}

const ring = (radius: number, [x, y]: Vector = [0, 0, 0], z: number = 0): Vector[] =>
  Array.from({ length: 181 }, (_, i) => [
    x + radius * Math.cos(2 * i * RADIANS_PER_DEGREE),
    y + radius * Math.sin(2 * i * RADIANS_PER_DEGREE),
    z,
  ]);

function host({ surroundings }: ViewContents, projector: Projector, id: string): string {
  if (!surroundings.homes.host) return "";
  const [middle] = projector.places([[0, 0, 0]]);
  const gradient =
    `<radialGradient id="${id}-disc"><stop offset="0" stop-color="#fff6e0" stop-opacity=".95"/>` +
    `<stop offset=".14" stop-color="#dfe2f5" stop-opacity=".6"/><stop offset=".55" stop-color="#9db4ee" stop-opacity=".26"/>` +
    `<stop offset="1" stop-color="#9db4ee" stop-opacity="0"/></radialGradient>`;
  const light = (across: number, down: number): string =>
    `<ellipse cx="${short(middle[0])}" cy="${short(middle[1])}" rx="${short(across)}" ry="${short(down)}" fill="url(#${id}-disc)"/>`;
  const name = (text: string, below: number): string =>
    label(text, [middle[0], middle[1] + below + 13], `fill="${FAINT}" text-anchor="middle"`);
  if (projector.isSky) {
    const plane = line(projector, ring(1, SUN, SUN[2]));
    const bulge = 12 * projector.pixelsPerUnit;
    return `${gradient}<path d="${plane}" fill="none" stroke="#9db4ee" stroke-opacity=".4" stroke-dasharray="1 4"/>${light(bulge, bulge)}${name("Galactic centre", bulge / 2)}`;
  }
  const lengths = centralShapes(surroundings.host).map(discLengthOf);
  const radius = DISC_REACH * Math.max(0, ...lengths) * projector.pixelsPerKpc;
  if (radius === 0) return gradient + light(9, 9) + name("host", 6);
  // The disc's axis is always upright, so it looks like an upright ellipse.
  const thickness = radius * Math.hypot(projector.away[2], 0.05);
  return gradient + light(radius, thickness) + light(radius / 6, radius / 7) + name("host", thickness);
}

/** The track up to `time`, when it is at `position`, fainter the older it is. */
function trail(
  projector: Projector,
  track: Float32Array,
  time: number,
  position: Vector,
  faintest: number = 0.07,
): string {
  const rows = rowAt(track, time) + 1;
  const points = [...Array.from({ length: rows }, (_, row) => pointOf(track, row)), position];
  const each = Math.max(24, Math.ceil(rows / ORBIT_PIECES));
  let paths = "";
  for (let age = 0; age * each < rows; age++) {
    const piece = points.slice(Math.max(0, rows - (age + 1) * each), rows - age * each + 1);
    paths += `<path d="${line(projector, piece)}" stroke-opacity="${(faintest + 0.45 * 0.55 ** age).toFixed(2)}"/>`;
  }
  return paths;
}

/** Words beside a marker, which may lie on bright tails. */
function tag(text: string, [x, y]: Place, isOnRight: boolean): string {
  const wide = 6 + 5.8 * text.length,
    left = isOnRight ? x + 14 : x - 14 - wide;
  return shade([left, y - 8], wide, 16) + label(text, [left + wide / 2, y + 4], 'text-anchor="middle"');
}

/** A ring with its name, or if it is out of sight, a pointer near the edge with its distance from the dwarf. */
function marker(name: string, position: Vector, projector: Projector): string {
  const { width, height, centre } = projector;
  const [[x, y]] = projector.places([position]);
  const [across, down] = [x - width / 2, y - height / 2];
  const outside = (inset: Place): number =>
    Math.max(Math.abs(across) / (width / 2 - inset[0]), Math.abs(down) / (height / 2 - inset[1]));
  if (!(outside([0, 0]) < Infinity)) return "";
  if (outside([MARGIN, MARGIN]) <= 1) {
    const at = `cx="${short(x)}" cy="${short(y)}"`;
    return (
      `<circle ${at} r="7" fill="${cssOf(NIGHT)}" fill-opacity=".6" stroke="${COMPANION}"/><circle ${at} r="2.5"/>` +
      tag(name, [x, y], x < width - 100)
    );
  }
  // Clear of the caption above and the scales below.
  const excess = outside([MARGIN, Math.min(POINTER_INSET, height / 3)]);
  const [edgeX, edgeY] = [width / 2 + across / excess, height / 2 + down / excess];
  const distance = brief(norm(minus(position, centre)), 3);
  return (
    `<path transform="translate(${short(edgeX)} ${short(edgeY)}) rotate(${short(Math.atan2(down, across) / RADIANS_PER_DEGREE)})" d="M6,0l-11,-4v8z"/>` +
    tag(`${name}, ${distance} kpc from the dwarf`, [edgeX, edgeY], across < 0)
  );
}

function companions(contents: ViewContents, projector: Projector): string {
  const { time } = contents.moment,
    { length } = contents.track;
  const drawn = contents.surroundings.host.filter(isCompanion).map(({ name }, k) => {
    const track = contents.companions.subarray(k * length, (k + 1) * length);
    const position = track.length > 4 ? centreAt(track, time).position : pointOf(track, 0);
    return (
      `<g fill="none" stroke="${COMPANION}" stroke-width="1.3">${trail(projector, track, time, position, 0.22)}</g>` +
      `<g fill="${COMPANION}">${marker(name, position, projector)}</g>`
    );
  });
  return drawn.join("");
}

/** It starts 22 pixels from the place, and is as long. */
const arrow = ([x, y]: Place, degrees: number): string =>
  `<path transform="translate(${short(x)} ${short(y)}) rotate(${short(degrees)})" d="M22,0H44m-7,-4.5l7,4.5l-7,4.5" ` +
  `fill="none" stroke="${INK}" stroke-width="1.4" stroke-linecap="round" stroke-linejoin="round"/>`;

function orbit({ track, moment, surroundings }: ViewContents, projector: Projector): string {
  if (!surroundings.homes.host) return "";
  const paths = trail(projector, track, moment.time, moment.position);
  const heading = projector.heading(moment.velocity);
  const [[x, y]] = projector.places([moment.position]);
  const pointer = heading && arrow([x, y], Math.atan2(heading[1], heading[0]) / RADIANS_PER_DEGREE);
  return `<g fill="none" stroke="${ORBIT}">${paths}${pointer ?? ""}</g>`;
}

/** Says what `orbit` draws. It stands above the scale bar, unless it would hide the dwarf there. */
function orbitKey({ surroundings }: ViewContents, { height }: Projector): string {
  if (!surroundings.homes.host || height < 200) return "";
  const y = height - MARGIN - 48,
    faint = `fill="${FAINT}"`;
  return (
    shade([MARGIN, y - 9], 114, 34) +
    arrow([MARGIN - 22, y], 0) +
    label("dwarf's motion", [MARGIN + 30, y + 4], faint) +
    `<path d="M${MARGIN},${y + 15}h22" stroke="${ORBIT}" stroke-opacity=".6"/>` +
    label("past orbit", [MARGIN + 30, y + 19], faint)
  );
}

function scaleBar({ width, height, pixelsPerUnit, isSky }: Projector): string {
  const length = roundNumber(width / 5 / pixelsPerUnit);
  const text = isSky
    ? `${length}°`
    : length < 1
      ? `${Number((1000 * length).toPrecision(1))} pc`
      : `${length} kpc`;
  const bar = `<path d="M${MARGIN},${height - MARGIN - 4}v4h${short(length * pixelsPerUnit)}v-4" fill="none" stroke="${INK}"/>`;
  return (
    shade([MARGIN, height - MARGIN - 19], length * pixelsPerUnit, 24) +
    bar +
    label(text, [MARGIN + (length * pixelsPerUnit) / 2, height - MARGIN - 6], 'text-anchor="middle"')
  );
}

interface ColourBar {
  readonly title: string;
  colour(share: number): Rgb;
  /** Labels, each with its share of the bar. */
  readonly ticks: readonly (readonly [number, string])[];
}

function barsOf({ layers, fastest }: ColourKey, projector: Projector): ColourBar[] {
  if (fastest !== undefined) {
    const ticks = [
      [0.08, `−${fastest}`],
      [0.5, "0"],
      [0.92, `+${fastest}`],
    ] as const;
    const colour = (share: number): Rgb => velocityColour(Math.max(-1, Math.min(1, (share - 0.5) / 0.42)));
    return [{ title: "away from us (km/s)", colour, ticks }];
  }
  return layers.map(({ name, colour, brightest }) => {
    const top = Math.log10(brightest * (projector.pixelsPerUnit / projector.pixelsPerKpc) ** 2);
    const highest = Math.floor(top - 0.4);
    return {
      title: `${name} (M☉/${projector.isSky ? "deg" : "kpc"}²)`,
      colour: (share) => overNight(glow(rgbOf(colour), share)),
      ticks: [4, 2, 0].map((down) => [1 + (highest - down - top) / DECADES, powerOfTen(highest - down)]),
    };
  });
}

function colourScale(key: ColourKey, projector: Projector, id: string): string {
  const length = Math.min(150, projector.width / 3),
    left = projector.width - MARGIN - length;
  const bars = barsOf(key, projector).map(({ title, colour, ticks }, k) => {
    const y = projector.height - MARGIN - 18 - 40 * k;
    const stops = Array.from(
      { length: 13 },
      (_, i) => `<stop offset="${(i / 12).toFixed(3)}" stop-color="${cssOf(colour(i / 12))}"/>`,
    );
    return (
      `<linearGradient id="${id}-${k}">${stops.join("")}</linearGradient>` +
      `<rect x="${short(left)}" y="${y}" width="${short(length)}" height="6" fill="url(#${id}-${k})" stroke="${FAINT}" stroke-width=".5"/>` +
      label(title, [left + length, y - 5], 'text-anchor="end"') +
      ticks
        .map(([share, text]) => label(text, [left + share * length, y + 18], 'text-anchor="middle"'))
        .join("")
    );
  });
  const tall = 40 * bars.length;
  return shade([left, projector.height - MARGIN + 4 - tall], length, tall) + bars.join("");
}

function caption({ moment, mass, surroundings }: ViewContents): string {
  const distance = surroundings.homes.host
    ? `${Math.hypot(...moment.position).toPrecision(3)} kpc from the host`
    : "";
  const [drawn, all] = [mass.length, surroundings.particles].map((count) => count.toLocaleString("en"));
  const ago = Number((surroundings.lookbackTime - moment.time).toFixed(2));
  const date = ago === 0 ? "today" : `${Math.abs(ago).toFixed(2)} Gyr ${ago > 0 ? "ago" : "from now"}`;
  const lines = [
    surroundings.lookbackTime !== 0 ? date : "",
    distance,
    drawn === all ? "" : `${drawn} of ${all} particles`,
  ].filter(Boolean);
  const wide = Math.max(80, ...lines.map(({ length }) => 5.9 * length));
  return (
    shade([MARGIN, MARGIN - 4], wide, 24 + 15 * lines.length) +
    label(`${moment.time.toFixed(2)} Gyr`, [MARGIN, MARGIN + 13], 'font-size="16"') +
    lines.map((text, i) => label(text, [MARGIN, MARGIN + 30 + 14 * i], `fill="${FAINT}"`)).join("")
  );
}

/** The inside of an SVG element of this size. `id` must differ between the views of one document. */
export function overlayOf(
  contents: ViewContents,
  key: ColourKey,
  [width, height]: Place,
  id: string,
): string {
  const projector = new Projector(contents.camera, contents.moment.position, width, height);
  const parts = [
    host(contents, projector, id),
    companions(contents, projector),
    orbit(contents, projector),
    orbitKey(contents, projector),
    scaleBar(projector),
    colourScale(key, projector, id),
    caption(contents),
  ];
  return `<g font-family="DejaVu Sans, sans-serif" font-size="11" fill="${INK}">${parts.join("")}</g>`;
}
