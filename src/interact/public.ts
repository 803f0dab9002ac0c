import "./display/attach.js";

export { display } from "./display/display.js";
export { explore } from "./explorer/explorer.js";
export type { Explorer } from "./explorer/explorer.js";
export type { ExploreOptions } from "./explorer/options.js";
export { interact } from "./interact.js";
export type { ControlDeclaration, Interaction, InteractOptions, Range, ValuesOf } from "./interact.js";
export { HBox, Tabs, VBox } from "./widgets/boxes.js";
export { Chart } from "./widgets/chart.js";
export type { ChartData } from "./widgets/chart.js";
export { Button, Dropdown, Toggle } from "./widgets/choices.js";
export type { ButtonOptions, DropdownOptions, ToggleOptions } from "./widgets/choices.js";
export { Label, ProgressBar } from "./widgets/indicators.js";
export type { ProgressBarOptions } from "./widgets/indicators.js";
export { LogSlider, Play, Slider } from "./widgets/sliders.js";
export type { LogSliderOptions, PlayOptions, SliderOptions } from "./widgets/sliders.js";
export { link } from "./widgets/widget.js";
export type { Control, ControlOptions, Widget } from "./widgets/widget.js";
