// A spherical density as ln ρ on an even grid in ln r. All else about a sphere follows from this table,
// so a stored table gives the same model as the function it came from.

import { UnphysicalError } from "../../../base/errors.js";
import { integrate } from "../../../base/numerics/quadrature.js";
import { findRoot } from "../../../base/numerics/roots.js";
import { brief, show } from "../../../base/options.js";

export const LOG_SPACING: number = 0.02;
export const INNERMOST: number = Math.log(1e-8);
const OUTERMOST = Math.log(1e12);
/** The table ends where the mass per ln r has fallen this far below its peak. */
const FADED = Math.log(1e-16);
/** An edge is blurred over this much of ln r, so that the table can follow it. */
const EDGE_BLUR = 0.03;

type Density = (radius: number) => number;
type Ends<Value> = Readonly<Record<"inner" | "outer", Value>>;

/** For a density that is 0 from `edge` on: its mean under a Gaussian in ln r, which narrows to nothing further in. */
function blurEdge(density: Density, edge: number): Density {
  return (radius) => {
    const toEdge = Math.log(edge / radius);
    if (toEdge > 2.5) return density(radius);
    const width = EDGE_BLUR * Math.exp(-((Math.max(0, toEdge) / 0.5) ** 4));
    const top = Math.min(7, toEdge / width);
    const weighted = (t: number): number => {
      const u = top - t * t;
      return 2 * t * Math.exp((-u * u) / 2) * density(radius * Math.exp(width * u));
    };
    return (
      integrate(weighted, 0, Math.sqrt(top + Math.hypot(7, Math.min(0, top))), 12) / Math.sqrt(2 * Math.PI)
    );
  };
}

/** Tabulates `density`, a function of kpc with any normalisation, in units of `scale` kpc. */
export function tabulateDensity(density: Density, scale: number, mayEnd: boolean = true): number[] {
  const table: number[] = [];
  let peak = -Infinity;
  for (let logRadius = INNERMOST; logRadius < OUTERMOST; logRadius = INNERMOST + table.length * LOG_SPACING) {
    const radius = scale * Math.exp(logRadius);
    const value = density(radius);
    if (
      value === 0 &&
      mayEnd &&
      table.length > 100 &&
      [1.1, 1.5, 2, 5].every((k) => density(k * radius) === 0)
    ) {
      const edge = findRoot((r) => (density(r) > 0 ? 1 : -1), radius * Math.exp(-LOG_SPACING), radius);
      return tabulateDensity(blurEdge(density, edge), scale, false);
    }
    if (!(typeof value === "number" && value > 0 && value < Infinity)) {
      throw new (typeof value === "number" ? UnphysicalError : RangeError)(
        `The density must be a finite number above 0, but is ${show(value)} at ${brief(radius)} kpc. ` +
          "To end it, let it fall to 0 and stay there, or fade as exp(−(r/r_t)²) does.",
      );
    }
    table.push(Math.log(value));
    const shellMass = Math.log(value) + 3 * logRadius;
    peak = Math.max(peak, shellMass);
    if (shellMass < peak + FADED) break;
  }
  checkFiniteMass(endSlopes(table), 0.001, {
    inner: "Make it shallower than r^-3.",
    outer: "Truncate it, or make it steeper than r^-3.",
  });
  return table;
}

/** d ln ρ / d ln r at the two ends. */
export function endSlopes(table: ArrayLike<number>): Ends<number> {
  const last = table.length - 1;
  return { inner: (table[1] - table[0]) / LOG_SPACING, outer: (table[last] - table[last - 1]) / LOG_SPACING };
}

/** The slopes at both ends must be `margin` clear of r⁻³. `cures` says what to change at each end. */
export function checkFiniteMass(slopes: Ends<number>, margin: number, cures: Ends<string>): void {
  const refuse = (end: keyof Ends<number>, where: string): never => {
    const cause = `the density goes as r^${brief(slopes[end], 3)} ${where}`;
    throw new UnphysicalError(`The mass is infinite: ${cause}. ${cures[end]}`);
  };
  if (slopes.inner <= -3 + margin) refuse("inner", "in the centre");
  if (slopes.outer >= -3 - margin) refuse("outer", "far out");
}
