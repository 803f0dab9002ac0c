// What a run of Gadget, Arepo or Gizmo says of its units and its cosmology: in a snapshot's header, on its
// datasets, or in its parameters.

import { GYR_PER_KPC_PER_KMS } from "../../base/units.js";
import { ageInHubbleTimes } from "./cosmology.js";
import { type Expansion, type Layout, type LittleH, PER_H } from "./layout.js";
import type { Conversions, ParameterFile } from "./side-files.js";
import { fromCgs, GADGET_UNITS, scalesOf, type UnitScales, unitsWithConstant } from "./units.js";

/** The value of the first of `names` that the run states. */
export type Setting = (...names: string[]) => number | undefined;

export type RunFacts = Pick<Layout, "units" | "h" | "expansion" | "mayBeCosmological">;

/** Gadget stores comoving lengths, and peculiar velocities over √a. */
const A_POWERS: UnitScales = { length: 1, mass: 0, velocity: 0.5 };

/** Adds a parameter file to what the snapshot itself states. */
export function withParameters(own: Setting, file: ParameterFile | undefined): Setting {
  return (...names) =>
    own(...names) ?? names.map((name) => parseFloat(file?.values.get(name) ?? "")).find(Number.isFinite);
}

/** Gizmo's header divides the run's units by h, in cosmological runs and others alike. */
function gizmoUnits(setting: Setting): Partial<UnitScales> | undefined {
  const [length, mass, velocity] = ["Length", "Mass", "Velocity"].map((name) =>
    setting(`Unit${name}_In_CGS`),
  );
  if (!length || !mass) return undefined;
  const h = setting("HubbleParam") || 1;
  const plain = fromCgs({ length, mass, velocity }),
    timesH = fromCgs({ length: length * h, mass: mass * h });
  const isRound = (value = NaN): boolean => Number.isInteger(Math.log10(value));
  const meant = (name: "length" | "mass"): number | undefined =>
    isRound(timesH[name]) ? (timesH[name] as number) / h : plain[name];
  return { ...plain, length: meant("length"), mass: meant("mass") };
}

function runUnits(setting: Setting): Partial<UnitScales> {
  const length = setting("Unit length in cgs (U_L)", "UnitLength_in_cm", "UnitLength_in_centimeters");
  return fromCgs({
    length,
    mass: setting("Unit mass in cgs (U_M)", "UnitMass_in_g", "UnitMass_in_grams"),
    velocity:
      setting("UnitVelocity_in_cm_per_s", "UnitVelocity_in_centimeterspersecond") ??
      (length ?? NaN) / (setting("Unit time in cgs (U_t)") ?? NaN),
  });
}

/** A dataset's own unit comes before that of the run. */
export function statedUnits(setting: Setting, datasets: Conversions): Partial<UnitScales> {
  const ofRun = gizmoUnits(setting) ?? runUnits(setting);
  return scalesOf((name) => datasets[name]?.worth ?? ofRun[name]);
}

function littleH(setting: Setting, datasets: Conversions, isComoving: boolean): LittleH | undefined {
  const value = setting("HubbleParam", "Hubble_Param_Little_h") || NaN;
  if (!datasets.length && gizmoUnits(setting)) return "included";
  if (!datasets.length) {
    if (isComoving) return { value, powers: PER_H };
    return value > 0 && value !== 1 ? { value, powers: PER_H, isUnsure: true } : undefined;
  }
  // A run that is not cosmological has no use for h, and may set it to 0.
  if (!isComoving && setting("HubbleParam") === 0) return undefined;
  // Masses in the header's table have no attributes. They go as lengths do, or else G would depend on h.
  const { hPower } = datasets.length;
  const powers = scalesOf((name) => datasets[name]?.hPower ?? (name === "mass" ? hPower : 0));
  return Object.values(powers).some(Boolean) ? { value, powers } : undefined;
}

function expansionOf(setting: Setting, datasets: Conversions): Expansion {
  const scaleFactor = setting("ExpansionFactor", "Time") ?? NaN;
  const hubbleTimes = ageInHubbleTimes(scaleFactor, {
    matter: setting("Omega0", "Omega_Matter") ?? 0,
    radiation: setting("Omega_Radiation"),
    lambda: 0,
    darkEnergy: setting("OmegaLambda", "Omega_Lambda"),
    w: setting("DarkEnergyConstantW"),
  });
  // Read now, since the file is closed by the time that the age is asked for.
  const [ownH, hubble] = [setting("HubbleParam", "Hubble_Param_Little_h"), setting("Hubble")];
  const age: Expansion["age"] = ({ timeUnit, h }) => {
    const stated = ownH || h;
    // Gadget-4 may set h to 1, and give H₀ in its own units as Hubble. It then insists on 35 to 140 km/s/Mpc.
    const ofRun = stated === 1 && hubble ? (10 * hubble * GYR_PER_KPC_PER_KMS) / timeUnit : undefined;
    if (ofRun !== undefined && !(ofRun > 0.349 && ofRun < 1.401)) return NaN;
    return (hubbleTimes * 10 * GYR_PER_KPC_PER_KMS) / (ofRun ?? stated);
  };
  return { scaleFactor, powers: scalesOf((name) => datasets[name]?.aPower ?? A_POWERS[name]), age };
}

export function describeGadgetRun(setting: Setting, datasets: Conversions = {}): RunFacts {
  const G = setting(
    "GravityConstantInternal",
    "GravityConstant_inCodeUnits",
    "Gravitational_Constant_In_Code_Inits",
  );
  const stated = statedUnits(setting, datasets);
  const units = G
    ? unitsWithConstant(stated, G, "Gadget")
    : { stated, convention: GADGET_UNITS, owner: "Gadget" };

  // In a comoving run the header's time is 1/(1 + z). Other runs leave z at 0, so at a time of 1 it takes more to tell.
  const [time, redshift = 0, box = 0] = [
    setting("ExpansionFactor", "Time"),
    setting("Redshift"),
    setting("BoxSize"),
  ];
  const matter = setting("Omega0", "Omega_Matter");
  const fits = Math.abs((time ?? 0) * (1 + redshift) - 1) < 1e-3;
  const flag = setting("ComovingIntegrationOn", "Cosmological_Simulation_On");
  const isComoving = Boolean(flag ?? (fits && (redshift !== 0 || (matter && box > 0))));
  return {
    units,
    h: littleH(setting, datasets, isComoving),
    expansion: isComoving ? expansionOf(setting, datasets) : undefined,
    mayBeCosmological:
      !isComoving && flag === undefined && matter === undefined && !datasets.length && fits && box > 0,
  };
}
