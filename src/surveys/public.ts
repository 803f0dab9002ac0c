export type { SurveyTableOptions } from "./measure-run.js";
export type { Submission } from "./slurm.js";
export type { SlurmOptions } from "./slurm-script.js";
export { type SubmitOptions, Survey, type SurveyDescription, type SurveyRunOptions } from "./survey.js";
