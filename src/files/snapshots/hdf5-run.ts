// What an HDF5 snapshot's attributes say of the run: units, cosmology, the box, and where the host was.

import type { Dataset, File, Group } from "h5wasm/node";
import type { Vector } from "../../base/particles.js";
import { ageInHubbleTimes } from "./cosmology.js";
import { describeGadgetRun, type Setting, statedUnits, withParameters } from "./gadget-run.js";
import type { Layout, OpenOptions } from "./layout.js";
import { type Conversions, gadgetParameters } from "./side-files.js";
import { TIPSY_POWERS, tipsyUnits } from "./tipsy-run.js";
import { constantIn, fromCgs, GADGET_UNITS, scalesOf, type UnitScales, unitsWithConstant } from "./units.js";

type Run = Omit<Layout, "path" | "format" | "time" | "sections">;

/** The names that each quantity's dataset goes by. */
export const DATASETS: Record<keyof UnitScales, string[]> = {
  length: ["Coordinates"],
  velocity: ["Velocities", "Velocity"],
  mass: ["Masses", "Mass", "DynamicalMasses"],
};

/** The attributes of a file's groups and datasets, by path. What is absent is empty. */
export class Attributes {
  private readonly known = new Map<string, Group["attrs"]>();

  constructor(private readonly file: File) {}

  exists(path: string): boolean {
    const parts = path.split("/");
    return parts.every((part, depth) => {
      const parent = depth === 0 ? this.file : (this.file.get(parts.slice(0, depth).join("/")) as Group);
      return parent?.keys?.().includes(part);
    });
  }

  of(path: string): Group["attrs"] {
    if (!this.known.has(path))
      this.known.set(path, this.exists(path) ? (this.file.get(path) as Group | Dataset).attrs : {});
    return this.known.get(path) as Group["attrs"];
  }

  text(path: string, name: string): string | undefined {
    return this.of(path)[name]?.json_value?.toString();
  }

  /** The first of `names` that any of `paths` has, as a list. SWIFT keeps its parameters as text, such as "[0, 0, 0]". */
  list(paths: string[], ...names: string[]): number[] {
    const found = paths.flatMap((path) => names.flatMap((name) => this.of(path)[name] ?? []))[0];
    const value = found?.json_value ?? [];
    return (typeof value === "string" ? value.replace(/[[\]]/g, "").split(",") : [value].flat()).map(Number);
  }

  setting(...paths: string[]): Setting {
    return (...names) =>
      this.list(paths, ...names)
        .slice(0, 1)
        .find(Number.isFinite);
  }
}

const vectorOf = (valueAt: (axis: number) => number): Vector => [valueAt(0), valueAt(1), valueAt(2)];

/** Gadget-4 and Arepo, EAGLE's Gadget-3, and SWIFT each have names of their own for the same three attributes. */
function conversionsOf(attributes: Attributes, types: readonly number[]): Conversions {
  return scalesOf((quantity) => {
    const setting = attributes.setting(
      ...types.flatMap((type) => DATASETS[quantity].map((name) => `PartType${type}/${name}`)),
    );
    const cgs = setting(
      "to_cgs",
      "CGSConversionFactor",
      "Conversion factor to CGS (not including cosmological corrections)",
    );
    const worth = fromCgs({ [quantity]: cgs })[quantity],
      aPower = setting("a_scaling", "aexp-scale-exponent", "a-scale exponent"),
      hPower = setting("h_scaling", "h-scale-exponent", "h-scale exponent");
    if (!worth || aPower === undefined || hPower === undefined) return undefined;
    return { worth, aPower: setting("Value stored as physical") ? 0 : aPower, hPower };
  });
}

function headerBox(attributes: Attributes): Vector | undefined {
  const [width, depth = width, height = width] = attributes.list(["Header"], "BoxSize");
  return width > 0 ? [width, depth, height] : undefined;
}

