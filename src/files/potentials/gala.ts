// gala's YAML: a class with its parameters and their units, or a list of such components.

import { show } from "../../base/options.js";
import { isMapping, type Mapping } from "../../base/records.js";
import { parseUnit, sizeIn, type Unit } from "../../base/unit-grammar.js";
import { G } from "../../base/units.js";
import { parseYaml, YamlError } from "../../base/yaml.js";
import { multipoleOfPotential } from "../../physics/potentials/harmonics/from-potential.js";
import {
  cutoffPowerLawPotential,
  hernquistPotential,
  miyamotoNagaiPotential,
  nfwPotential,
} from "../../physics/potentials/hosts.js";
import type { CentredTerm } from "../../physics/potentials/terms.js";
import {
  isochroneTerms,
  logarithmicTerms,
  longMuraliTerms,
  plummerTerms,
  termsOf,
  turnedBy,
} from "./formulae.js";
import { builtAt, faultIn, type TextFile } from "./text-files.js";

type OurUnit = "Msun" | "kpc" | "km/s" | "rad" | "";
type Parameter = (name: string, unit: OurUnit, byDefault?: number) => number;

/**
 * The masses and then the scale lengths of three Miyamoto–Nagai discs that make an exponential one, as quartics in
 * b / R_d. This is the fit of Smith et al. (2015) whose density is nowhere negative.
 */
const THREE_DISCS = [
  [0.0036, -0.033, 0.1117, -0.1335, 0.1749],
  [-0.0131, 0.109, -0.3035, 0.2921, -5.7976],
  [-0.0048, 0.0454, -0.1425, 0.1012, 6.712],
  [-0.0158, 0.0993, -0.207, -0.7089, 0.6445],
  [-0.0319, 0.1514, -0.1279, -0.9325, 2.6836],
  [-0.0326, 0.1816, -0.2943, -0.6329, 2.3193],
];
/** b / R_d as a cubic in h_z / R_d, for a disc that falls as sech² with height. */
const THICKNESS = [-0.033, 0.262, 0.659, 0];

const polynomial = (factors: number[], x: number): number =>
  factors.reduce((sum, factor) => sum * x + factor);

const CLASSES: Readonly<Record<string, (get: Parameter) => CentredTerm[]>> = {
  KeplerPotential: (get) => plummerTerms(get("m", "Msun"), 0),
  PlummerPotential: (get) => plummerTerms(get("m", "Msun"), get("b", "kpc")),
  IsochronePotential: (get) => isochroneTerms(get("m", "Msun"), get("b", "kpc")),
  HernquistPotential: (get) =>
    termsOf(hernquistPotential({ mass: get("m", "Msun"), scaleRadius: get("c", "kpc") })),
  PowerLawCutoffPotential: (get) =>
    termsOf(
      cutoffPowerLawPotential({
        mass: get("m", "Msun"),
        slope: get("alpha", ""),
        cutoffRadius: get("r_c", "kpc"),
      }),
    ),
  MiyamotoNagaiPotential: (get) =>
    termsOf(
      miyamotoNagaiPotential({
        mass: get("m", "Msun"),
        scaleLength: get("a", "kpc"),
        scaleHeight: get("b", "kpc"),
      }),
    ),
  MN3ExponentialDiskPotential(get) {
    const [mass, length] = [get("m", "Msun"), get("h_R", "kpc")],
      thickness = polynomial(THICKNESS, get("h_z", "kpc") / length);
    const parts = THREE_DISCS.map((factors) => polynomial(factors, thickness));
    return [0, 1, 2].flatMap((k) =>
      termsOf(
        miyamotoNagaiPotential({
          mass: parts[k] * mass,
          scaleLength: parts[k + 3] * length,
          scaleHeight: thickness * length,
        }),
      ),
    );
  },
  // gala flattens the potential, and not the density.
  NFWPotential(get) {
    const [mass, radius] = [get("m", "Msun"), get("r_s", "kpc")],
      [a, b, c] = ["a", "b", "c"].map((axis) => get(axis, "", 1));
    const sphere = termsOf(nfwPotential({ characteristicMass: mass, scaleRadius: radius }));
    if (a === 1 && b === 1 && c === 1) return sphere;
    function potential(x: number, y: number, z: number): number {
      const m = Math.sqrt((x / a) ** 2 + (y / b) ** 2 + (z / c) ** 2);
      return (-G * mass * Math.log1p(m / radius)) / m;
    }
    return [multipoleOfPotential(potential, radius)];
  },
  LogarithmicPotential: (get) =>
    turnedBy(
      logarithmicTerms(get("v_c", "km/s"), get("r_h", "kpc"), [
        get("q1", "", 1),
        get("q2", "", 1),
        get("q3", "", 1),
      ]),
      [0, 0, 1],
      get("phi", "rad", 0),
    ),
  LongMuraliBarPotential: (get) =>
    turnedBy(
      longMuraliTerms(get("m", "Msun"), get("a", "kpc"), get("b", "kpc"), get("c", "kpc")),
      [0, 0, 1],
      get("alpha", "rad", 0),
    ),
};

