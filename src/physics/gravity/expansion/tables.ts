// The shape of the tables of sources and of potentials, as assembly/memory.ts has it, counted in numbers.

export const SQUARED_MASS: number = 4;

/** The kernel always computes l = 1 and 2. Harmonics come in fours, after the monopole and Σ m². */
export function recordLength(order: number): number {
  return 8 + 16 * Math.ceil(((Math.max(2, order) + 1) ** 2 - 1) / 4);
}

/** assembly/poisson.ts solves for the monopole, and then for two harmonics at a time. */
export const harmonicPairs = (order: number): number => 1 + Math.ceil((order * (order + 2)) / 2);

/** Of one spline's row in the equations of a pair. */
export const EQUATION_LENGTH: number = 42;

/** One of the functions Y of assembly/harmonics.ts. */
export interface Harmonic {
  readonly l: number;
  /** ⟨Y²⟩ over the sphere. */
  readonly meanSquare: number;
  /** In a cell's record, its term in tᵖ is at `start` + p × `stride`. */
  readonly start: number;
  readonly stride: number;
}

/** The dipole's are along z, x and y. */
export function harmonicsUpTo(order: number): Harmonic[] {
  return Array.from({ length: (order + 1) ** 2 }, (_, index) => {
    if (index === 0) return { l: 0, meanSquare: 1, start: 0, stride: 1 };
    const l = Math.floor(Math.sqrt(index)),
      m = Math.ceil((index - l * l) / 2);
    // (l + m)! / [(l − m)! (2l + 1)], and half of that for a sine or a cosine.
    let meanSquare = (m > 0 ? 0.5 : 1) / (2 * l + 1);
    for (let factor = l - m + 1; factor <= l + m; factor++) meanSquare *= factor;
    return { l, meanSquare, start: 8 + 16 * ((index - 1) >> 2) + ((index - 1) & 3), stride: 4 };
  });
}
