// AGAMA's potentials: each section is a type or another file, which may then be scaled, rotated, tilted and moved.

import { brief, show } from "../../base/options.js";
import { G, GYR_PER_KPC_PER_KMS } from "../../base/units.js";
import { pointOn } from "../../physics/potentials/companion-paths.js";
import { multipoleOfPotential } from "../../physics/potentials/harmonics/from-potential.js";
import type { MultipoleTerm } from "../../physics/potentials/harmonics/term.js";
import { hostField } from "../../physics/potentials/host-field.js";
import { rises } from "../../physics/potentials/poisson/density-table.js";
import {
  AGE_OF_UNIVERSE,
  type CentredTerm,
  type HostTerm,
  isCentred,
  isStatic,
} from "../../physics/potentials/terms.js";
import { curveOf, type History, historyOf, multipoleFromRows } from "./agama-tables.js";
import { TYPES } from "./agama-types.js";
import { turnedBy } from "./formulae.js";
import { numberIn, potentialSections, type Section } from "./ini.js";
import { builtAt, faultIn, type TextFile, type TextFiles } from "./text-files.js";

/** These only say how finely AGAMA is to solve a density. */
const GRID_KEYS = [
  "lmax",
  "mmax",
  "gridSizeR",
  "gridSizez",
  "rmin",
  "rmax",
  "zmin",
  "zmax",
  "fixOrder",
  "symmetry",
];
/** km/s. If no part that is given by its mass reaches this, the file's masses are not in M☉. */
const LEAST_SPEED = 2;

const SUPPORTED = [...Object.keys(TYPES), "Multipole", "Evolving", "UniformAcceleration"];

/** A constant lasts for all time. */
const lasting = (history: History): History =>
  history.times.length > 1
    ? history
    : {
        times: [-AGE_OF_UNIVERSE, AGE_OF_UNIVERSE],
        values: history.values.map(([value]) => [value, value]),
        rates: history.rates.map(() => [0, 0]),
      };

function staticMultipole(
  section: Section,
  terms: readonly HostTerm[],
  highest?: { l: number; m: number },
): MultipoleTerm {
  if (terms.length === 1 && terms[0].kind === "multipole" && !highest) return terms[0];
  if (!terms.every(isStatic))
    throw faultIn(
      section.place,
      "each of its files must be static and centred. Give center or rotation in this section instead.",
    );
  const field = hostField(terms);
  return builtAt(section.place, () =>
    multipoleOfPotential((x, y, z) => field.potential([x, y, z], 0), 5, { highest }),
  );
}

class AgamaReader {
  /** The first and the last time of each table that changes. */
  readonly ends: number[] = [];
  /** About the highest circular speed of the parts that have a mass, in km/s. */
  fastest: number | undefined;

  constructor(
    private readonly files: TextFiles,
    private readonly massUnit: number,
    private readonly today: number,
  ) {}

  async termsIn(file: TextFile): Promise<HostTerm[]> {
    const terms: HostTerm[] = [];
    for (const section of potentialSections(file)) {
      terms.push(...(await this.modified(section, await this.shapeOf(section))));
      section.finish();
    }
    return terms;
  }

  private async history(section: Section, key: string, count: number): Promise<History | undefined> {
    const history = await historyOf(section, key, count, this.files, this.today);
    if (key !== "rotation" && history && history.times.length > 1)
      this.ends.push(history.times[0], history.times.at(-1) as number);
    return history;
  }

  private async shapeOf(section: Section): Promise<HostTerm[]> {
    const type = section.text("type"),
      lower = type?.toLowerCase();
    if (type === undefined) {
      const path = section.text("file");
      if (path) return this.termsIn(await this.files.beside(section.file, path));
      throw faultIn(section.place, "it needs a type or a file.");
    }
    if (lower === "evolving") return this.evolving(section);
    if (lower === "uniformacceleration") {
      const history = await this.history(section, "file", 3);
      if (!history) throw faultIn(section.place, "UniformAcceleration needs a file.");
      // The file has what everything feels, which is the opposite of the centre's acceleration.
      return [{ kind: "reflex", acceleration: [0, 1, 2].map((axis) => curveOf(lasting(history), axis, -1)) }];
    }
    for (const key of GRID_KEYS) section.has(key);
    if (lower !== "multipole") return this.byParameters(section, type);
    if (section.rows) return [multipoleFromRows(section, section.rows)];
    const density = section.text("density");
    if (density === undefined)
      throw faultIn(
        section.place,
        "a Multipole needs Coefficients or a density. For one of particles, let AGAMA export it first.",
      );
    const l = section.number("lmax", 6);
    return [
      staticMultipole(section, this.byParameters(section, density), { l, m: section.number("mmax", l) }),
    ];
  }

  private byParameters(section: Section, type: string): CentredTerm[] {
    const name = Object.keys(TYPES).find((known) => known.toLowerCase() === type.toLowerCase());
    if (!name)
      throw faultIn(
        section.place,
        `AGAMA's type ${show(type)} is not supported. These are: ${SUPPORTED.join(", ")}. ` +
          "Let AGAMA export it as a Multipole, or give its density to potentialFromDensity.",
      );
    if (section.number("mass", 1) === 0) {
      for (const key of ["scaleRadius", "scaleHeight"]) section.has(key);
      return [];
    }
    const weigh = (key: string): number => {
      const value =
        this.massUnit * (name === "MiyamotoNagai" ? section.number(key, 1) : section.positive(key, 1));
      const radius = section.number("scaleRadius", 1) || 1,
        power = { densityNorm: 2, surfaceDensity: 1 }[key] ?? -1;
      this.fastest = Math.max(this.fastest ?? 0, Math.sqrt(G * Math.abs(value) * radius ** power));
      return value;
    };
    return builtAt(section.place, () => TYPES[name](section, weigh));
  }