/** What a bare number is in, as gala takes it. */
function unitIn(system: Mapping, unit: OurUnit): unknown {
  if (unit === "km/s")
    return system.length && system.time && `${String(system.length)} / ${String(system.time)}`;
  return unit === "" ? "" : system[{ Msun: "mass", kpc: "length", rad: "angle" }[unit]];
}

function componentTerms(component: unknown, file: string): CentredTerm[] {
  const {
    class: type,
    name,
    components,
    parameters,
    units,
  } = isMapping(component) ? component : ({} as Mapping);
  if (Array.isArray(components)) return components.flatMap((part) => componentTerms(part, file));
  const place = name === undefined ? file : `${file}, component ${show(name)}`;
  if (typeof type !== "string" || !Object.hasOwn(CLASSES, type))
    throw faultIn(
      place,
      `gala's ${show(type)} is not supported. These are: ${Object.keys(CLASSES).join(", ")}. For another, give its density to potentialFromDensity.`,
    );
  const given = isMapping(parameters) ? parameters : {},
    unused = new Set(Object.keys(given));
  const get: Parameter = (key, unit, byDefault) => {
    for (const used of [key, `${key}_unit`]) unused.delete(used);
    if (given[key] === undefined && byDefault !== undefined) return byDefault;
    const value = given[key];
    if (!Number.isFinite(value)) throw faultIn(place, `${key} must be a number, but is ${show(value)}.`);
    const written = given[`${key}_unit`] ?? unitIn(isMapping(units) ? units : {}, unit);
    if (written === undefined)
      throw faultIn(place, `${key} has no unit. Build the potential with units=galactic, and save it again.`);
    const parsed = parseUnit(String(written)),
      factor = unit === "" ? Number(written === "") : parsed && sizeIn(parsed, parseUnit(unit) as Unit);
    if (!factor)
      throw faultIn(
        place,
        `${key} is in ${show(written)}, which cannot be turned into ${unit || "a plain number"}.`,
      );
    return (value as number) * factor;
  };
  const terms = builtAt(place, () => CLASSES[type](get));
  if (unused.size > 0) throw faultIn(place, `${type} has no parameter ${show([...unused][0])}.`);
  return terms;
}

export async function readGala({ name, text }: TextFile): Promise<CentredTerm[]> {
  const document = await parseYaml(text, { isStrict: true }).catch((cause: unknown) => {
    throw cause instanceof YamlError
      ? faultIn(`${name}, line ${cause.line}`, `${cause.message}.`, cause)
      : cause;
  });
  const terms = componentTerms(document.toJS(), name);
  if (terms.length === 0) throw faultIn(name, "it has no components.");
  return terms;
}
