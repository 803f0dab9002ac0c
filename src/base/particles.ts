// The shapes in which particles pass between the layers.

/** The components [x, y, z]. */
export type Vector = readonly [number, number, number];

export type Floats = Float32Array | Float64Array;

export const PHASE_SPACE_COLUMNS = ["x", "y", "z", "vx", "vy", "vz"] as const;

/** Positions in kpc and velocities in km/s, a column for each. */
export type PhaseSpace<Column extends Floats = Floats> = Readonly<
  Record<(typeof PHASE_SPACE_COLUMNS)[number], Column>
>;

/** One point's position in kpc and velocity in km/s. */
export interface PhasePoint {
  readonly position: Vector;
  readonly velocity: Vector;
}

export const AT_REST: PhasePoint = { position: [0, 0, 0], velocity: [0, 0, 0] };

/** Integrals of motion by name, a column for each. A column may be a getter that computes it when first read. */
export type IntegralColumns = Readonly<Record<string, Float64Array>>;

/** Makes each of the six columns from its name and its place in x, y, z, vx, vy, vz. */
export function phaseSpaceOf<Column extends Floats>(
  make: (name: keyof PhaseSpace, index: number) => Column,
): PhaseSpace<Column> {
  return Object.fromEntries(
    PHASE_SPACE_COLUMNS.map((name, index) => [name, make(name, index)]),
  ) as PhaseSpace<Column>;
}

/** What never changes about a run's particles, sorted by `id`. */
export interface ParticleSet {
  readonly id: Uint32Array | Float64Array | BigUint64Array;
  /** M☉ */
  readonly mass: Float64Array;
  readonly integrals: IntegralColumns;
}
