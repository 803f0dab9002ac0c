// What is compared: the mean of each quantity in bins of φ1, taken in the same way for the data and for a run.
//
// Both are measured from one curve through the data. So a bend within a bin does no harm, and neither does a survey
// that covers the bin unevenly.

import type { ColumnTable } from "arquero";
import { column, dotProduct, extent, linearGrid, sum } from "../../base/numerics/grids.js";
import { Spline } from "../../base/numerics/spline.js";
import { listed } from "../../base/options.js";
import { binOf } from "../../measure/shells.js";
import type { Prediction } from "../search/noisy-step.js";
import { fitLine, type LineFit } from "../streams/line-fit.js";
import type { Points } from "../streams/observed.js";
import { CALLER, QUANTITIES, type Settings } from "./options.js";

const MOST_BINS = 16;
/** Stars in a default bin, on average; and the fewest stars or effective particles that give a mean and its error. */
const [PER_BIN, FEWEST] = [30, 8];
/** In standard deviations. Clipping starts from all the points, so that it changes smoothly with them. */
const [CLIP, CLIPPINGS] = [3, 3];

type Quantity = (typeof QUANTITIES)[number];

export interface Datum {
  readonly quantity: Quantity | "width";
  readonly bin: number;
  readonly value: number;
  /** 0 for a track that has none. */
  readonly error: number;
  /** Each star's part in that error, as a unit vector over the bin's stars. */
  readonly parts?: Float64Array;
}

type Line = LineFit & { members: number[]; offset: (i: number) => number };

export class StreamBins {
  readonly data: Datum[] = [];
  /** The mean φ1 of each bin's data. */
  readonly middles: number[];
  private readonly edges: number[];
  private readonly curves = new Map<Quantity, Spline>();

  /** `widthBeside` is the progenitor's φ1, if the stream's width is to be fitted too. */
  constructor(points: Points, { members, track, edges, quantities }: Settings, widthBeside?: number) {
    const missing = quantities?.filter((name) => !points[name]) ?? [];
    if (missing.length > 0)
      throw new RangeError(
        `${CALLER}: the table has no measured ${listed(missing)}. Leave that out of quantities.`,
      );
    const { phi1 } = points,
      ones = phi1.map(() => 1);
    this.edges = edges ? Array.from(edges) : defaultEdges(phi1, members !== undefined);
    const bins = this.sort(phi1, ones),
      meanOver = (rows: number[], values: ArrayLike<number>): number =>
        sum(rows.map((i) => values[i])) / rows.length;
    this.middles = bins.map((rows) => meanOver(rows, phi1));

    for (const quantity of quantities ?? QUANTITIES) {
      const values = points[quantity];
      if (!values) continue;
      const known = bins.map((rows) => rows.filter((i) => !Number.isNaN(values[i]))),
        filled = [...known.keys()].filter((bin) => known[bin].length >= (members ? FEWEST : 1));
      if (filled.length === 0) continue;
      const knots = Float64Array.from(filled, (bin) => meanOver(known[bin], phi1)),
        levels = knots.map((knot, k) => clippedLine(known[filled[k]], ones, phi1, knot, values).value);
      this.curves.set(
        quantity,
        filled.length > 1
          ? new Spline(knots, levels)
          : new Spline(
              linearGrid(0, 1, 2),
              column(2, () => levels[0]),
            ),
      );
      const lineIn = this.lines(quantity, points, ones),
        errors = track && errorsIn(track, quantity);
      for (const bin of filled) {
        const line = lineIn(known[bin], bin),
          { value, scatter, valueNoise, scatterNoise, members: kept, offset } = line;
        if (!members) {
          this.data.push({
            quantity,
            bin,
            value,
            error:
              (errors &&
                meanOver(
                  known[bin].filter((i) => errors[i] > 0),
                  errors,
                )) ||
              0,
          });
          continue;
        }
        // An error that is found from few stars is too often small (Student 1908).
        const error = scatter * Math.sqrt(kept.length / Math.max(1, kept.length - 4)),
          isKept = new Set(kept),
          offsets = Float64Array.from(bins[bin], (i) => (isKept.has(i) ? offset(i) : 0)),
          length = Math.sqrt(dotProduct(offsets, offsets));
        if (!(error > 0)) continue;
        this.data.push({
          quantity,
          bin,
          value,
          error: error * valueNoise,
          parts: offsets.map((part) => part / length),
        });
        if (quantity === "phi2" && widthBeside !== undefined && bin !== binOf(this.edges, widthBeside))
          this.data.push({ quantity: "width", bin, value: scatter, error: error * scatterNoise });
      }
    }
  }

