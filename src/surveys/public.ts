export type { SurveyTableOptions } from "./measure-run.js";
export type { Submission } from "./slurm.js";
export type { SlurmOptions } from "./slurm-script.js";
export { type SubmitOptions, Survey, type SurveyDescription, type SurveyRunOptions } from "./survey.js";
export type { ParticleModel } from "../models/particle-model.js";
export { particleModel, type ParticleModelOptions } from "../satellite/given-particles.js";
export {
  type ImportedSatellite,
  type ImportOptions,
  type ImportReport,
  importSatellite,
} from "../satellite/import-satellite.js";
export { writeSnapshot, type WriteSnapshotOptions } from "../satellite/write-snapshot.js";
