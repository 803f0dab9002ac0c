export type { Axis } from "./axes.js";
export { contourChart } from "./contours.js";
export type { ContourChartOptions } from "./contours.js";
export { lineChart } from "./lines.js";
export type { ChartOptions, Curve, Curves, LineChartOptions } from "./lines.js";
export { mapChart } from "./map.js";
export type { MapChartOptions } from "./map.js";
export {
  anisotropyChart,
  densityChart,
  dispersionChart,
  enclosedMassChart,
  kinematicChart,
  massHistoryChart,
  portionChart,
  surfaceDensityChart,
  tailChart,
} from "./profiles.js";
export type { PortionChartOptions } from "./profiles.js";
export { chartToPng, chartToSvg, saveChart } from "./render.js";
export type { PngOptions, SaveChartOptions } from "./render.js";
export { scatterChart } from "./scatter.js";
export type { ScatterChartOptions } from "./scatter.js";
export { chartGrid } from "./spec.js";
export type { ChartSpec, GridOptions } from "./spec.js";
export { tidalTrackChart } from "./tidal-track.js";
export type { PlaneOptions } from "./plane.js";