  /** The same figures as `data`, for a run's particles. */
  measure(points: Points, weights: Float64Array): Prediction {
    const bins = this.sort(points.phi1, weights),
      lines = new Map([...this.curves.keys()].map((name) => [name, this.lines(name, points, weights)]));
    const found = this.data.map(({ quantity, bin }) => {
      const own = bins[bin].map((i) => weights[i]);
      if (!(sum(own) ** 2 >= FEWEST * dotProduct(own, own) && own.length > 0)) return [NaN, NaN];
      const line = lines.get(quantity === "width" ? "phi2" : quantity)?.(bins[bin], bin) as Line;
      // A line through one end of the bin says little of its middle, and its error shows that.
      return quantity === "width"
        ? [line.scatter, line.scatter * line.scatterNoise]
        : [line.value, line.scatter * line.valueNoise];
    });
    return {
      values: found.map(([value, error]) => (error >= 0 ? value : NaN)),
      variances: found.map(([, error]) => error ** 2),
    };
  }

  private sort(phi1: Float64Array, weights: Float64Array): number[][] {
    const bins = this.edges.slice(1).map((): number[] => []);
    for (let i = 0; i < phi1.length; i++)
      if (weights[i] > 0 && !Number.isNaN(phi1[i])) bins[binOf(this.edges, phi1[i])]?.push(i);
    return bins;
  }

  private lines(
    quantity: Quantity,
    points: Points,
    weights: Float64Array,
  ): (rows: number[], bin: number) => Line {
    const curve = this.curves.get(quantity) as Spline,
      offsets = (points[quantity] as Float64Array).map((value, i) => value - curve.at(points.phi1[i]));
    return (rows, bin) => {
      const line = clippedLine(rows, weights, points.phi1, this.middles[bin], offsets);
      return { ...line, value: line.value + curve.at(this.middles[bin]) };
    };
  }
}

function clippedLine(
  rows: number[],
  weights: Float64Array,
  xs: Float64Array,
  middle: number,
  ys: Float64Array,
): Line {
  for (let round = 0, members = rows; ; round++) {
    const line = fitLine(members, weights, xs, middle, ys),
      offset = (i: number): number => ys[i] - line.value - line.slope * (xs[i] - middle);
    const kept = members.filter((i) => !(Math.abs(offset(i)) > CLIP * line.scatter));
    if (round === CLIPPINGS || kept.length === members.length) return { ...line, members, offset };
    members = kept;
  }
}

function defaultEdges(phi1: Float64Array, areStars: boolean): number[] {
  const sorted = phi1.filter(Number.isFinite).sort(),
    strays = areStars ? Math.floor(sorted.length / 100) : 0,
    [low, high] = extent(sorted.subarray(strays, sorted.length - strays));
  const count = Math.min(MOST_BINS, Math.ceil(sorted.length / (areStars ? PER_BIN : 1)));
  return high > low ? Array.from(linearGrid(low, high + 1e-9, count + 1)) : [0, 1];
}

/** The rows of a smooth track are not independent, so a bin's error is their mean error. */
function errorsIn(track: ColumnTable, quantity: Quantity): Float64Array | undefined {
  const name = `${quantity}Error`;
  return track.columnNames().includes(name)
    ? Float64Array.from(track.array(name) as ArrayLike<number>)
    : undefined;
}
