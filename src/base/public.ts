export { UnphysicalError } from "./errors.js";
export type { PhasePoint, Vector } from "./particles.js";
export type { JobOptions, Progress } from "./progress.js";
export type { SnapshotTime, TimeOptions } from "./snapshot-time.js";
export type { FileSource } from "./sources.js";
export { G, GYR_PER_KPC_PER_KMS } from "./units.js";
export { version } from "./version.js";
export {
  collectWarnings,
  type Collected,
  type CollectOptions,
  type Diagnostic,
  type WarningCode,
} from "./warnings.js";
