export { referenceRun } from "./reference-run.js";
export { savePage } from "./save.js";
export type { PageOptions } from "./save.js";
