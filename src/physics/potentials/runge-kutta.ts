import { GYR_PER_KPC_PER_KMS } from "../../base/units.js";

/** x, y, z, vx, vy, vz of one point after another. */
export type State = readonly number[];

/** The state's change per kpc/(km/s), at a time in Gyr. */
export type Motion = (state: State, time: number) => State;

/** One classical fourth-order step. */
export function rungeKutta(motion: Motion, state: State, time: number, gyr: number): State {
  const step = gyr / GYR_PER_KPC_PER_KMS;
  const rate = (from: State, fraction: number): State =>
    motion(
      state.map((value, i) => value + fraction * step * from[i]),
      time + fraction * gyr,
    );
  const k1 = motion(state, time),
    k2 = rate(k1, 0.5),
    k3 = rate(k2, 0.5),
    k4 = rate(k3, 1);
  return state.map((value, i) => value + (step / 6) * (k1[i] + 2 * (k2[i] + k3[i]) + k4[i]));
}