/** SWIFT's values are free of h, its velocities are peculiar ones, and its time is the age. */
function swiftRun(attributes: Attributes, datasets: Conversions): Run {
  const setting = attributes.setting("Units", "Header", "Cosmology");
  const stated = statedUnits(setting, datasets);
  // Parameters and constants are in the run's internal units, which a snapshot need not share.
  const internal = {
    ...stated,
    ...(attributes.exists("InternalCodeUnits") && statedUnits(attributes.setting("InternalCodeUnits"), {})),
  } as UnitScales;
  const toSnapshot = internal.length / (stated.length as number) || 1;
  const G =
    ((attributes.setting("PhysicalConstants/InternalUnits")("newton_G") ?? NaN) *
      constantIn(stated as UnitScales)) /
    constantIn(internal);

  const boxSize = headerBox(attributes);
  const potential = Object.keys(attributes.of("Parameters")).find((name) => /Potential:position$/.test(name));
  const position = potential ? attributes.list(["Parameters"], potential) : [];
  const isAbsolute =
    potential && attributes.setting("Parameters")(potential.replace(/position$/, "useabspos"));
  const shift = attributes.list(["Header"], "Shift");
  const time = setting("Time") ?? NaN;
  return {
    units:
      G > 0 ? unitsWithConstant(stated, G, "Gadget") : { stated, convention: GADGET_UNITS, owner: "Gadget" },
    h: "included",
    expansion: setting("Cosmological run")
      ? {
          scaleFactor: setting("Scale-factor") ?? NaN,
          powers: scalesOf((name) => datasets[name]?.aPower ?? Number(name === "length")),
          age: ({ timeUnit, isAssumed }) => (isAssumed ? NaN : time * timeUnit),
        }
      : undefined,
    boxSize,
    hostPosition:
      position.length === 3 && position.every(Number.isFinite)
        ? vectorOf((k) => position[k] * toSnapshot + (isAbsolute ? 0 : (boxSize?.[k] ?? 0) / 2))
        : undefined,
    shift: shift.length === 3 ? vectorOf((k) => shift[k] * toSnapshot) : undefined,
  };
}

/** pkdgrav3 keeps the conventions of Tipsy files. Without units of its own it leaves SecUnit at 1. */
function pkdgravRun(attributes: Attributes): Run {
  const setting = attributes.setting("Units", "Header", "Cosmology");
  const scaleFactor = 1 / (1 + (setting("Redshift") ?? NaN));
  const densities = { matter: setting("Omega0") ?? 0, lambda: setting("OmegaLambda") ?? 0 };
  const age = ageInHubbleTimes(scaleFactor, densities) / (setting("Hubble0") || NaN);
  return {
    units: tipsyUnits(
      setting("SecUnit") === 1 ? {} : { length: setting("KpcUnit"), mass: setting("MsolUnit") },
    ),
    h: "included",
    expansion: setting("Cosmological run")
      ? {
          scaleFactor,
          powers: TIPSY_POWERS,
          age: ({ timeUnit, isAssumed }) => (isAssumed ? NaN : age * timeUnit),
        }
      : undefined,
    // The header's BoxSize is in Mpc/h, but the box is the unit of length.
    boxSize: setting("Cosmological run") ? [1, 1, 1] : undefined,
    isBoxCentred: true,
  };
}

/**
 * Gadget-4 and Arepo list their build options in Config. Gadget-4 has a box only with PERIODIC, whatever its BoxSize,
 * and both put their static potentials in the middle of the box, or at the origin if there is none.
 */
function geometryOf(attributes: Attributes): Pick<Layout, "boxSize" | "hostPosition"> {
  const config = attributes.of("Config"),
    option = attributes.setting("Config");
  const isGadget4 = attributes.exists("Config") && "Hubble" in attributes.of("Parameters");
  const stretch = (axis: string): number =>
    (option(`LONG_${axis}`) || 1) / 2 ** (option(`LONG_${axis}_BITS`) ?? 0);
  const box = isGadget4 && !("PERIODIC" in config) ? undefined : headerBox(attributes);
  const boxSize = box && vectorOf((k) => box[k] * stretch("XYZ"[k]));
  const hasHost = (isGadget4 ? ["EXTERNALGRAVITY"] : ["STATICNFW", "STATICHQ", "STATICISO"]).some(
    (name) => name in config,
  );
  return { boxSize, hostPosition: hasHost ? vectorOf((k) => (boxSize?.[k] ?? 0) / 2) : undefined };
}

/** `types` are those that have particles in this file. */
export function describeHdf5Run(
  path: string,
  attributes: Attributes,
  types: readonly number[],
  { files, parameterFile }: OpenOptions,
): Run {
  if ("PKDGRAV version" in attributes.of("Header")) return pkdgravRun(attributes);
  const datasets = conversionsOf(attributes, types);
  if ("Cosmological run" in attributes.of("Cosmology")) return swiftRun(attributes, datasets);
  const note = attributes.text("Header", "Tidelab");
  const isComplete = note !== undefined || "UnitLength_in_cm" in attributes.of("Parameters");
  const file = isComplete ? undefined : gadgetParameters(files, path, parameterFile);
  const setting = withParameters(attributes.setting("Units", "Header", "Parameters"), file);
  return {
    ...describeGadgetRun(setting, datasets),
    ...geometryOf(attributes),
    note,
    parameterFile: file?.path,
    initialConditions: attributes.text("Parameters", "InitCondFile") ?? file?.values.get("InitCondFile"),
  };
}