  private async evolving(section: Section): Promise<CentredTerm[]> {
    const rows = (section.rows ?? []).map((row) => row.split(/\s+/));
    const times = rows.map(([time]) => (numberIn(section.place, time) - this.today) * GYR_PER_KPC_PER_KMS);
    if (rows.length === 0 || !rises(times) || rows.some((row) => row.length < 2))
      throw faultIn(
        section.place,
        'Evolving needs the line "Timestamps", and then rows of a time and a file, with rising times.',
      );
    const linear = section.text("interpLinear") ?? "false";
    if (!/^(t|true|y|yes|1|f|false|n|no|0)$/i.test(linear))
      throw faultIn(section.place, "interpLinear must be true or false.");
    const frames: MultipoleTerm[] = [];
    for (const [, path] of rows)
      frames.push(staticMultipole(section, await this.termsIn(await this.files.beside(section.file, path))));
    if (frames.length === 1) return frames;
    this.ends.push(times[0], times[times.length - 1]);
    return [{ kind: "evolving", times, frames, isStepwise: /^[fn0]/i.test(linear) }];
  }

  /** In AGAMA's order. */
  private async modified(section: Section, given: HostTerm[]): Promise<HostTerm[]> {
    const scale = await this.history(section, "scale", 2),
      rotation = await this.history(section, "rotation", 1),
      orientation = await this.history(section, "orientation", 3),
      centre = await this.history(section, "center", 3);
    if (given.length === 0 || !(scale || rotation || orientation || centre)) return given;
    if (!given.every(isCentred))
      throw faultIn(
        section.place,
        "what has its own center or acceleration cannot be scaled, turned or moved again.",
      );
    let terms: CentredTerm[] = given;
    if (scale) {
      const [mass, size] = [0, 1].map((k) => curveOf(lasting(scale), k));
      if (scale.values[0].some((factor) => factor < 0) || scale.values[1].some((factor) => factor <= 0))
        throw faultIn(section.place, "scale must give a mass of 0 or more, and a size above 0.");
      terms = [
        { kind: "growing", terms, span: [mass.knots[0], mass.knots[mass.knots.length - 1]], mass, size },
      ];
    }
    if (rotation?.times.length === 1) terms = turnedBy(terms, [0, 0, 1], rotation.values[0][0]);
    else if (rotation)
      terms = [
        {
          kind: "turned",
          terms,
          axis: [0, 0, 1],
          angle: curveOf(rotation, 0, 180 / Math.PI),
          patternSpeed: 0,
        },
      ];
    if (orientation) {
      if (orientation.times.length > 1)
        throw faultIn(section.place, "orientation must be three Euler angles.");
      const [alpha, beta, gamma] = orientation.values.flat();
      terms = turnedBy(turnedBy(turnedBy(terms, [0, 0, 1], gamma), [1, 0, 0], beta), [0, 0, 1], alpha);
    }
    if (!centre || centre.values.flat().every((length) => length === 0)) return terms;
    const { times, values, rates } = lasting(centre),
      track = { times, points: times.map((_, k) => [...values, ...rates].map((own) => own[k])) };
    const name = section.title.replace(/^potential\s*/i, "").replace(/^lmc$/i, "LMC") || "companion";
    return [{ kind: "companion", name, terms, track, ...pointOn(track, 0) }];
  }
}

/** AGAMA holds an evolving potential's first and last shape for ever. Here they last as long as anything else in the file does. */
function heldUntil<Term extends HostTerm>(term: Term, first: number, last: number): Term {
  if ("terms" in term) return { ...term, terms: term.terms.map((own) => heldUntil(own, first, last)) };
  if (term.kind !== "evolving") return term;
  const { times, frames } = term,
    [before, after] = [first < times[0] ? [first] : [], last > times[times.length - 1] ? [last] : []];
  return {
    ...term,
    times: [...before, ...times, ...after],
    frames: [...before.map(() => frames[0]), ...frames, ...after.map(() => frames[frames.length - 1])],
  };
}

export async function readAgama(
  file: TextFile,
  files: TextFiles,
  { massUnit, today }: { massUnit?: number; today?: number },
): Promise<HostTerm[]> {
  const reader = new AgamaReader(files, massUnit ?? 1, today ?? 0),
    read = await reader.termsIn(file);
  if (read.length === 0) throw faultIn(file.name, "it holds no mass.");
  if (massUnit === undefined && (reader.fastest ?? Infinity) < LEAST_SPEED)
    throw faultIn(
      file.name,
      `its masses are too small for a galaxy if they are in M☉. If it has G = 1, with kpc and km/s, give { massUnit: ${Math.round(1 / G)} }. If they are in M☉, give { massUnit: 1 }.`,
    );
  if (reader.ends.length === 0) return read;
  const [first, last] = [Math.min(...reader.ends), Math.max(...reader.ends)],
    terms = read.map((term) => heldUntil(term, first, last));
  if (hostField(terms).limit(0).reason || (today === undefined && first >= 0)) {
    const [from, to] = [first, last].map((time) => brief(time / GYR_PER_KPC_PER_KMS + (today ?? 0)));
    throw faultIn(
      file.name,
      `its times run from ${from} to ${to}, and each of its tables must reach today. Say which time that is, as in { today: ${to} }.`,
    );
  }
  return terms;
}
