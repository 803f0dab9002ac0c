export { reconstructionChart } from "./chart.js";
export type { ReconstructionChartOptions } from "./chart.js";
export type { ReconstructOptions } from "./options.js";
export { reconstruct } from "./reconstruct.js";
export type { Reconstruction } from "./result.js";
export type { Band } from "./bands.js";
export type { ReconstructionFlag } from "./flags.js";
