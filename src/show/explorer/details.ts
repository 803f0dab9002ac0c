// The charts below an explorer's first screen. They follow a moving slider at its pauses, and so cost it little.

import type { Component } from "../../simulate/satellite/component.js";
import type { Satellite } from "../../simulate/satellite/satellite.js";
import { curveRows } from "../charts/lines.js";
import { liveChart } from "../charts/live.js";
import { mapChart } from "../charts/map.js";
import { HBox } from "../widgets/boxes.js";
import { Chart } from "../widgets/chart.js";
import { annotated } from "./annotations.js";
import { Deferred } from "./deferred.js";
import type { ExploreOptions } from "./options.js";
import { portionAxes, type PortionAxes, portionCurve } from "./portion-curve.js";
import { quietly } from "./quietly.js";
import type { Scene } from "./scene.js";

export class Details extends HBox {
  readonly portion: Chart;
  readonly drawing = new Deferred(() => quietly(() => this.draw()));
  private readonly axes: PortionAxes;
  private mapped: Chart | undefined;

  constructor(
    private readonly satellite: Satellite,
    private readonly scene: Scene<Component>,
    private readonly options: ExploreOptions,
  ) {
    super();
    this.axes = portionAxes(satellite.history);
    const labels = Object.keys(scene.declaration);
    this.portion = new Chart(
      annotated(liveChart({ title: "Portion function", ...this.axes, labels, legend: "top-left" })),
    );
    const others = satellite.history.feelsTides ? [scene.plots.charts.dispersion] : [];
    this.styled("charts").children = [this.portion, ...others];
  }

  /** The stars' surface density, as a chart with axes. The view stands in its place, so it is drawn only on request. */
  get map(): Chart {
    const { painted, clock, plots } = this.scene;
    const { radius, lineOfSight } = plots.overview;
    const { mapWidth = 20 * radius, zoomWidth = radius } = this.options;
    const [map, inset] = [mapWidth, zoomWidth].map((width, k) =>
      quietly(() =>
        (painted?.stars ?? this.satellite.total).surfaceDensityMap({
          time: clock.time,
          lineOfSight,
          width,
          pixels: k ? 24 : 64,
        }),
      ),
    );
    const spec = mapChart(map, { title: "Stars", inset });
    if (this.mapped) this.mapped.spec = spec;
    return (this.mapped ??= new Chart(spec));
  }

  private draw(): void {
    const { painted, plots, reading } = this.scene;
    if (!painted || !reading) return;
    const curves = Object.entries(painted.populations).map(([label, stars]) =>
      portionCurve(label, stars, this.axes),
    );
    plots.fill(this.portion, curveRows(curves, this.axes.x, this.axes.y));
    if (!this.scene.main.includes("dispersion")) plots.draw("dispersion", reading);
    if (this.mapped) void this.map;
  }
}
