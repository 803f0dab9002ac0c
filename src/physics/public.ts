export {
  dwarf,
  type DrawOrbitsOptions,
  type Dwarf,
  type SkyErrors,
  type SuggestOptions,
} from "./dwarfs/dwarf.js";
export type { DwarfOptions } from "./dwarfs/figures.js";
export type { DwarfModel } from "./dwarfs/halo.js";
export { dwarfTable } from "./dwarfs/table.js";
export { selfGravity, type SelfGravityOptions } from "./gravity/self-gravity.js";
export type { MemberOptions } from "./models/composite/members.js";
export type { StandardModel } from "./models/composite/standard-model.js";
export {
  effectivePotential,
  type EffectivePotential,
  type EffectivePotentialOptions,
  type LagrangePoint,
} from "./models/effective-potential.js";
export type { AxisymmetricModel } from "./models/flattened/axisymmetric-model.js";
export type {
  AxisymmetricIntegrals,
  DistributionFunction,
  PotentialFacts,
} from "./models/flattened/distribution.js";
export {
  flattenedHernquist,
  flattenedKing,
  type FlattenedHernquistOptions,
  type FlattenedKingOptions,
  type FlattenedOptions,
} from "./models/flattened/flattened.js";
export type { IterationOptions } from "./models/flattened/iterate.js";
export { selfConsistentModel, type SelfConsistentOptions } from "./models/flattened/self-consistent.js";
export type { Model } from "./models/model.js";
export type { ParticleModel } from "./models/particles/particle-model.js";
export type { PhasePointOptions } from "./models/smooth-model.js";
export {
  constantAnisotropy,
  osipkovMerritt,
  type Anisotropy,
  type ConstantAnisotropyOptions,
  type OsipkovMerrittOptions,
} from "./models/spheres/anisotropy.js";
export {
  doublePowerLaw,
  hernquist,
  nfw,
  plummer,
  sphere,
  type DoublePowerLawOptions,
  type HernquistOptions,
  type NfwOptions,
  type PlummerOptions,
  type SphereOptions,
} from "./models/spheres/spheres.js";
export { king, type KingOptions } from "./models/spheres/king.js";
export type { SphericalModel } from "./models/spheres/spherical-model.js";
export type { VirialNfwOptions } from "./models/spheres/virial.js";
export { portionFromDensity, type FromDensityOptions } from "./models/stars/from-density.js";
export { ofIntegral } from "./portions/combine.js";
export { declarePortion, type ParameterDeclaration, type PortionDeclaration } from "./portions/declare.js";
export { interpolatePortions } from "./portions/interpolate.js";
export { AmplitudeError } from "./portions/limits.js";
export {
  SharesError,
  type Population,
  type PopulationOptions,
  type PopulationsDeclaration,
  type Property,
} from "./portions/populations.js";
export type { Integrals, Parameter, Portion, PortionFunction } from "./portions/portion.js";
export { compactStars, extendedStars, schechter, type SchechterOptions } from "./portions/schechter.js";
export {
  growing,
  withCompanion,
  type CompanionOptions,
  type GrowingOptions,
  type GrowthFactor,
} from "./potentials/changing-hosts.js";
export type {
  CutoffPowerLawOptions,
  HernquistPotentialOptions,
  LogarithmicOptions,
  MiyamotoNagaiOptions,
  NfwPotentialOptions,
} from "./potentials/field.js";
export type { BodyFrictionOptions, FrictionOptions } from "./potentials/friction.js";
export { potentialFromDensity, type PotentialFromDensityOptions } from "./potentials/from-density.js";
export {
  cutoffPowerLawPotential,
  hernquistPotential,
  johnston95,
  logarithmicPotential,
  mcMillan17,
  miyamotoNagaiPotential,
  mwPotential2014,
  nfwPotential,
} from "./potentials/hosts.js";
export { orbit, type Apsis, type Orbit, type OrbitOptions } from "./potentials/orbit.js";
export type { SunOptions, TimedPoint, Tolerance } from "./potentials/points.js";
export type { CompanionPoint, HostTimeOptions, Potential } from "./potentials/potential.js";
export { fromSky, toSky, type SkyCoordinates } from "./sky/coordinates.js";
export { milkyWayWithLmc, type MilkyWayWithLmcOptions } from "./sky/lmc.js";
export {
  arrivalOffset,
  rewind,
  type ArrivalOffset,
  type ArrivalOptions,
  type RewindOptions,
  type Start,
} from "./sky/rewind.js";
export { rotating, tilted, type RotatingOptions, type TiltedOptions } from "./potentials/turned-hosts.js";
