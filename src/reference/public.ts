export { referenceComparison } from "./comparison.js";
export { referenceExperiment } from "./experiment.js";
export type { ReferenceExperiment, ReferenceSize } from "./experiment.js";
export { referenceFigures } from "./figures.js";
export { referenceRun } from "./stored.js";
