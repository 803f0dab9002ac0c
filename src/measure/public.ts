export { inEquilibrium, type EquilibriumComponent, type RadiiOptions } from "./equilibrium/equilibrium.js";
export type { FactorOptions } from "./j-factor.js";
export type { SurfaceDensityMap } from "./map.js";
export type {
  MapOptions,
  MassHistoryOptions,
  MassRadiusOptions,
  ProfileOptions,
  ProjectedProfileOptions,
  TailOptions,
} from "./options.js";
export type { Tail, Tails } from "./projected.js";
export type { LineOfSight } from "./projection.js";
export type { Shape } from "./shape.js";
