export type { Model } from "./model.js";
export { constantAnisotropy, osipkovMerritt } from "./spheres/anisotropy.js";
export type { Anisotropy, ConstantAnisotropyOptions, OsipkovMerrittOptions } from "./spheres/anisotropy.js";
export { portionFromDensity } from "./stars/from-density.js";
export type { FromDensityOptions } from "./stars/from-density.js";
export type { PhasePointOptions } from "./smooth-model.js";
export { doublePowerLaw, hernquist, nfw, plummer, sphere } from "./spheres/spheres.js";
export type {
  DoublePowerLawOptions,
  HernquistOptions,
  NfwOptions,
  PlummerOptions,
  SphereOptions,
} from "./spheres/spheres.js";
export type { VirialNfwOptions } from "./spheres/virial.js";
export type { SphericalModel } from "./spheres/spherical-model.js";
export type { AxisymmetricModel } from "./flattened/axisymmetric-model.js";
export type {
  AxisymmetricIntegrals,
  DistributionFunction,
  PotentialFacts,
} from "./flattened/distribution.js";
export { flattenedHernquist, flattenedKing } from "./flattened/flattened.js";
export type {
  FlattenedHernquistOptions,
  FlattenedKingOptions,
  FlattenedOptions,
} from "./flattened/flattened.js";
export type { IterationOptions } from "./flattened/iterate.js";
export type { MemberOptions } from "./composite/members.js";
export type { ParticleModel } from "./particles/particle-model.js";
export { selfConsistentModel } from "./flattened/self-consistent.js";
export type { SelfConsistentOptions } from "./flattened/self-consistent.js";
export type { StandardModel } from "./composite/standard-model.js";
export { effectivePotential } from "./effective-potential.js";
export type { EffectivePotential, EffectivePotentialOptions, LagrangePoint } from "./effective-potential.js";
