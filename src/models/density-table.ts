// A spherical density as ln ρ on an even grid in ln r. All else about a sphere follows from this table,
// so a stored table gives the same model as the function it came from.

import { brief, show } from "../basics/options.js";

export const LOG_SPACING: number = 0.02;
export const INNERMOST: number = Math.log(1e-8);
const OUTERMOST = Math.log(1e12);
/** The table ends where the mass per ln r has fallen this far below its peak. */
const FADED = Math.log(1e-16);

/** Tabulates `density`, a function of kpc with any normalisation, in units of `scale` kpc. */
export function tabulateDensity(density: (radius: number) => number, scale: number): number[] {
  const table: number[] = [];
  let peak = -Infinity;
  for (let logRadius = INNERMOST; logRadius < OUTERMOST; logRadius = INNERMOST + table.length * LOG_SPACING) {
    const radius = scale * Math.exp(logRadius);
    const value = density(radius);
    if (!(typeof value === "number" && value > 0 && value < Infinity)) {
      throw new RangeError(
        `The density must be a finite number above 0 at every radius, but is ${show(value)} at ${brief(radius)} kpc. ` +
          "To end it, let it fade smoothly, as with exp(−(r/r_t)²).",
      );
    }
    table.push(Math.log(value));
    const shellMass = Math.log(value) + 3 * logRadius;
    peak = Math.max(peak, shellMass);
    if (shellMass < peak + FADED) break;
  }
  checkFiniteMass(table);
  return table;
}

/** d ln ρ / d ln r at the two ends. */
export function endSlopes(table: ArrayLike<number>): { inner: number; outer: number } {
  const last = table.length - 1;
  return { inner: (table[1] - table[0]) / LOG_SPACING, outer: (table[last] - table[last - 1]) / LOG_SPACING };
}

function checkFiniteMass(table: number[]): void {
  const { inner, outer } = endSlopes(table);
  if (!(inner > -2.999)) {
    throw new RangeError(
      `The mass is infinite: the density goes as r^${brief(inner, 3)} in the centre. Make it shallower than r^-3.`,
    );
  }
  if (!(outer < -3.001)) {
    throw new RangeError(
      `The mass is infinite: the density goes as r^${brief(outer, 3)} far out. Truncate it, or make it steeper than r^-3.`,
    );
  }
}
