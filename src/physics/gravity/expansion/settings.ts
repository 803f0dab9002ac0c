import { cellsToReach } from "./radial-grid.js";

export const DEFAULT_ORDER: number = 2;

/** For a model that is not round to begin with. */
export const FLATTENED_ORDER: number = 6;

/** Beyond this the unnormalised harmonics near the limits of float32, and the tree is the faster. */
export const MAX_ORDER: number = 8;

export interface ExpansionSettings {
  /** M☉; the kernel works in shares of it. */
  readonly totalMass: number;
  /** ε, the width of the innermost radial cells, in kpc. */
  readonly softening: number;
  /** The highest l. */
  readonly order: number;
  readonly cells: number;
}

/** Beyond the grid, particles neither pull nor feel the satellite. So it ends where that pull is under 10⁻⁶ of its own. */
export function gridCells(softening: number, halfMassRadius: number): number {
  return cellsToReach(Math.max(1000 * halfMassRadius, 300) / softening);
}
