// The JupyterLab extension: it tells the widget manager where to find the chart.

import { IJupyterWidgetRegistry } from "@jupyter-widgets/base";
import { CHART_MODULE } from "../../src/interact/widgets/columns.js";
import { moveSlider } from "./keys.js";
import { STYLE } from "./style.js";

export default {
  id: "tidelab:chart",
  description: "Live Vega-Lite charts for the tidelab kernel",
  autoStart: true,
  requires: [IJupyterWidgetRegistry],
  activate(_: unknown, registry: IJupyterWidgetRegistry): void {
    document.head.append(Object.assign(document.createElement("style"), { textContent: STYLE }));
    window.addEventListener("keydown", moveSlider, { capture: true });
    // Vega is large, and loads only for a notebook that has a chart.
    registry.registerWidget({ ...CHART_MODULE, exports: () => import("./chart.js") });
  },
};
