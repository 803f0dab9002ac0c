// A component that has a run's response matrices, but none of its particles.

import { extent } from "../../base/numerics/grids.js";
import type { Measurement, Sums } from "../../measure/binning.js";
import { Measured } from "../../measure/measured.js";
import { isAccurate, respond, type ResponseMatrix } from "../../measure/response/matrix.js";
import {
  complementShares,
  constantShares,
  fineValues,
  type Nodes,
  type NodeShares,
  sharesAtNodes,
} from "../../measure/response/nodes.js";
import type { RunSummary } from "../../measure/timeline.js";
import { evaluateAlong } from "../../physics/portions/evaluate.js";
import { checkAmplitude, sharesOf } from "../../physics/portions/limits.js";
import type { Portion } from "../../physics/portions/portion.js";
import type { Stars } from "../explorer/explored-run.js";

export interface StoredResponse {
  readonly run: RunSummary;
  readonly nodes: Nodes;
  matrix(measurement: Measurement<unknown>, time: number): ResponseMatrix;
}

/** A key's numbers are rounded, because their last bits differ between JavaScript engines. */
export function matrixName({ key }: Measurement<unknown>, time: number): string {
  return `${time} ${key.replace(/\d+\.\d{8,}/g, (digits) => Number(digits).toPrecision(7))}`;
}

/** Throws, with the reason, if the nodes cannot hold the portion. */
export function placeOnNodes(portion: Portion, { nodes, run }: StoredResponse): NodeShares {
  checkAmplitude(portion, run.deepestEnergy);
  const placed = sharesAtNodes(portion, nodes);
  if (placed) return placed;
  const values = fineValues(nodes);
  if (!evaluateAlong(portion, nodes.integral, values))
    throw new RangeError(
      `It reads more than "${nodes.integral}", and a page holds one integral. Explore it in a notebook.`,
    );
  const [lowest, highest] = extent(sharesOf(portion, { [nodes.integral]: values }, values.length));
  if (lowest === highest) return constantShares(lowest, nodes);
  throw new RangeError(
    "It has a step, or as good as one, which only the particles can resolve. Make it smoother, or explore it in a notebook.",
  );
}

export class StoredComponent extends Measured implements Stars {
  readonly run: RunSummary;
  /** Becomes true once a result may be further than the response's 0.5% from the direct sum. */
  isRough = false;
  private readonly wholeMass: number = 0;

  constructor(
    private readonly response: StoredResponse,
    readonly portion: Portion,
    private readonly atNodes: NodeShares,
    readonly warning?: string,
  ) {
    super();
    this.run = response.run;
    this.wholeMass = this.mass;
  }

  complement(): StoredComponent {
    return new StoredComponent(this.response, this.portion.complement(), complementShares(this.atNodes));
  }

  sums(measurement: Measurement<unknown>, time: number): Sums {
    const matrix = this.response.matrix(measurement, time);
    const sums = respond(matrix, this.atNodes.shares);
    this.isRough ||= !measurement.mayBeRough && !isAccurate(matrix, this.atNodes, sums, this.wholeMass);
    return sums;
  }
}
