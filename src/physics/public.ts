export { dwarf } from "./dwarfs/dwarf.js";
export type { DrawOrbitsOptions, Dwarf, SkyErrors, SuggestOptions } from "./dwarfs/dwarf.js";
export type { DwarfOptions } from "./dwarfs/figures.js";
export type { DwarfModel } from "./dwarfs/halo.js";
export { dwarfTable } from "./dwarfs/table.js";

export { selfGravity } from "./gravity/self-gravity.js";
export type { SelfGravityOptions } from "./gravity/self-gravity.js";

export type { Model } from "./models/model.js";
export { constantAnisotropy, osipkovMerritt } from "./models/spheres/anisotropy.js";
export type {
  Anisotropy,
  ConstantAnisotropyOptions,
  OsipkovMerrittOptions,
} from "./models/spheres/anisotropy.js";
export { portionFromDensity } from "./models/stars/from-density.js";
export type { FromDensityOptions } from "./models/stars/from-density.js";
export type { PhasePointOptions } from "./models/smooth-model.js";
export { doublePowerLaw, hernquist, nfw, plummer, sphere } from "./models/spheres/spheres.js";
export type {
  DoublePowerLawOptions,
  HernquistOptions,
  NfwOptions,
  PlummerOptions,
  SphereOptions,
} from "./models/spheres/spheres.js";
export type { VirialNfwOptions } from "./models/spheres/virial.js";
export type { SphericalModel } from "./models/spheres/spherical-model.js";
export type { AxisymmetricModel } from "./models/flattened/axisymmetric-model.js";
export type {
  AxisymmetricIntegrals,
  DistributionFunction,
  PotentialFacts,
} from "./models/flattened/distribution.js";
export { flattenedHernquist, flattenedKing } from "./models/flattened/flattened.js";
export type {
  FlattenedHernquistOptions,
  FlattenedKingOptions,
  FlattenedOptions,
} from "./models/flattened/flattened.js";
export type { IterationOptions } from "./models/flattened/iterate.js";
export type { MemberOptions } from "./models/composite/members.js";
export type { ParticleModel } from "./models/particles/particle-model.js";
export { selfConsistentModel } from "./models/flattened/self-consistent.js";
export type { SelfConsistentOptions } from "./models/flattened/self-consistent.js";
export type { StandardModel } from "./models/composite/standard-model.js";
export { effectivePotential } from "./models/effective-potential.js";
export type {
  EffectivePotential,
  EffectivePotentialOptions,
  LagrangePoint,
} from "./models/effective-potential.js";

export { ofIntegral } from "./portions/combine.js";
export { declarePortion } from "./portions/declare.js";
export type { ParameterDeclaration, PortionDeclaration } from "./portions/declare.js";
export { interpolatePortions } from "./portions/interpolate.js";
export { AmplitudeError } from "./portions/limits.js";
export { SharesError } from "./portions/populations.js";
export type {
  Population,
  PopulationOptions,
  PopulationsDeclaration,
  Property,
} from "./portions/populations.js";
export type { Integrals, Parameter, Portion, PortionFunction } from "./portions/portion.js";
export { compactStars, extendedStars, schechter } from "./portions/schechter.js";
export type { SchechterOptions } from "./portions/schechter.js";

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
export type {
  CutoffPowerLawOptions,
  HernquistPotentialOptions,
  LogarithmicOptions,
  MiyamotoNagaiOptions,
  NfwPotentialOptions,
} from "./potentials/field.js";
export { orbit } from "./potentials/orbit.js";
export type { Apsis, Orbit, OrbitOptions } from "./potentials/orbit.js";
export { potentialFromDensity } from "./potentials/from-density.js";
export type { PotentialFromDensityOptions } from "./potentials/from-density.js";
export type { CompanionPoint, HostTimeOptions, Potential } from "./potentials/potential.js";
export { growing, withCompanion } from "./potentials/changing-hosts.js";
export type { CompanionOptions, GrowingOptions, GrowthFactor } from "./potentials/changing-hosts.js";
export type { BodyFrictionOptions, FrictionOptions } from "./potentials/friction.js";

export { fromSky, toSky } from "./sky/coordinates.js";
export type { SkyCoordinates } from "./sky/coordinates.js";
export type { SunOptions, TimedPoint, Tolerance } from "./potentials/points.js";
export { milkyWayWithLmc } from "./sky/lmc.js";
export type { MilkyWayWithLmcOptions } from "./sky/lmc.js";
export { arrivalOffset, rewind } from "./sky/rewind.js";
export type { ArrivalOffset, ArrivalOptions, RewindOptions, Start } from "./sky/rewind.js";
