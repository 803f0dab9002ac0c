// Where the members of a star catalogue lie in their galaxy.

import { cross, dot, norm } from "../../../base/numerics/vectors.js";
import {
  between,
  brief,
  type Checked,
  checkedLater,
  checkOptions,
  text,
  valueWhere,
} from "../../../base/options.js";
import { RADIANS_PER_DEGREE } from "../../../base/units.js";
import { SKY_RULES, type SkyCoordinates, spaceVelocity } from "../../../physics/sky/coordinates.js";
import { type Compass, compassOf } from "../../../physics/sky/frame.js";
import { candidatesFor, chooseColumn } from "../columns/find-columns.js";
import { completeRows } from "../columns/gaps.js";
import {
  assumed,
  convertedAngles,
  convertedValues,
  measure,
  measureRadii,
  settleUnit,
} from "../columns/measure.js";
import { A_COLUMN, READING_RULES, type ReadingOptions } from "../options.js";
import { checkAngleUnit, checkCentre, checkRadii } from "../plausibility.js";
import type { Reading } from "../reading.js";
import { memberRows, type MembershipRules } from "./membership.js";

/** A member further than this from the centre, in degrees, more likely belongs to another galaxy in the same file. */
export const FURTHEST: number = 10;
/** Rounded coordinates, and a mock's particles, may repeat in this share of the rows. */
const CHANCE_REPEATS = 0.1;
const EPOCH = /^([mhb]?jd|date|dateobs|obsdate|epoch|night)/;

/** The options that `densityFromStars` and `dispersionFromStars` share. */
export interface StarOptions extends ReadingOptions {
  /** The galaxy's `ra`, `dec` and `distance`, as for `fromSky`. Default: none, and the table has a column of radii. */
  centre?: Pick<SkyCoordinates, "ra" | "dec" | "distance"> & Partial<SkyCoordinates>;
  /** The name of the column. Default: found by its name. */
  ra?: string;
  /** The name of the column. Default: found by its name. */
  dec?: string;
  /** Of those two: "deg", "rad", or "hourangle" for right ascensions in hours. Default: the file's, or else degrees. */
  angleUnit?: string;
  /** Without a `centre`: the name of the column of projected radii. Default: found by its name. */
  radius?: string;
  /** The name of a column of probabilities or of flags such as M and NM; false counts every star. Default: found by its name, if there is one. */
  membership?: string | false;
  /** The least probability of a member. Default 0.9, or 0.5 where 0.9 would narrow the profile by over 5%. */
  minimumMembership?: number;
  /** The values of that column that mark a member, such as ["M", "CM"] or [2]. Default: the usual flags, or a probability. */
  memberFlags?: readonly (string | number | boolean)[];
}

export const STAR_RULES = {
  centre: checkedLater<object>().optional(),
  ra: A_COLUMN,
  dec: A_COLUMN,
  angleUnit: text('a unit, such as "deg"').optional(),
  ...READING_RULES,
  membership: valueWhere<string | false>(
    (value) => value === false || typeof value === "string",
    "the name of a column, or false",
  ).optional(),
  minimumMembership: between(0, 1).optional(),
  memberFlags: valueWhere<(string | number | boolean)[]>(
    (value) =>
      Array.isArray(value) &&
      value.length > 0 &&
      value.every((flag) => ["string", "number", "boolean"].includes(typeof flag)),
    'a list such as ["M", "CM"] or [2]',
  ).optional(),
};

export type StarSettings = Checked<typeof STAR_RULES> & { outerRadius?: number };
type Settings = Omit<StarSettings, keyof MembershipRules> & MembershipRules;

export interface MemberStar {
  readonly row: number;
  /** Projected, in kpc. */
  readonly radius: number;
  /** What the galaxy's motion adds to this star's radial velocity, beyond what it adds in the centre; km/s. */
  readonly perspective: number;
  /** Its directions on the sky, if the galaxy's centre is known. */
  readonly compass?: Compass;
  /** Its probability of membership, if the table has more than flags. */
  readonly chance?: number;
}

/** A table with a row for each spectrum counts a star as often as it was observed. */
function checkRepeats(reading: Reading, ra: Float64Array, dec: Float64Array, isStarByStar: boolean): void {
  const isDated = reading.columns.some((column) => EPOCH.test(column.parts.plain));
  if (!isDated && !isStarByStar) return;
  const places = new Set(Array.from(ra, (each, i) => `${each} ${dec[i]}`)).size;
  if (places < (isDated ? 1 : 1 - CHANCE_REPEATS) * ra.length)
    reading.doubt(
      `The ${ra.length} rows of members hold only ${places} positions, but each counts as a star. Average each star's rows first.`,
    );
}

