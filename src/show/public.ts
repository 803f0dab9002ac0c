import "./display/attach.js";

export type { Axis } from "./charts/axes.js";
export { contourChart, type ContourChartOptions } from "./charts/contours.js";
export { cornerChart, type CornerChartOptions } from "./charts/inference/corner.js";
export { fitChart, type FitChartOptions } from "./charts/inference/fit.js";
export { reconstructionChart, type ReconstructionChartOptions } from "./charts/inference/reconstruction.js";
export {
  lineChart,
  type ChartOptions,
  type Curve,
  type Curves,
  type LineChartOptions,
} from "./charts/lines.js";
export { mapChart, type MapChartOptions } from "./charts/map.js";
export type { PlaneOptions } from "./charts/plane.js";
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
  type PortionChartOptions,
} from "./charts/profiles.js";
export {
  chartToPng,
  chartToSvg,
  saveChart,
  type PngOptions,
  type SaveChartOptions,
} from "./charts/render.js";
export { scatterChart, type ScatterChartOptions } from "./charts/scatter.js";
export { chartGrid, type ChartSpec, type GridOptions } from "./charts/spec.js";
export { streamMapChart, type StreamMapChartOptions } from "./charts/streams/map.js";
export { streamTrackChart, type StreamTrackChartOptions } from "./charts/streams/track.js";
export { tidalTrackChart } from "./charts/tidal-track.js";
export { display } from "./display/display.js";
export { explore, type Explorer } from "./explorer/explorer.js";
export type { ExploreOptions } from "./explorer/options.js";
export type { ReconstructionExplorer } from "./explorer/reconstruction.js";
export { saveLaboratory, savePage, type LaboratoryOptions, type PageOptions } from "./page/save.js";
export { referenceComparison } from "./reference/comparison.js";
export { referenceExperiment, type ReferenceExperiment, type ReferenceSize } from "./reference/experiment.js";
export { referenceFigures } from "./reference/figures.js";
export { referenceRun } from "./reference/stored.js";
export type { Camera } from "./view/camera.js";
export type { SaveViewOptions } from "./view/save.js";
export { HBox, Tabs, VBox } from "./widgets/boxes.js";
export { Chart, type ChartData } from "./widgets/chart.js";
export {
  Button,
  Dropdown,
  Toggle,
  type ButtonOptions,
  type DropdownOptions,
  type ToggleOptions,
} from "./widgets/choices.js";
export { Label, ProgressBar, type ProgressBarOptions } from "./widgets/indicators.js";
export {
  interact,
  type ControlDeclaration,
  type Interaction,
  type InteractOptions,
  type ValuesOf,
} from "./widgets/interact.js";
export {
  LogSlider,
  Play,
  Slider,
  type LogSliderOptions,
  type PlayOptions,
  type Range,
  type SliderOptions,
} from "./widgets/sliders.js";
export { link, type Control, type ControlOptions, type Widget } from "./widgets/widget.js";
export { writeMap, type WriteMapOptions } from "./write-map.js";
