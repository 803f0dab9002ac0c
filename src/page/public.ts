export { referenceRun } from "./reference-run.js";
