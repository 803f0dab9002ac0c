// The data in a page, and the response that the browser makes of it.

import type { Overview } from "../charts/overview.js";
import type { SceneOptions } from "../explorer/scene.js";
import type { Centre } from "../../measure/centre/centre.js";
import type { ResponseMatrix } from "../../measure/response/matrix.js";
import type { Nodes } from "../../measure/response/nodes.js";
import type { RunSummary } from "../../measure/timeline.js";
import type { Values } from "../../physics/portions/portion.js";
import type { HostTerm } from "../../physics/potentials/terms.js";
import type { CarriedPortion } from "./carried-portion.js";
import { type PackedMatrix, type PackedParticles, unpackMatrix } from "./packing.js";
import { matrixName, type StoredResponse } from "./stored.js";

/** Survives JSON. */
export interface PageContents {
  readonly run: Omit<RunSummary, "centre">;
  /** For each of the run's times. */
  readonly centres: readonly Centre[];
  readonly host: readonly HostTerm[];
  /** How long before today the run starts, in Gyr. */
  readonly lookbackTime: number;
  readonly hasHost: boolean;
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

/** Each matrix is unpacked when it is first needed. */
export function responseOf({ run, centres, nodes, matrices }: PageContents): StoredResponse {
  const unpacked = new Map<string, ResponseMatrix>();
  return {
    run: { ...run, centre: (time) => centres[run.times.indexOf(time)] },
    nodes,
    matrix(measurement, time) {
      const key = `${time} ${measurement.key}`;
      let matrix = unpacked.get(key);
      if (!matrix) {
        const packed = matrices[matrixName(measurement, time)];
        if (!packed) throw new Error(`The page lacks a measurement at ${time} Gyr. Write it again.`);
        unpacked.set(key, (matrix = unpackMatrix(packed)));
      }
      return matrix;
    },
  };
}
