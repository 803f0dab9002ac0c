// Makes a layout of named columns: which of them hold the particles, and in what units.

import { lacks } from "./faults.js";
import {
  BATCH_ROWS,
  type Field,
  type Layout,
  type Numbers,
  type OpenOptions,
  type Section,
} from "./layout.js";
import { knownWorth, QUANTITIES, type Quantity, worthOf } from "./unit-names.js";
import { OUR_UNITS, type UnitHints } from "./units.js";

const SPELLINGS = {
  id: /^(ids?|iord(er)?|pid|key|part(icle)?ids?)$/,
  x: /^(x|posx|xpos|rx)$/,
  y: /^(y|posy|ypos|ry)$/,
  z: /^(z|posz|zpos|rz)$/,
  vx: /^(vx|velx|xvel)$/,
  vy: /^(vy|vely|yvel)$/,
  vz: /^(vz|velz|zvel)$/,
  mass: /^(m|mp|mpart|pmass|(part(icle)?)?mass(es)?)$/,
  type: /^(type|ptype|part(icle)?type)$/,
  time: /^(t|time)$/,
};

type Role = keyof typeof SPELLINGS;

interface Columns {
  readonly count: number;
  readonly names: readonly string[];
  readonly units: readonly (string | undefined)[];
  /** The column at a place among `names`. */
  values(place: number): Numbers;
}

/** The user's names replace the file's. Its units still hold, unless the user gives units too. */
function renamed(path: string, columns: Columns, { columns: names, units }: OpenOptions): Columns {
  if (!names) return columns;
  if (names.length === columns.names.length) return { ...columns, names, units: units ? [] : columns.units };
  throw new RangeError(
    `columns must name each of the ${columns.names.length} columns of ${path}, but has ${names.length} names. Use "" for one that is not needed.`,
  );
}

/** Takes the unit out of a name such as x_kpc or vx_km_s. */
function withUnitsFromNames(columns: Columns): Columns {
  const split = columns.names.map((name, place) => {
    const [, bare, ending = ""] =
      /^(.+?)_((?:km_s|kpc_gyr|pc_myr|kpc_myr)|[^_]+)$/i.exec(name.slice(0, 100)) ?? [];
    const unit = ending.replace("_", "/");
    // The MS of mass_ms is the main sequence.
    const isUnit = !/^c?ms$/i.test(unit) && QUANTITIES.some((quantity) => knownWorth(quantity, unit));
    return isUnit ? { name: bare, unit: columns.units[place] ?? unit } : { name, unit: columns.units[place] };
  });
  // A table may have x beside x_pc, and the plain name is then the one that counts.
  const names = split.map(({ name }, place) => (columns.names.includes(name) ? columns.names[place] : name));
  return { ...columns, names, units: split.map(({ unit }) => unit) };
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
  const worth = (quantity: Quantity, ...of: Role[]): number | undefined => {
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

export function layoutOfColumns(
  path: string,
  format: "text" | "arrow",
  given: Columns,
  options: OpenOptions,
): Layout & { usedPlaces: Set<number> } {
  const columns = renamed(path, withUnitsFromNames(given), options);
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
  const usedPlaces = new Set(Object.values(roles));
  const otherColumns = columns.names.filter((_, place) => !usedPlaces.has(place));
  return { path, format, time: times && Number(times[0]), sections, units, otherColumns, usedPlaces };
}
