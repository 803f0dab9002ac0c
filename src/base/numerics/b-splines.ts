import { intervalOf } from "./spline.js";

/** How many quintic B-splines overlap at a point. */
export const OVERLAP: number = 6;

/** The quintic B-splines on some knots, with the end knots repeated. Those of cell i are numbered i to i + 5. */
export class BSplines {
  readonly count: number;
  /** What `evaluate` found: the cell's splines, and their derivatives. */
  readonly values: Float64Array = new Float64Array(OVERLAP);
  readonly slopes: Float64Array = new Float64Array(OVERLAP);
  /** For each cell and each of its splines, the coefficients of 1, t, … t⁵, with t from 0 to 1 across the cell. */
  private readonly polynomials: Float64Array;

  constructor(readonly knots: Float64Array) {
    const cells = knots.length - 1;
    this.count = cells + OVERLAP - 1;
    this.polynomials = new Float64Array(cells * OVERLAP * OVERLAP);
    for (let cell = 0; cell < cells; cell++) {
      const knot = (offset: number): number =>
        (knots[Math.max(0, Math.min(cells, cell + offset))] - knots[cell]) / (knots[cell + 1] - knots[cell]);
      // The recurrence of Cox and de Boor, on polynomials.
      let splines = [Float64Array.of(1, 0, 0, 0, 0, 0)];
      for (let degree = 1; degree < OVERLAP; degree++) {
        const raised = Array.from({ length: degree + 1 }, () => new Float64Array(OVERLAP));
        for (const [i, spline] of splines.entries()) {
          const low = knot(i + 1 - degree),
            high = knot(i + 1);
          for (let power = 0; power <= degree; power++) {
            const timesT = power > 0 ? spline[power - 1] : 0;
            raised[i][power] += (high * spline[power] - timesT) / (high - low);
            raised[i + 1][power] += (timesT - low * spline[power]) / (high - low);
          }
        }
        splines = raised;
      }
      for (const [i, spline] of splines.entries())
        this.polynomials.set(spline, OVERLAP * (OVERLAP * cell + i));
    }
  }

  /** Fills `values` and `slopes`, and returns the cell. */
  evaluate(x: number): number {
    const { knots, values, slopes, polynomials: p } = this;
    const cell = intervalOf(knots, x),
      perWidth = 1 / (knots[cell + 1] - knots[cell]),
      t = (x - knots[cell]) * perWidth;
    for (let i = 0, at = 36 * cell; i < 6; i++, at += 6) {
      const e = p[at + 5],
        d = p[at + 4] + t * e,
        c = p[at + 3] + t * d,
        b = p[at + 2] + t * c,
        a = p[at + 1] + t * b;
      values[i] = p[at] + t * a;
      slopes[i] = (a + t * (b + t * (c + t * (d + t * e)))) * perWidth;
    }
    return cell;
  }
}
