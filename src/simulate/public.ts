export type { OriginSource } from "./exchange/foreign-origin.js";
export { particleModel, type ParticleModelOptions } from "./exchange/given-particles.js";
export {
  importSatellite,
  type ImportedSatellite,
  type ImportOptions,
  type ImportReport,
} from "./exchange/import-satellite.js";
export { writeSnapshot, type WriteSnapshotOptions } from "./exchange/write-snapshot.js";
export type { SlurmOptions } from "./executor/slurm-script.js";
export type { Submission } from "./executor/slurm.js";
export { potentialFromRun, type PotentialFromRunOptions } from "./satellite/as-host.js";
export { responsiveMilkyWay, type ResponsiveMilkyWayOptions } from "./satellite/responsive-milky-way.js";
export { land, type LandOptions } from "./landing/land.js";
export { mockCatalogue, type MockCatalogueOptions, type MockErrors } from "./mocks/mock-catalogue.js";
export type { ComponentFactorOptions } from "./satellite/factors.js";
export type { ControlRunOptions, EvolveOptions, SatelliteOptions } from "./runs/options.js";
export type { Component, RotationCurveOptions, ShapeOptions } from "./satellite/component.js";
export { Merger, type MemberPortions, type MergerOptions } from "./satellite/merger.js";
export {
  type BodyObservation,
  observe,
  type ObserveOptions,
  type ObserveTailsOptions,
  type TailObservation,
  type TailStretch,
} from "./satellite/observe.js";
export type { Populations, PropertyProfileOptions } from "./satellite/populations.js";
export type { Response } from "./satellite/response.js";
export { Satellite } from "./satellite/satellite.js";
export { standardModel, type StandardModelOptions } from "./satellite/standard.js";
export type { RunSettings } from "./stepping/solver.js";
export {
  Survey,
  type SubmitOptions,
  type SurveyDescription,
  type SurveyRunOptions,
} from "./surveys/survey.js";
export type { SurveyTableOptions } from "./surveys/table.js";
