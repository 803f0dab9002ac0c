// The gravity of a remnant that stays at the origin, with G = M = a = 1: l = 0 and 2, summed over thin shells.
//
// Shot noise near the centre would heat the stars, so inside a quiet radius the particles fade out as sources. Their
// l = 2 is dropped. Their mass is put back smoothly, as ρ₀ exp(−D/Ω₀) for the initial density ρ₀ and circular frequency
// Ω₀, since tides thin the slowest orbits most. D is found anew at each step: a field that lagged would do work.

import { column } from "../../../base/numerics/grids.js";
import { MOST_SHELLS, RECORD, type ShellKernel, SHELLS_PER_OCTAVE } from "./kernel.js";

/** r² beyond which particles neither pull nor feel the remnant. */
const OUTERMOST = 2 ** 16;
/** l = 2 fades over this many quiet radii: near the centre it is nearly all noise. */
const QUADRUPOLE_REACH = 1.5;

export class ShellField {
  /** Of each shell's inner edge: √(r² + ε²). */
  readonly radii: Float64Array;
  /** Ω² = M(r) / r³ at those edges, as of the last `solve`. */
  readonly frequencySquared: Float64Array;
  private readonly squares: Float64Array;
  private readonly inverseWidths: Float64Array;
  private readonly inverseCubes: Float64Array;
  /** The mass that is nearest to each edge: at first, and now. */
  private readonly initial: Float64Array;
  private readonly masses: Float64Array;
  /** The share of that mass which lies inside the edge. */
  private readonly inside: Float64Array;
  /** Of Ω², in the last `solve`. */
  private readonly change: Float64Array;
  /** Six numbers for each edge: B of the quadrupole's pull, ∇(½ x·B·x). */
  private readonly quadrupole: Float64Array;
  private readonly faded: Float64Array;
  /** r⁻⁵ at each edge, and in the middle of each shell. */
  private readonly edgeFalls: Float64Array;
  private readonly middleFalls: Float64Array;

  /** 1/Ω₀, the smooth mass that stands in for the faded, and its D. */
  private readonly periods: Float64Array;
  private readonly smooth: Float64Array;
  private loss = 0;

  constructor(
    private readonly kernel: ShellKernel,
    enclosedMass: (radius: number) => number,
    softening: number,
  ) {
    const least = Math.log2(OUTERMOST) + 1 - MOST_SHELLS / SHELLS_PER_OCTAVE;
    const innermost = 2 ** Math.max(least, Math.floor(2 * Math.log2(softening)));
    const count = SHELLS_PER_OCTAVE * Math.round(Math.log2(OUTERMOST / innermost)) + 1;
    const square = (k: number): number =>
      innermost * 2 ** Math.floor(k / SHELLS_PER_OCTAVE) * (1 + (k % SHELLS_PER_OCTAVE) / SHELLS_PER_OCTAVE);
    const middles = column(count, (k) => Math.sqrt((square(k) + square(k + 1)) / 2));
    const below = Float64Array.of(0, ...middles.map(enclosedMass));
    this.squares = column(count, square);
    this.radii = this.squares.map(Math.sqrt);
    this.inverseWidths = column(count, (k) => 1 / (square(k + 1) - square(k)));
    this.inverseCubes = this.radii.map((radius) => radius ** -3);
    this.edgeFalls = this.radii.map((radius) => radius ** -5);
    this.middleFalls = middles.map((radius) => radius ** -5);
    this.initial = column(count, (k) => below[k + 1] - below[k]);
    this.inside = this.initial.map((mass, k) =>
      mass > 1e-14 ? (enclosedMass(this.radii[k]) - below[k]) / mass : 0.5,
    );
    this.frequencySquared = this.radii.map((radius) => enclosedMass(radius) / radius ** 3);
    [this.masses, this.change, this.faded, this.smooth] = [0, 1, 2, 3].map(() => new Float64Array(count));
    this.quadrupole = new Float64Array(6 * count);
    this.periods = this.frequencySquared.map((value) => 1 / Math.sqrt(value));
    kernel.setShells(innermost, count);
    kernel.field.fill(0);
  }

  /** The outermost edge at which Ω² is at least this, or else the first. */
  edgeAt(frequencySquared: number): number {
    return Math.max(
      0,
      this.frequencySquared.findLastIndex((value) => value >= frequencySquared),
    );
  }

  /** Ω at about this radius. */
  frequencyAt(radius: number): number {
    return Math.sqrt(
      this.frequencySquared[
        Math.max(
          0,
          this.radii.findLastIndex((edge) => edge <= radius),
        )
      ],
    );
  }

