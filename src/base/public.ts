export type { PhasePoint, Vector } from "./particles.js";
export type { JobOptions, Progress } from "./progress.js";
export type { SnapshotTime, TimeOptions } from "./snapshot-time.js";
export type { FileSource } from "./sources.js";
export { version } from "./version.js";
export { G, GYR_PER_KPC_PER_KMS } from "./units.js";
export { collectWarnings } from "./warnings.js";
export type { Collected, CollectOptions, Diagnostic, WarningCode } from "./warnings.js";
export { UnphysicalError } from "./errors.js";
