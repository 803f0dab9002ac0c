export { compareWithObservations } from "./compare.js";
export type { ByDataSet, CompareOptions, Comparison } from "./compare.js";
export { fit } from "./fit.js";
export type { FitFlag } from "./flags.js";
export { observedDensity, observedDispersion } from "./observations.js";
export type { Observations, ObservedProfileOptions } from "./observations.js";
export type { FitOptions } from "./options.js";
export type { FitResult } from "./result.js";
