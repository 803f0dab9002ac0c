export {
  cutoffPowerLawPotential,
  hernquistPotential,
  johnston95,
  logarithmicPotential,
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
export type { Potential } from "./potential.js";
export { potentialFromDensity } from "./from-density.js";
export type { PotentialFromDensityOptions } from "./from-density.js";
