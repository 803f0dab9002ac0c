export type { Model } from "./model.js";
export { constantAnisotropy, osipkovMerritt } from "./anisotropy.js";
export type { Anisotropy, ConstantAnisotropyOptions, OsipkovMerrittOptions } from "./anisotropy.js";
export { portionFromDensity } from "./from-density.js";
export type { FromDensityOptions } from "./from-density.js";
export type { PhasePointOptions } from "./smooth-model.js";
export { doublePowerLaw, hernquist, nfw, plummer, sphere } from "./spheres.js";
export type {
  DoublePowerLawOptions,
  HernquistOptions,
  NfwOptions,
  PlummerOptions,
  SphereOptions,
} from "./spheres.js";
export type { SphericalModel } from "./spherical-model.js";
