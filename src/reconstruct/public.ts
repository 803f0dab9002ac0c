export { reconstructionChart } from "./chart.js";
export type { ReconstructionChartOptions } from "./chart.js";
export type { ReconstructOptions } from "./options.js";
export { reconstruct } from "./reconstruct.js";
export type { Band, Reconstruction, ReconstructionFlag } from "./result.js";
