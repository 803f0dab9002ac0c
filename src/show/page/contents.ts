// The data in a page.

import type { Centre } from "../../measure/centre/centre.js";
import type { Nodes } from "../../measure/response/nodes.js";
import type { RunSummary } from "../../measure/timeline.js";
import type { Values } from "../../physics/portions/portion.js";
import type { Overview } from "../charts/overview.js";
import type { ExploredRun } from "../explorer/explored-run.js";
import type { SceneOptions } from "../explorer/scene.js";
import type { CarriedPortion } from "./carried-portion.js";
import type { PackedMatrix, PackedParticles } from "./packing.js";

/** Survives JSON. */
export interface PageContents extends Pick<ExploredRun, "host" | "lookbackTime" | "hasHost"> {
  readonly run: Omit<RunSummary, "centre">;
  /** For each of the run's times. */
  readonly centres: readonly Centre[];
  /** Of the run. `particles` holds only those that the view draws. */
  readonly particleCount: number;
  /** The times on the slider, and the one that the page opens at. */
  readonly times: readonly number[];
  readonly time: number;
  readonly overview: Overview;
  /** What the charts call the portion's component. */
  readonly label: string;
  readonly portion: CarriedPortion;
  readonly presets: Readonly<Record<string, Values>>;
  /** Where the view looks from at first. */
  readonly look: Pick<SceneOptions, "view" | "lineOfSight">;
  readonly particles: PackedParticles;
  readonly nodes: Nodes;
  readonly matrices: Readonly<Record<string, PackedMatrix>>;
}
