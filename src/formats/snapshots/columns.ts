// Makes a layout of named columns: which of them hold the particles, and in what units.

import { BATCH_ROWS, type Field, lacks, type Layout, type Numbers, type Section } from "./layout.js";
import { OUR_UNITS, type UnitHints } from "./units.js";

const SPELLINGS = {
  id: /^(id|iord|pid|key|particleids?)$/,
  x: /^(x|posx|xpos|rx)$/,
  y: /^(y|posy|ypos|ry)$/,
  z: /^(z|posz|zpos|rz)$/,
  vx: /^(vx|velx|xvel)$/,
  vy: /^(vy|vely|yvel)$/,
  vz: /^(vz|velz|zvel)$/,
  mass: /^(m|mass|masses)$/,
  type: /^(type|parttype)$/,
  time: /^(t|time)$/,
};

export type Role = keyof typeof SPELLINGS;

/** Each unit's spellings, in lower case and without spaces, and its worth. */
const UNITS: Record<"length" | "velocity" | "mass" | "time", [RegExp, number][]> = {
  length: [
    [/^kpc$/, 1],
    [/^pc$/, 1e-3],
    [/^mpc$/, 1e3],
  ],
  velocity: [
    [/^km(\/s(ec)?|\.?s(\^?-1|\*\*-1|⁻¹)?)$/, 1],
    [/^m\/s$/, 1e-3],
    [/^cm\/s$/, 1e-5],
    [/^(kpc\/gyr|pc\/myr)$/, 0.977792222],
    [/^kpc\/myr$/, 977.792222],
  ],
  mass: [[/^(m_?(sun|sol|☉|⊙)|solmass)$/, 1]],
  time: [
    [/^gyr$/, 1],
    [/^myr$/, 1e-3],
    [/^yr$/, 1e-9],
  ],
};

export interface Columns {
  readonly count: number;
  readonly names: readonly string[];
  readonly units: readonly (string | undefined)[];
  /** The column at a place among `names`. */
  values(place: number): Numbers;
}

export function worthOf(path: string, quantity: keyof typeof UNITS, unit: string): number {
  const [, factor = "1", name] = /^(?:(\d+(?:\.\d+)?(?:e[+-]?\d+)?)\*?)?(.*)$/s.exec(
    unit
      .toLowerCase()
      .replace(/\s+/g, "")
      .replace(/^10(\^|\*\*)/, "1e"),
  ) as string[];
  const worth = UNITS[quantity].find(([spelling]) => spelling.test(name))?.[1];
  if (worth) return Number(factor) * worth;
  throw new RangeError(
    `${path} gives ${quantity} in "${unit}", which tidelab does not know as such a unit. Name the columns yourself with columns, which sets the header's units aside, and give units.`,
  );
}

function findRoles(path: string, names: readonly string[]): Partial<Record<Role, number>> {
  const plain = names.map((name) => name.toLowerCase().replace(/[\s_]/g, ""));
  const found = Object.entries(SPELLINGS).flatMap(([role, spelling]) => {
    const places = plain.flatMap((name, place) => (spelling.test(name) ? [place] : []));
    if (places.length < 2) return places.map((place) => [role, place]);
    throw new RangeError(
      `${path} has several columns that could be ${role}: ${places.map((place) => names[place]).join(", ")}. Name them yourself, with columns.`,
    );
  });
  const roles = Object.fromEntries(found) as Partial<Record<Role, number>>;
  for (const [what, needed] of Object.entries<Role[]>({
    positions: ["x", "y", "z"],
    velocities: ["vx", "vy", "vz"],
  })) {
    const absent = needed.filter((role) => roles[role] === undefined);
    if (absent.length > 0)
      throw lacks(
        path,
        what,
        `there is no ${absent.join(", ")} among its columns ${names.slice(0, 20).join(", ")} (the option columns renames them)`,
      );
  }
  return roles;
}

function statedUnits(
  path: string,
  { units }: Columns,
  roles: Partial<Record<Role, number>>,
): UnitHints["stated"] {
  const worth = (quantity: keyof typeof UNITS, ...of: Role[]): number | undefined => {
    const given = of.flatMap((role) => units[roles[role] ?? -1] ?? []);
    const worths = new Set(given.map((unit) => worthOf(path, quantity, unit)));
    if (worths.size > 1)
      throw new RangeError(
        `${path} gives ${of.join(", ")} in different units: ${given.join(", ")}. Put them in one.`,
      );
    return [...worths][0];
  };
  return {
    length: worth("length", "x", "y", "z"),
    velocity: worth("velocity", "vx", "vy", "vz"),
    mass: worth("mass", "mass"),
    time: worth("time", "time"),
  };
}

/** Runs of rows that have one type. */
function runsOf(
  path: string,
  count: number,
  types: Numbers | undefined,
): { type: number; start: number; count: number }[] {
  if (!types) return [{ type: 1, start: 0, count }];
  const runs: ReturnType<typeof runsOf> = [];
  for (let row = 0; row < count; row++) {
    const type = Number(types[row]);
    if (!(Number.isInteger(type) && type >= 0 && type < 256))
      throw new RangeError(
        `${path}: row ${row + 1} has the type ${type}. Types are Gadget's numbers, from 0 up.`,
      );
    if (runs.at(-1)?.type === type) runs[runs.length - 1].count++;
    else runs.push({ type, start: row, count: 1 });
  }
  return runs;
}

export function layoutOfColumns(path: string, format: "text" | "arrow", columns: Columns): Layout {
  const roles = findRoles(path, columns.names);
  const column = (role: Role): Numbers | undefined =>
    roles[role] === undefined ? undefined : columns.values(roles[role] as number);
  const field = (start: number, ...parts: Role[]): Field | undefined => {
    if (roles[parts[0]] === undefined) return undefined;
    const isWide = parts.some((role) => column(role)?.BYTES_PER_ELEMENT === 8);
    const read: Field["read"] = (first, rows) => {
      const slices = parts.map((role) =>
        (column(role) as Numbers).subarray(start + first, start + first + rows),
      );
      if (parts.length === 1) return slices[0];
      const values = new Float64Array(3 * rows);
      for (const [k, slice] of slices.entries())
        for (let row = 0; row < rows; row++) values[3 * row + k] = Number(slice[row]);
      return values;
    };
    return { isWide, batch: BATCH_ROWS, read };
  };
  const sections = runsOf(path, columns.count, column("type")).map(({ type, start, count }): Section => ({
    type,
    count,
    position: field(start, "x", "y", "z") as Field,
    velocity: field(start, "vx", "vy", "vz") as Field,
    id: field(start, "id"),
    mass: field(start, "mass"),
  }));
  const times = column("time") as Float64Array | undefined;
  if (times?.some((time) => time !== times[0])) {
    throw new RangeError(
      `${path} has rows of several times, so it is not one snapshot. Give each time a file, or rename that column with columns.`,
    );
  }
  const units = {
    stated: statedUnits(path, columns, roles),
    convention: OUR_UNITS,
    owner: "tidelab",
    isMassless: roles.mass === undefined,
  };
  return { path, format, time: times && Number(times[0]), sections, units };
}
