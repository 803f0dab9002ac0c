// A potential of any shape as plain data:  Φ = Σ Φ_lm(r) Y_lm(n).

import { fromBase64, toBase64 } from "../../../base/bytes.js";
import { roundTo } from "../../../base/options.js";
import { rises } from "../poisson/density-table.js";
import { azimuthalOrderOf, orderOf } from "./harmonics.js";

/** No higher l is kept, since the cost of a force grows as its square. */
export const HIGHEST_ORDER: number = 48;

/** The shares of the force by which a table may be off without a warning, and without an error. */
export const TOLERATED: number = 2e-3;
export const USABLE: number = 0.1;

export interface MultipoleTerm {
  readonly kind: "multipole";
  /** The knots, as ln(r / kpc). */
  readonly logRadii: readonly number[];
  /** l² + l + m of each harmonic that is kept, rising from 0. */
  readonly harmonics: readonly number[];
  /**
   * Little-endian float32 in base64, since a host that evolves has 10⁵ numbers or more. For each harmonic, Φ_lm and then
   * dΦ_lm/d ln r at the knots, in (km/s)². A core changes Φ₀₀ by less than its rounding, so each Φ₀₀ but the last is
   * given as its difference from the next.
   */
  readonly coefficients: string;
}

/** Φ_lm and dΦ_lm/d ln r on one sphere, by the harmonics' index. Those past the end are 0. */
export interface Shell {
  readonly logRadius: number;
  readonly values: Float64Array;
  readonly slopes: Float64Array;
}

/** One harmonic's Φ_lm and dΦ_lm/d ln r at the knots. */
export interface Profile {
  readonly values: Float64Array;
  readonly slopes: Float64Array;
}

/** A harmonic is dropped if its force is nowhere above this share of the monopole's. */
const NEGLIGIBLE = 1e-4;

/** r times the root mean square of a harmonic's force on a sphere, times √(2l + 1). */
export const strengthOf = ({ values, slopes }: Shell, index: number): number =>
  Math.hypot(slopes[index] ?? 0, orderOf(index) * (values[index] ?? 0));

/** r times the force against which errors count. In a hole it is raised to 1% of the strongest force further out. */
export function forceScales(shells: readonly Shell[]): Float64Array {
  const scales = new Float64Array(shells.length);
  for (let k = shells.length - 1, strongest = 0; k >= 0; k--) {
    const radius = Math.exp(shells[k].logRadius),
      own = Math.max(...[0, 1, 2, 3, 4, 5, 6, 7, 8].map((index) => strengthOf(shells[k], index)));
    strongest = Math.max(strongest, own / radius);
    scales[k] = Math.max(own, 0.01 * strongest * radius, Number.MIN_VALUE);
  }
  return scales;
}

/** Less the part that is symmetric about the z axis and the plane z = 0. */
export function withoutSymmetricPart({ logRadius, values, slopes }: Shell): Shell {
  const rest = (part: number, i: number): number =>
    azimuthalOrderOf(i) === 0 && orderOf(i) % 2 === 0 ? 0 : part;
  return { logRadius, values: values.map(rest), slopes: slopes.map(rest) };
}

/** Of three or more rising shells, times a factor. If they are part of a `whole`, that tells what is negligible. */
export function multipoleTerm(
  shells: readonly Shell[],
  factor: number = 1,
  whole: readonly Shell[] = shells,
): MultipoleTerm {
  const scales = forceScales(whole),
    count = Math.min((HIGHEST_ORDER + 1) ** 2, Math.max(...shells.map(({ values }) => values.length)));
  const matters = (index: number, k: number, share: number): boolean =>
    index === 0 || strengthOf(shells[k], index) > share * scales[k];
  const harmonics = [...Array(count).keys()].filter((index) =>
    shells.some((_, k) => matters(index, k, NEGLIGIBLE)),
  );
  const view = new DataView(new ArrayBuffer(8 * harmonics.length * shells.length));
  for (const [row, index] of harmonics.entries()) {
    for (const [k, { values, slopes }] of shells.entries()) {
      // Zeros cost no time. And mere rounding differs between versions of Node, so a stored run would not know its host.
      if (!matters(index, k, 1e-2 * NEGLIGIBLE)) continue;
      const next = index === 0 ? (shells[k + 1]?.values[0] ?? 0) : 0;
      view.setFloat32(4 * (2 * row * shells.length + k), factor * (values[index] - next), true);
      view.setFloat32(4 * ((2 * row + 1) * shells.length + k), factor * slopes[index], true);
    }
  }
  return {
    kind: "multipole",
    logRadii: shells.map(({ logRadius }) => roundTo(logRadius, 12)),
    harmonics,
    coefficients: toBase64(new Uint8Array(view.buffer)),
  };
}

/** Of each of the term's harmonics. A stored term may have been damaged. */
export function profilesOf({ logRadii, harmonics, coefficients }: MultipoleTerm): Profile[] {
  const damaged = new RangeError("the table of the host's multipoles lacks a number");
  const isListed =
    rises(logRadii) &&
    logRadii.length >= 3 &&
    rises(harmonics) &&
    harmonics[0] === 0 &&
    harmonics.every((index) => Number.isInteger(index) && orderOf(index) <= HIGHEST_ORDER);
  if (!isListed || typeof coefficients !== "string" || /[^\w+/=]/.test(coefficients)) throw damaged;
  const count = logRadii.length;
  if (coefficients.length !== 4 * Math.ceil((8 * harmonics.length * count) / 3)) throw damaged;
  const view = new DataView(fromBase64(coefficients).buffer);
  const line = (row: number): Float64Array =>
    new Float64Array(count).map((_, k) => view.getFloat32(4 * (row * count + k), true));
  const profiles = harmonics.map((_, row) => ({ values: line(2 * row), slopes: line(2 * row + 1) }));
  for (let k = count - 2; k >= 0; k--) profiles[0].values[k] += profiles[0].values[k + 1];
  return profiles;
}
