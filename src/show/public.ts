import "./display/attach.js";

export type { Axis } from "./charts/axes.js";
export { contourChart } from "./charts/contours.js";
export type { ContourChartOptions } from "./charts/contours.js";
export { lineChart } from "./charts/lines.js";
export type { ChartOptions, Curve, Curves, LineChartOptions } from "./charts/lines.js";
export { mapChart } from "./charts/map.js";
export type { MapChartOptions } from "./charts/map.js";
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
} from "./charts/profiles.js";
export type { PortionChartOptions } from "./charts/profiles.js";
export { chartToPng, chartToSvg, saveChart } from "./charts/render.js";
export type { PngOptions, SaveChartOptions } from "./charts/render.js";
export { scatterChart } from "./charts/scatter.js";
export type { ScatterChartOptions } from "./charts/scatter.js";
export { chartGrid } from "./charts/spec.js";
export type { ChartSpec, GridOptions } from "./charts/spec.js";
export { tidalTrackChart } from "./charts/tidal-track.js";
export type { PlaneOptions } from "./charts/plane.js";
export { cornerChart } from "./charts/inference/corner.js";
export type { CornerChartOptions } from "./charts/inference/corner.js";
export { fitChart } from "./charts/inference/fit.js";
export type { FitChartOptions } from "./charts/inference/fit.js";
export { reconstructionChart } from "./charts/inference/reconstruction.js";
export type { ReconstructionChartOptions } from "./charts/inference/reconstruction.js";
export { streamMapChart } from "./charts/streams/map.js";
export type { StreamMapChartOptions } from "./charts/streams/map.js";
export { streamTrackChart } from "./charts/streams/track.js";
export type { StreamTrackChartOptions } from "./charts/streams/track.js";

export { saveLaboratory, savePage } from "./page/save.js";
export type { LaboratoryOptions, PageOptions } from "./page/save.js";

export { referenceComparison } from "./reference/comparison.js";
export { referenceExperiment } from "./reference/experiment.js";
export type { ReferenceExperiment, ReferenceSize } from "./reference/experiment.js";
export { referenceFigures } from "./reference/figures.js";
export { referenceRun } from "./reference/stored.js";

export { display } from "./display/display.js";
export { explore } from "./explorer/explorer.js";
export type { Explorer } from "./explorer/explorer.js";
export type { ExploreOptions } from "./explorer/options.js";
export { interact } from "./widgets/interact.js";
export type { ControlDeclaration, Interaction, InteractOptions, ValuesOf } from "./widgets/interact.js";
export { HBox, Tabs, VBox } from "./widgets/boxes.js";
export { Chart } from "./widgets/chart.js";
export type { ChartData } from "./widgets/chart.js";
export { Button, Dropdown, Toggle } from "./widgets/choices.js";
export type { ButtonOptions, DropdownOptions, ToggleOptions } from "./widgets/choices.js";
export { Label, ProgressBar } from "./widgets/indicators.js";
export type { ProgressBarOptions } from "./widgets/indicators.js";
export { LogSlider, Play, Slider } from "./widgets/sliders.js";
export type { LogSliderOptions, PlayOptions, Range, SliderOptions } from "./widgets/sliders.js";
export { link } from "./widgets/widget.js";
export type { Control, ControlOptions, Widget } from "./widgets/widget.js";
export type { Camera } from "./view/camera.js";
export type { SaveViewOptions } from "./view/save.js";
