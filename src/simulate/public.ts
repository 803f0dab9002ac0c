export { particleModel, type ParticleModelOptions } from "./exchange/given-particles.js";
export {
  type ImportedSatellite,
  type ImportOptions,
  type ImportReport,
  importSatellite,
} from "./exchange/import-satellite.js";
export type { OriginSource } from "./exchange/foreign-origin.js";
export { writeSnapshot, type WriteSnapshotOptions } from "./exchange/write-snapshot.js";

export { mockCatalogue } from "./mocks/mock-catalogue.js";
export type { MockCatalogueOptions, MockErrors } from "./mocks/mock-catalogue.js";

export type { ControlRunOptions, EvolveOptions, SatelliteOptions } from "./runs/options.js";
export type { RunSettings } from "./stepping/solver.js";

export type { Component, RotationCurveOptions, ShapeOptions } from "./satellite/component.js";
export type { Populations, PropertyProfileOptions } from "./satellite/populations.js";
export type { Response } from "./satellite/response.js";
export { Satellite } from "./satellite/satellite.js";
export { type MemberPortions, Merger, type MergerOptions } from "./satellite/merger.js";
export { standardModel, type StandardModelOptions } from "./satellite/standard.js";
export { land } from "./landing/land.js";
export type { LandOptions } from "./landing/land.js";

export type { SurveyTableOptions } from "./surveys/table.js";
export type { Submission } from "./executor/slurm.js";
export type { SlurmOptions } from "./executor/slurm-script.js";
export {
  type SubmitOptions,
  Survey,
  type SurveyDescription,
  type SurveyRunOptions,
} from "./surveys/survey.js";
