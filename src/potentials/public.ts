export {
  cutoffPowerLawPotential,
  hernquistPotential,
  johnston95,
  logarithmicPotential,
  mcMillan17,
  miyamotoNagaiPotential,
  mwPotential2014,
  nfwPotential,
} from "./hosts.js";
export type {
  CutoffPowerLawOptions,
  HernquistPotentialOptions,
  LogarithmicOptions,
  MiyamotoNagaiOptions,
  NfwPotentialOptions,
} from "./hosts.js";
export { orbit } from "./orbit.js";
export type { Apsis, Orbit, OrbitOptions } from "./orbit.js";
export { potentialFromDensity } from "./from-density.js";
export type { PotentialFromDensityOptions } from "./from-density.js";
export type { CompanionPoint, HostTimeOptions, Potential } from "./potential.js";
export { growing, withCompanion } from "./changing-hosts.js";
export type { CompanionOptions, GrowingOptions, GrowthFactor } from "./changing-hosts.js";
export type { BodyFrictionOptions, FrictionOptions } from "./friction.js";