  /** Finds the field of the kernel's sources. */
  solve(quietRadius: number): void {
    this.solveMonopole(quietRadius);
    this.solveQuadrupole(quietRadius * QUADRUPOLE_REACH);
  }

  private solveMonopole(quietRadius: number): void {
    const { squares, masses, faded, smooth, inside, frequencySquared, change } = this,
      { sources } = this.kernel;
    const last = squares.length - 1,
      scale = quietRadius ** -2;
    let fadedMass = 0;
    for (let k = 0, passed = 0; k < last; k++) {
      // A particle's mass is shared between the two edges of its shell.
      const outer = sources[RECORD * k + 1] * this.inverseWidths[k];
      masses[k] = passed + sources[RECORD * k] - outer;
      passed = outer;
      fadedMass += (faded[k] = fading(squares[k] * scale)) * masses[k];
    }
    // D changes little in a step, so one round of Newton's method finds it.
    const { mass, meanPeriod } = this.fillSmooth();
    this.loss += Math.log(mass / Math.max(fadedMass, 1e-20)) / meanPeriod;
    const factor = fadedMass / this.fillSmooth().mass;
    for (let k = 0, below = 0; k < last; k++) {
      const own = (1 - faded[k]) * masses[k] + factor * smooth[k];
      const now = Math.max(0, below + inside[k] * own) * this.inverseCubes[k];
      change[k] = now - frequencySquared[k];
      frequencySquared[k] = now;
      below += own;
    }
  }

  private fillSmooth(): { mass: number; meanPeriod: number } {
    const { smooth, faded, initial, periods, loss } = this;
    let mass = 0,
      moment = 0;
    smooth.fill(0);
    for (let k = 0; faded[k] > 0; k++) {
      mass += smooth[k] = faded[k] * initial[k] * Math.exp(-loss * periods[k]);
      moment += smooth[k] * periods[k];
    }
    return { mass, meanPeriod: moment / mass };
  }

  /** B = 3 [r⁻⁵ Σ Q inside r + Σ Q r′⁻⁵ outside], where Q = m (x′x′ − r′²/3). */
  private solveQuadrupole(quietRadius: number): void {
    const { quadrupole, squares, edgeFalls, middleFalls, faded } = this,
      { sources } = this.kernel;
    const last = squares.length - 1,
      scale = quietRadius ** -2;
    for (let k = 0; k < last; k++) faded[k] = 3 * (1 - fading(squares[k] * scale));
    for (let entry = 0; entry < 6; entry++) {
      for (let k = 0, sum = 0; k < last; k++) {
        quadrupole[6 * k + entry] = sum * edgeFalls[k];
        sum += faded[k] * sources[RECORD * k + 2 + entry];
      }
      for (let k = last - 1, sum = 0; k >= 0; k--) {
        sum += faded[k] * sources[RECORD * k + 2 + entry] * middleFalls[k];
        quadrupole[6 * k + entry] += sum;
      }
    }
    for (let at = 0; at < 6 * last; at += 6) {
      const third = (quadrupole[at] + quadrupole[at + 1] + quadrupole[at + 2]) / 3;
      for (let entry = 0; entry < 3; entry++) quadrupole[at + entry] -= third;
    }
  }

  /** Writes the field as the kernel reads it, for a kick of this duration. `tide` is ∫ T dt over the kick. */
  tabulate(duration: number, tide: Float64Array): void {
    const { frequencySquared, change, quadrupole, inverseWidths } = this,
      { field } = this.kernel;
    const last = change.length - 1;
    for (let k = 0; k < last; k++) {
      const at = RECORD * k,
        rate = inverseWidths[k];
      field[at] = frequencySquared[k];
      field[at + 1] = (frequencySquared[k + 1] - frequencySquared[k]) * rate;
      field[at + 2] = change[k];
      field[at + 3] = (change[k + 1] - change[k]) * rate;
      for (let entry = 0; entry < 6; entry++) {
        const own = quadrupole[6 * k + entry];
        field[at + 4 + 2 * entry] = duration * own + tide[entry];
        field[at + 5 + 2 * entry] = duration * (quadrupole[6 * k + 6 + entry] - own) * rate;
      }
    }
    for (let entry = 0; entry < 6; entry++) field[RECORD * last + 4 + 2 * entry] = tide[entry];
  }
}

/** The share of a source that is faded out, at this squared radius over the quiet radius's. */
function fading(square: number): number {
  const rest = Math.max(0, 1 - square * square);
  return rest * rest * rest;
}
