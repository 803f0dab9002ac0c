// A layout together with the user's choices: which particles, and in what units.

import type * as z from "zod";
import { spareMemory } from "../../base/machine.js";
import { brief, oneOf, positive, text, valueWhere } from "../../base/options.js";
import { type Floats, type PhaseSpace, phaseSpaceOf, type Vector } from "../../base/particles.js";
import { collectWarnings, type Diagnostic, warn } from "../../base/warnings.js";
import { counted } from "./faults.js";
import { gatherIds, gatherMasses, gatherVectors } from "./gather.js";
import type { Ids } from "./ids.js";
import { countOf, type Expansion, type Layout, PER_H, type Section } from "./layout.js";
import {
  checkUnits,
  type GivenUnits,
  OUR_UNITS,
  scalesOf,
  settleUnits,
  type SnapshotUnits,
  type UnitScales,
} from "./units.js";

const TYPE_NUMBERS = { gas: 0, halo: 1, dark: 1, disk: 2, disc: 2, bulge: 3, stars: 4, blackHoles: 5 };
const BYTES_PER_PARTICLE = 48;

/** Gadget's number for a type of particle, or its name. */
export type ParticleType =
  number | "gas" | "halo" | "dark" | "disk" | "disc" | "bulge" | "stars" | "blackHoles";

/** How to read another code's files. */
export interface ReadingOptions {
  /** The types of particle to read. Default: all. */
  types?: readonly ParticleType[];
  /** "order" numbers the particles from 0 as they come. Default "file": the file's IDs, if it has any. */
  ids?: "file" | "order";
  /** M☉, for a file that has no masses. */
  particleMass?: number;
  /** The names of a text table's columns, such as ["id", "mass", "x", "y", "z", "vx", "vy", "vz"]. Default: its header's. */
  columns?: readonly string[];
  /**
   * The h in units such as kpc/h and M☉/h, which is then divided out; 1 if the units hold none. Default: the file's
   * in a cosmological snapshot or where its datasets say so, and otherwise 1.
   */
  h?: number;
  /** The path of the run's parameter file, for Gadget's formats and Tipsy. Default: one near the snapshot that names it. */
  parameterFile?: string;
  /** `false` reads a file that only looks cosmological as an ordinary one. Default: as its header says. */
  cosmological?: false;
}

const isType = (type: unknown): boolean =>
  typeof type === "number" ? Number.isInteger(type) && type >= 0 : Object.hasOwn(TYPE_NUMBERS, String(type));
const isListOf = (value: unknown, test: (item: unknown) => boolean): boolean =>
  Array.isArray(value) && value.length > 0 && value.every(test);

export const READING_RULES: { [Key in keyof Required<ReadingOptions>]: z.ZodType<ReadingOptions[Key]> } = {
  types: valueWhere<ParticleType[]>(
    (value) => isListOf(value, isType),
    `a list of type numbers, or of the names ${Object.keys(TYPE_NUMBERS).join(", ")}`,
  ).optional(),
  ids: oneOf("file", "order").optional(),
  particleMass: positive("M☉").optional(),
  columns: valueWhere<string[]>(
    (value) => isListOf(value, (name) => typeof name === "string"),
    "a list of names",
  ).optional(),
  h: positive().optional(),
  parameterFile: text("the path of a file").optional(),
  cosmological: valueWhere<false>((value) => value === false, "false, or left out").optional(),
};

function select({ path, sections }: Layout, types: ReadingOptions["types"]): Section[] {
  const wanted = types?.map((type) => (typeof type === "number" ? type : TYPE_NUMBERS[type]));
  const chosen = sections.filter(({ type, count }) => count > 0 && (wanted?.includes(type) ?? true));
  const present = [...new Set(sections.map(({ type }) => type))];
  if (chosen.length === 0) {
    throw new RangeError(
      `${path} has no particles${types ? ` of type ${types.join(" or ")}. It has the types ${present.join(", ")}` : ""}.`,
    );
  }
  const bytes = BYTES_PER_PARTICLE * countOf(chosen);
  if (bytes > spareMemory() || countOf(chosen) >= 2 ** 31) {
    throw new RangeError(
      `${path} has ${counted(countOf(chosen))} particles, which need ${brief(bytes / 1e9, 2)} GB: more than this machine can spare. Choose fewer with types.`,
    );
  }
  return chosen;
}

type Choices = ReadingOptions & { units?: string | GivenUnits };

const doubt = (message: string): void => warn("ambiguousFile", message);

/** The h to divide out, and its power in each unit. */
function settleH(
  { path, h, expansion }: Layout,
  options: Choices,
  units: SnapshotUnits,
): [number, UnitScales] {
  if (h === "included") {
    if ((options.h ?? 1) !== 1) doubt(`${path} states units that are free of h, so the h option gives way.`);
    return [1, PER_H];
  }
  if (options.h) return [options.h, h?.powers ?? PER_H];
  if (!h || (expansion && options.cosmological === false)) return [1, PER_H];
  // Arepo and Gadget-4 label every run's values per h, also if its HubbleParam is only left over from another.
  if (!h.isUnsure && !expansion && h.value !== 1)
    doubt(
      `${path} is not cosmological, but states units per h, so h = ${h.value} is divided out. ` +
        `Confirm that with h: ${h.value}, or give h: 1 if its initial conditions were free of h, as tidelab's are.`,
    );
  if (h.isUnsure && units.source !== "user")
    doubt(
      `${path} has HubbleParam = ${h.value}, but is not cosmological, so its units are taken to be free of h. ` +
        `If they are kpc/h and M☉/h, give h: ${h.value}; if not, confirm that with h: 1.`,
    );
  return h.isUnsure ? [1, PER_H] : [h.value, h.powers];
}