function aboutCentre(reading: Reading, settings: Settings): MemberStar[] {
  const { pmRa, pmDec, radialVelocity } = SKY_RULES;
  const rules = {
    ...SKY_RULES,
    pmRa: pmRa.default(0),
    pmDec: pmDec.default(0),
    radialVelocity: radialVelocity.default(0),
  };
  const centre = checkOptions(`${reading.caller.name}: centre`, rules, settings.centre);
  const angles = (["ra", "dec"] as const).map((role) => {
    const column = chooseColumn(reading, role, settings[role], candidatesFor(reading, role));
    const given = role === "dec" && /^h/i.test(settings.angleUnit ?? "") ? undefined : settings.angleUnit;
    return measure(role, column, "angle", settleUnit(column, role, given) ?? assumed("deg"));
  });
  const { rows: listed, chances } = memberRows(reading, settings);
  const rows = completeRows(reading, listed, angles, settings);
  const [ra, dec] = [360, 90].map((limit, i) => convertedAngles(angles[i], rows, limit));
  reading.note(`Radii are measured from ra ${centre.ra}°, dec ${centre.dec}°, at ${centre.distance} kpc.`);
  checkRepeats(reading, ra, dec, settings.membership === null);
  if (angles[0].unit.from === "assumed") checkAngleUnit(angles[0].column, ra, dec, centre);
  const middle = compassOf(centre.ra, centre.dec).away,
    motion = spaceVelocity(centre);
  return rows.map((row, i) => {
    const compass = compassOf(ra[i], dec[i]),
      direction = compass.away;
    const angle = Math.atan2(norm(cross(direction, middle)), dot(direction, middle));
    if (angle > FURTHEST * RADIANS_PER_DEGREE && settings.outerRadius === undefined) {
      angles[0].column.refuse(
        `this member lies ${brief(angle / RADIANS_PER_DEGREE, 3)}° from the centre. If the table holds several galaxies, filter it, or give ${reading.option("outerRadius")}. Otherwise check ${reading.option("centre")} and ${reading.option("angleUnit")}.`,
        row,
      );
    }
    return {
      row,
      radius: centre.distance * angle,
      perspective: dot(motion, direction) - centre.radialVelocity,
      compass,
      chance: chances?.[row],
    };
  });
}

function byRadius(reading: Reading, settings: Settings): { members: MemberStar[]; isAssumed: boolean } {
  const { option } = reading;
  if (
    settings.radius === undefined &&
    candidatesFor(reading, "ra").found.some((column) => !/^(alpha|α)$/.test(column.name))
  )
    reading.fail(
      `give the galaxy's centre with ${option("centre")}: its ra, dec and distance. Or name a column of radii with ${option("radius")}.`,
      TypeError,
    );
  // Among stars, x is an offset along one axis.
  const among = reading.columns.filter((column) => column.parts.subject !== "x");
  const column = chooseColumn(reading, "radius", settings.radius, candidatesFor(reading, "radius", among));
  const radius = measureRadii("radius", column, settings);
  const { rows: listed, chances } = memberRows(reading, settings);
  const rows = completeRows(reading, listed, [{ column, isWide: true }], settings);
  const radii = convertedValues(radius, rows, (value) => value >= 0, "a radius cannot be negative");
  return {
    members: rows.map((row, i) => ({ row, radius: radii[i], perspective: 0, chance: chances?.[row] })),
    isAssumed: radius.unit.from === "assumed",
  };
}

/** From the centre outwards. */
export function findMembers(reading: Reading, settings: Settings): MemberStar[] {
  const { centre, outerRadius = Infinity } = settings,
    { option } = reading;
  const unused = (
    centre ? (["radius", "radiusUnit", "distance"] as const) : (["ra", "dec", "angleUnit"] as const)
  ).find((name) => settings[name] !== undefined);
  if (unused)
    reading.fail(
      `${option(unused)} has no use ${centre ? "with" : "without"} a centre. Leave it out.`,
      TypeError,
    );
  const { members, isAssumed } = centre
    ? { members: aboutCentre(reading, settings), isAssumed: false }
    : byRadius(reading, settings);
  const within = reading
    .keep(members, ({ radius }) => radius < outerRadius, `beyond ${outerRadius} kpc`)
    .sort((a, b) => a.radius - b.radius);
  const radii = within.map(({ radius }) => radius);
  checkRadii(
    reading,
    radii,
    isAssumed,
    centre ? `the distance in ${option("centre")}` : option("radiusUnit"),
  );
  if (centre) checkCentre(reading, radii);
  return within;
}
