import { platform } from "#platform";
import type { ColumnTable } from "arquero";
import { tableWithUnits } from "../../base/column-units.js";
import { usableThreads } from "../../base/machine.js";
import { sum } from "../../base/numerics/grids.js";
import { between, checkOptions, nonNegative, show, wholeNumber } from "../../base/options.js";
import { isTable } from "../../base/tables.js";
import { withRoom } from "../../base/threads/pool.js";
import { Team } from "../../base/threads/team.js";
import { G } from "../../base/units.js";
import {
  COARSEST_ACCURACY,
  DEFAULT_ACCURACY,
  FINEST_ACCURACY,
  FURTHEST,
  MAX_PARTICLES,
  MAX_THREADS,
  type SolverSettings,
} from "./settings.js";
import { type Bodies, type BodiesOptions, shareBodies } from "./shared-bodies.js";
import type { SolverTimes } from "./solver.js";

export interface SelfGravityOptions {
  /** Plummer softening length, in kpc; 0 for none. */
  softening: number;
  /** About the median relative error of the accelerations, from 1e-6 to 0.02. Default 0.003. */
  accuracy?: number;
  /** The most worker threads to use. Default: one for each core. */
  threads?: number;
}

interface Solver extends BodiesOptions {
  readonly team: Team<BodiesOptions, Bodies, Float32Array, SolverSettings, SolverTimes>;
}

const INPUT_COLUMNS = ["x", "y", "z", "mass"];
const IDLE_MILLISECONDS = 5000;

/** The last call's team is kept a while, because fresh memory would slow a call of the same size. */
let idle: { solver: Solver; cancelClosing: () => void } | undefined;

function takeIdle(): Solver | undefined {
  const solver = idle?.solver;
  idle?.cancelClosing();
  idle = undefined;
  return solver;
}

function borrowSolver(count: number, threads: number): Solver {
  const solver = takeIdle();
  if (solver?.count === count && solver.threads === threads) return solver;
  void solver?.team.close();
  return { count, threads, team: new Team("physics/gravity/worker.js", shareBodies, { count, threads }) };
}

function returnSolver(solver: Solver): void {
  const closeIdle = (): void => void takeIdle()?.team.close();
  closeIdle();
  idle = { solver, cancelClosing: platform.threads.later(closeIdle, IDLE_MILLISECONDS) };
}

function checkTable(particles: ColumnTable): void {
  if (!isTable(particles)) {
    throw new TypeError(
      `selfGravity takes an Arquero table with columns x, y, z and mass, but got ${show(particles)}.`,
    );
  }
  const missing = INPUT_COLUMNS.filter((name) => !particles.columnNames().includes(name));
  if (missing.length > 0) {
    throw new TypeError(
      `selfGravity: the table has no column ${missing.join(", ")}. It needs x, y, z (kpc) and mass (M☉).`,
    );
  }
  if (particles.numRows() > MAX_PARTICLES) {
    throw new RangeError(
      `selfGravity takes at most ${MAX_PARTICLES} particles, but got ${particles.numRows()}. Pass a sample.`,
    );
  }
}

function checkedColumn(particles: ColumnTable, name: string): ArrayLike<number> {
  const stored = particles.column(name);
  const isPlain = ArrayBuffer.isView(stored) && !particles.isFiltered() && !particles.isOrdered();
  const values = (isPlain ? stored : particles.array(name)) as ArrayLike<unknown>;
  const [low, high] = name === "mass" ? [0, Number.MAX_VALUE] : [-FURTHEST, FURTHEST];
  for (let row = 0; row < values.length; row++) {
    const value = values[row];
    if (!(typeof value === "number" && value >= low && value <= high)) {
      const wanted =
        name === "mass" ? "a finite number of M☉, 0 or more" : `a number within ±${FURTHEST} kpc`;
      throw new RangeError(`selfGravity: ${name} in row ${row} must be ${wanted}, but is ${show(value)}.`);
    }
  }
  return values as ArrayLike<number>;
}

function fieldTable(field: Float32Array, totalMass: number): ColumnTable {
  const count = field.length / 4;
  const [ax, ay, az, potential] = INPUT_COLUMNS.map(() => new Float64Array(count));
  const scale = G * totalMass;
  for (let row = 0; row < count; row++) {
    ax[row] = scale * field[4 * row];
    ay[row] = scale * field[4 * row + 1];
    az[row] = scale * field[4 * row + 2];
    potential[row] = 0 - scale * field[4 * row + 3];
    if (!Number.isFinite(ax[row] + ay[row] + az[row] + potential[row])) {
      throw new RangeError(
        `selfGravity: the force in row ${row} is infinite, as another particle lies on it. Give a larger softening.`,
      );
    }
  }
  return tableWithUnits({ ax, ay, az, potential });
}

/**
 * The gravity of a table's particles (`x y z` in kpc, `mass` in M☉) on each other.
 * Returns the table `ax ay az potential`, in (km/s)²/kpc and (km/s)², in the same order.
 * @example
 * const field = await selfGravity(satellite.snapshot({ time: "first" }), { softening: 0.05 });
 * console.log(field.get("potential", 0));
 */
export async function selfGravity(particles: ColumnTable, options: SelfGravityOptions): Promise<ColumnTable> {
  const rules = {
    softening: nonNegative("kpc"),
    accuracy: between(FINEST_ACCURACY, COARSEST_ACCURACY).default(DEFAULT_ACCURACY),
    threads: wholeNumber(1, MAX_THREADS).optional(),
  };
  const { softening, accuracy, threads } = checkOptions("selfGravity", rules, options);
  checkTable(particles);
  if (particles.numRows() === 0) return fieldTable(new Float32Array(0), 0);
  const bodies = INPUT_COLUMNS.map((name) => checkedColumn(particles, name));
  const totalMass = sum(bodies[3]) || 1;
  const solver = await withRoom(() => borrowSolver(particles.numRows(), usableThreads(threads)));
  try {
    solver.team.write(bodies);
    await solver.team.order({ totalMass, softening, accuracy });
    const result = fieldTable(await solver.team.read(), totalMass);
    returnSolver(solver);
    return result;
  } catch (error) {
    await solver.team.close();
    throw error;
  }
}