export class Reading {
  readonly path: string;
  readonly sections: readonly Section[];
  readonly count: number;
  readonly units: SnapshotUnits;
  /** About the units and the masses. They are held back, so that a series gives each once and a failure gives none. */
  readonly warnings: readonly Diagnostic[];
  readonly expansion: Expansion | undefined;
  /** From the stored numbers to those that are returned. */
  readonly scales: UnitScales;
  readonly time: number | undefined;

  constructor(
    caller: string,
    readonly layout: Layout,
    private readonly options: Choices,
  ) {
    this.path = layout.path;
    this.sections = select(layout, options.types);
    // A field that is missing says so here, before anything large is allocated.
    for (const { position, velocity } of this.sections)
      for (const field of [position, velocity]) if (field.fault) throw field.fault;
    this.count = countOf(this.sections);
    this.expansion = options.cosmological === false ? undefined : layout.expansion;
    const isRaw = options.units === "file";
    const { result, warnings } = collectWarnings(() => (isRaw ? this.asStored() : this.converted(caller)));
    [this.units, this.scales, this.time] = result;
    this.warnings = isRaw ? [] : warnings;
  }

  /** Stored numbers need no units, so a file that states too few of them is no fault then. */
  private asStored(): [SnapshotUnits, UnitScales, number | undefined] {
    const { path, units, time } = this.layout;
    const hints = !units.stated?.velocity && units.G ? { ...units, stated: {} } : units;
    return [settleUnits(path, hints, {}), OUR_UNITS, time];
  }

  private converted(caller: string): [SnapshotUnits, UnitScales, number | undefined] {
    const { layout, options, expansion } = this,
      { path, time, format } = layout;
    const units = settleUnits(path, layout.units, checkUnits(caller, options.units));
    const [h, powers] = settleH(layout, options, units);
    const { scaleFactor = 1, powers: aPowers } = expansion ?? {};
    if (!(scaleFactor > 0))
      throw new Error(
        `${path} is cosmological, but lacks the scale factor, so it cannot be converted. Read it with units: "file".`,
      );
    if (!(h > 0))
      throw new Error(
        `${path} ${expansion ? "is cosmological" : "has units per h"}, but its header lacks h. Give h or the run's parameterFile, or read it with units: "file".`,
      );
    layout.doubts?.forEach(doubt);
    // A table's units of length and velocity are seldom those of a code, so they do not settle its unit of time.
    if (time && !layout.units.stated?.time && units.source === "file" && ["text", "arrow"].includes(format))
      doubt(
        `${path} states no unit for its time of ${time}, so the unit is taken as length / velocity, or ${brief(units.time)} Gyr. State it in the file, as in "time [Gyr]".`,
      );
    if (options.particleMass !== undefined && this.sections.every(({ mass }) => mass !== undefined))
      doubt(`${path} has masses of its own, so the particleMass option gives way.`);
    const timeUnit = layout.units.stated?.time ?? units.time * h ** (powers.length - powers.velocity);
    return [
      h === 1 ? units : { ...units, h },
      scalesOf((name) => (units[name] * scaleFactor ** (aPowers?.[name] ?? 0)) / h ** -powers[name]),
      expansion?.age({ timeUnit, h, isAssumed: units.source === "convention" }) ?? (time && time * timeUnit),
    ];
  }

  /** Completes "… has no masses." */
  get howToGiveMasses(): string {
    const likely = this.layout.otherColumns?.filter((name) => /mass|^m_|weight/i.test(name)) ?? [];
    const naming = `, or if ${likely.slice(0, 5).join(" or ")} is the particles' mass, call it "mass" with columns`;
    return `Give particleMass, in M☉${likely.length > 0 ? naming : ""}.`;
  }

  get hasIds(): boolean {
    return this.options.ids !== "order" && this.sections.every(({ id }) => id);
  }

  get hasMasses(): boolean {
    return this.options.particleMass !== undefined || this.sections.every(({ mass }) => mass !== undefined);
  }

  get boxSize(): Vector | undefined {
    return this.inKpc(this.layout.boxSize);
  }

  inKpc(lengths: Vector | undefined): Vector | undefined {
    return lengths?.map((length) => length * this.scales.length) as Vector | undefined;
  }

  ids(): Ids {
    if (this.hasIds) return gatherIds(this.path, this.sections);
    // A particle's number is its place among all types, so that a selection does not change it.
    const ids = new Uint32Array(this.count);
    const chosen = new Set(this.sections);
    let [row, number] = [0, 0];
    for (const section of this.layout.sections) {
      if (chosen.has(section)) for (let i = 0; i < section.count; i++) ids[row++] = number + i;
      number += section.count;
    }
    return ids;
  }

  masses(): Float64Array {
    return gatherMasses(this.path, this.sections, this.scales.mass, this.options.particleMass ?? 1);
  }

  /** Empty columns, as precise as the file's. */
  allocate(count: number = this.count): PhaseSpace {
    return phaseSpaceOf<Floats>((_, index) => {
      const isWide = this.sections.some((section) => section[index < 3 ? "position" : "velocity"].isWide);
      return new (isWide ? Float64Array : Float32Array)(count);
    });
  }

  /** Fills the columns, each row at its place if there are `places`. */
  readInto({ x, y, z, vx, vy, vz }: PhaseSpace, origin?: Vector, places?: Int32Array): void {
    const { path, sections, scales } = this;
    gatherVectors(path, sections, "position", { columns: [x, y, z], scale: scales.length, origin, places });
    gatherVectors(path, sections, "velocity", { columns: [vx, vy, vz], scale: scales.velocity, places });
  }
}

export const BY_ORDER =
  'If the particles keep their order from file to file, number them by it, with ids: "order".';
