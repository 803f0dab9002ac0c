// The mean velocity along a slit through the centre. In a ring the two sides of a rotating galaxy cancel; here they do not.

import type { ColumnTable } from "arquero";
import { tableWithUnits } from "../base/column-units.js";
import { column } from "../base/numerics/grids.js";
import { emptyBinning, keyOf, type Measurement } from "./binning.js";
import type { Projection } from "./projection.js";
import { velocityColumns } from "./statistics.js";

export interface Slit {
  readonly length: number;
  readonly width: number;
  /** Degrees, from the horizontal axis towards the vertical one. */
  readonly angle: number;
  readonly bins: number;
}

export function rotationCurve(projection: Projection, slit: Slit): Measurement<ColumnTable> {
  const { length, width, angle, bins: count } = slit;
  const cos = Math.cos((angle * Math.PI) / 180),
    sin = Math.sin((angle * Math.PI) / 180);
  return {
    key: keyOf("slit", projection.key, length, width, angle, count),
    classify(frame) {
      const { binCount, bins } = emptyBinning(frame, count, 0);
      const { horizontal, vertical, velocity } = projection.project(frame.phaseSpace, frame.centre);
      for (let i = 0; i < bins.length; i++) {
        const bin = Math.floor(count * ((cos * horizontal[i] + sin * vertical[i]) / length + 0.5));
        if (bin >= 0 && bin < count && Math.abs(cos * vertical[i] - sin * horizontal[i]) < width / 2)
          bins[i] = bin;
      }
      return {
        binCount,
        bins,
        values: [velocity, velocity.map((value) => value * value)],
        needsSquaredMoments: true,
      };
    },
    finish(sums) {
      const { meanVelocity, meanVelocityError, ...dispersions } = velocityColumns(sums);
      return tableWithUnits({
        offset: column(count, (bin) => length * ((bin + 0.5) / count - 0.5)),
        meanVelocity,
        meanVelocityError,
        ...dispersions,
      });
    },
  };
}
