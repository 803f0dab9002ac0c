// Moves particles on from a snapshot along their orbits, for Play. It is for the eye: no measurement uses it.

import { norm } from "../../base/numerics/vectors.js";
import { G, GYR_PER_KPC_PER_KMS } from "../../base/units.js";
import { hostField, type HostField } from "../../physics/potentials/host-field.js";
import { columnsOf, type Moment, type ViewContents } from "./contents.js";
import { bitsOf, ROW_VALUES, rowOfBits, ROWS } from "./log-table.js";
import { centreAt } from "./track.js";

const FEWEST_STEPS = 10;
const MOST_STEPS = 48;
/** The most that an orbit turns in one step, in radians. */
const LARGEST_TURN = 0.4;
/** The host pulls so many particles at a time, which stay in the processor's cache. */
const BATCH = 512;
/** The rows from here on stand for no finite radius. */
const LAST_ROW = ROW_VALUES.findIndex((square) => !Number.isFinite(square));
const G_OVER_CUBE = ROW_VALUES.map((square) => G / square ** 1.5);

/** They feel the host's tide, and the dwarf as the sphere that it was at the snapshot. */
export class Flight {
  private readonly host: HostField;
  private readonly step: number;
  private readonly count: number;
  /** As `offsets`, after `steps` steps. */
  private readonly state: Float32Array;
  private readonly drawn: Float32Array;
  /** G M(< r) / r³, by r². */
  private readonly stiffness = new Float32Array(ROWS);
  /** An orbit too quick for the step is shown in slow motion, by this factor. */
  private readonly pace: Float32Array;
  private readonly squares: Float32Array;
  /** In the host's frame, as fields take them. The centre comes last. */
  private readonly points = new Float64Array(4 * BATCH + 4);
  private readonly pulls = new Float64Array(4 * BATCH + 4);
  private steps = 0;

  constructor(
    private readonly contents: Pick<ViewContents, "surroundings" | "track" | "mass" | "moment" | "offsets">,
  ) {
    const { surroundings, track, mass, moment, offsets } = contents;
    const span = (moment.next ?? moment.time) - moment.time;
    const turnRates = Array.from({ length: 33 }, (_, i) => {
      const { position, velocity } = centreAt(track, moment.time + (span * i) / 32);
      return surroundings.host.length > 0 ? norm(velocity) / norm(position) : 0;
    });
    const needed = Math.ceil((Math.max(...turnRates) * span) / GYR_PER_KPC_PER_KMS / LARGEST_TURN) || 0;
    this.step = span / Math.min(MOST_STEPS, Math.max(FEWEST_STEPS, needed));
    this.host = hostField(surroundings.host);
    const count = (this.count = mass.length);
    [this.state, this.drawn] = [offsets.slice(), offsets.slice()];
    [this.pace, this.squares] = [new Float32Array(count), new Float32Array(count)];

    const [x, y, z, vx, vy, vz] = columnsOf(offsets);
    const { stiffness, squares, pace } = this,
      bits = bitsOf(squares);
    for (let i = 0; i < count; i++) {
      squares[i] = x[i] * x[i] + y[i] * y[i] + z[i] * z[i];
      stiffness[rowOfBits(bits[i])] += mass[i];
    }
    for (let row = 0, within = 0; row < ROWS; row++) {
      const shell = stiffness[row];
      stiffness[row] = within > 0 ? within * G_OVER_CUBE[row] : 0;
      within += shell;
    }
    const fastest = (LARGEST_TURN * GYR_PER_KPC_PER_KMS) / this.step;
    // Above the bottom of the well, so that a deep core's energies keep their digits.
    const potential = new Float64Array(ROWS);
    for (let row = 1; row < LAST_ROW; row++)
      potential[row] = potential[row - 1] + (stiffness[row] * (ROW_VALUES[row] - ROW_VALUES[row - 1])) / 2;
    // The pace is that of the circular orbit of the same energy. One set by the present radius would make the core throb.
    const paceByEnergy = new Float32Array(ROWS);
    for (let energy = 0, row = 0; energy < LAST_ROW; energy++) {
      while (
        row < LAST_ROW - 1 &&
        potential[row] + (stiffness[row] * ROW_VALUES[row]) / 2 < ROW_VALUES[energy]
      )
        row++;
      paceByEnergy[energy] = Math.min(1, fastest / Math.sqrt(stiffness[row]));
    }
    const energies = new Float32Array(count),
      energyBits = bitsOf(energies);
    for (let i = 0; i < count; i++) {
      energies[i] = potential[rowOfBits(bits[i])] + (vx[i] * vx[i] + vy[i] * vy[i] + vz[i] * vz[i]) / 2;
      pace[i] = paceByEnergy[rowOfBits(energyBits[i])];
    }
  }

  /** The particles at a time up to the next snapshot's, and not before the last time asked for. The array is reused. */
  at(time: number): { moment: Moment; offsets: Float32Array } {
    const { moment, track } = this.contents;
    while ((this.steps + 0.5) * this.step < time - moment.time) this.advance();
    const { count, state, drawn, pace } = this;
    const rest = (time - moment.time - this.steps * this.step) / GYR_PER_KPC_PER_KMS;
    drawn.set(state);
    for (let from = 0; from < 3 * count; from += count)
      for (let i = 0; i < count; i++) drawn[from + i] += rest * pace[i] * state[3 * count + from + i];
    return { moment: { ...moment, time, ...centreAt(track, time) }, offsets: drawn };
  }

  /** Drift, kick, drift. */
  private advance(): void {
    const { count, points, pulls, pace, squares, stiffness } = this;
    const [x, y, z, vx, vy, vz] = columnsOf(this.state),
      bits = bitsOf(squares);
    const half = this.step / GYR_PER_KPC_PER_KMS / 2;
    const middle = this.contents.moment.time + (this.steps++ + 0.5) * this.step;
    const [cx, cy, cz] = centreAt(this.contents.track, middle).position;
    points.set([cx, cy, cz], 4 * BATCH);
    for (let first = 0; first < count; first += BATCH) {
      const end = Math.min(count, first + BATCH);
      for (let i = first, at = 0; i < end; i++, at += 4) {
        const drift = half * pace[i];
        points[at] = cx + (x[i] += drift * vx[i]);
        points[at + 1] = cy + (y[i] += drift * vy[i]);
        points[at + 2] = cz + (z[i] += drift * vz[i]);
        squares[i] = x[i] * x[i] + y[i] * y[i] + z[i] * z[i];
      }
      pulls.fill(0);
      this.host.addAccelerations(points, pulls, middle - this.contents.surroundings.lookbackTime);
      const [gx, gy, gz] = pulls.subarray(4 * BATCH);
      for (let i = first, at = 0; i < end; i++, at += 4) {
        const drift = half * pace[i],
          own = stiffness[rowOfBits(bits[i])];
        x[i] += drift * (vx[i] += 2 * drift * (pulls[at] - gx - own * x[i]));
        y[i] += drift * (vy[i] += 2 * drift * (pulls[at + 1] - gy - own * y[i]));
        z[i] += drift * (vz[i] += 2 * drift * (pulls[at + 2] - gz - own * z[i]));
      }
    }
  }
}
