// What the laboratory needs to know of anything that it can run.

import type { PhasePoint } from "../../../base/particles.js";
import type { Portion } from "../../../physics/portions/portion.js";
import type { EvolveOptions, SatelliteOptions } from "../../../simulate/runs/options.js";
import type { Member, Outcome } from "../../../infer/reconstruct/full-runs.js";
import type { Camera } from "../../view/camera.js";
import type { Setting, State } from "../fragment.js";
import { Code, type Language, Program } from "./program.js";

export const PARTICLES = 20_000;
export const SNAPSHOTS = { snapshotEvery: 0.25, gravity: "expansion" } as const;

/** By their words in the address. */
export const HOSTS = { lmc: "Milky Way and LMC", alone: "Milky Way alone" } as const;
export type HostWord = keyof typeof HOSTS;

export const hostIn = ({ host }: State): HostWord => (host === "alone" ? host : "lmc");

/** The start and the settings of a run that has landed. */
export interface Landed extends PhasePoint {
  /** Gyr. It is near the atlas's. */
  readonly lookbackTime: number;
  readonly timeStep: number;
  /** Whether the host's friction, which the run leaves out, would change the orbit. */
  readonly needsFriction: boolean;
}

/** A `Member` in few digits, with what scripts/laboratory-presets.js has found for it. */
export interface Progenitor extends Omit<Member, "today" | "maxCircularSpeed" | "pericentre" | "chiSquared"> {
  /** The radius that the light particles resolve, in kpc. */
  readonly resolve: number;
  readonly landed: Readonly<Record<HostWord, Landed>>;
}

export interface Made {
  readonly satellite: SatelliteOptions;
  readonly evolve: EvolveOptions;
  /** Stars of a given density, which belong to this model alone. */
  readonly stars?: Portion;
}

export interface Setup {
  /** As the address holds them. They fix the run. */
  readonly values: State;
  /** What the address may hold for this kind of run. */
  readonly settings: readonly Setting[];
  /** For the legend of pins. */
  readonly name: string;
  /** Gyr */
  readonly until: number;
  /** The real dwarf that the run should end as, if there is one. */
  readonly dwarf?: string;
  /** What the atlas finds for the same progenitor. */
  readonly expected?: Outcome;
  /** Says how the run starts. */
  readonly note?: string;
  make(): Made;
  /** Defines the satellite, and gives the code of `stars` for it. */
  write(program: Program, stars: Portion): { satellite: Code; portion: Code };
}

/** Another galaxy has other controls, other stars and another size. */
export const isOtherGalaxy = (a: Setup, b: Setup): boolean =>
  a.dwarf !== b.dwarf || a.expected !== b.expected;

/** A cell that repeats what is on show. */
export function notebookCode(
  language: Language,
  setup: Setup,
  stars: Portion,
  time: number,
  view: Camera,
): string {
  const program = new Program(language),
    { satellite, portion } = setup.write(program, stars);
  program.wait(program.method(satellite, "evolve", { ...setup.make().evolve }));
  const shown = {
    portion: program.define("stars", portion),
    time,
    view: program.define("view", new Code(program.value(view))),
  };
  program.define("explorer", program.call("explore", satellite, shown));
  return String(program);
}
