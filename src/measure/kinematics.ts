// Velocity dispersions in spherical shells.

import type { ColumnTable } from "arquero";
import { tableWithUnits } from "../base/column-units.js";
import { column } from "../base/numerics/grids.js";
import { type Binning, emptyBinning, type Frame, keyOf, type Measurement } from "./binning.js";
import { binOf, middles } from "./shells.js";
import { binNoise } from "./sparse-bins.js";
import { dispersions, mean } from "./statistics.js";

const [RADIAL, POLAR, AZIMUTHAL, RADIAL_SQUARED, TANGENTIAL_SQUARED] = [0, 1, 2, 3, 4];
const [RADIAL_FOURTH, TANGENTIAL_FOURTH] = [5, 6];

function classify(frame: Frame, edges: readonly number[]): Binning {
  const binning = emptyBinning(frame, edges.length - 1, 7);
  const { bins, values } = binning;
  const { phaseSpace } = frame,
    { position, velocity } = frame.centre;
  for (let i = 0; i < bins.length; i++) {
    const x = phaseSpace.x[i] - position[0],
      y = phaseSpace.y[i] - position[1],
      z = phaseSpace.z[i] - position[2];
    const fromAxis = Math.sqrt(x * x + y * y),
      radius = Math.sqrt(x * x + y * y + z * z);
    if (radius === 0 || (bins[i] = binOf(edges, radius)) < 0) continue;
    const vx = phaseSpace.vx[i] - velocity[0],
      vy = phaseSpace.vy[i] - velocity[1],
      vz = phaseSpace.vz[i] - velocity[2];
    const cos = fromAxis > 0 ? x / fromAxis : 1,
      sin = fromAxis > 0 ? y / fromAxis : 0;
    const outwards = cos * vx + sin * vy;
    const radial = (values[RADIAL][i] = (fromAxis * outwards + z * vz) / radius);
    const polar = (values[POLAR][i] = (z * outwards - fromAxis * vz) / radius);
    const azimuthal = (values[AZIMUTHAL][i] = cos * vy - sin * vx);
    values[RADIAL_SQUARED][i] = radial * radial;
    values[TANGENTIAL_SQUARED][i] = polar * polar + azimuthal * azimuthal;
    values[RADIAL_FOURTH][i] = values[RADIAL_SQUARED][i] ** 2;
    values[TANGENTIAL_FOURTH][i] = values[TANGENTIAL_SQUARED][i] ** 2;
  }
  return { ...binning, needsSquaredMoments: true };
}

/** σ_t² = (σ_θ² + σ_φ²) / 2, and β = 1 − σ_t² / σ_r². The rotation is the mean v_φ about the z axis. */
export function kinematicProfile(edges: readonly number[]): Measurement<ColumnTable> {
  return {
    key: keyOf("kinematics", edges),
    classify: (frame) => classify(frame, edges),
    finish(sums) {
      const perBin = (valueAt: (bin: number) => number): Float64Array => column(edges.length - 1, valueAt);
      const radial = dispersions(sums, { parts: [RADIAL], square: RADIAL_SQUARED, fourth: RADIAL_FOURTH });
      const tangential = dispersions(sums, {
        parts: [POLAR, AZIMUTHAL],
        square: TANGENTIAL_SQUARED,
        fourth: TANGENTIAL_FOURTH,
      });
      const ratio = radial.sigma.map((sigma, bin) =>
        sigma > 0 ? (tangential.sigma[bin] / sigma) ** 2 : NaN,
      );
      const { velocityError, effectiveParticles } = binNoise(sums);
      const radialError = velocityError(radial.sigma, radial.sigmaNoise),
        tangentialError = velocityError(tangential.sigma, tangential.sigmaNoise);
      const ratioNoise = perBin((bin) =>
        Math.hypot(radialError[bin] / radial.sigma[bin], tangentialError[bin] / tangential.sigma[bin]),
      );
      return tableWithUnits({
        radius: middles(edges),
        radialDispersion: radial.sigma,
        tangentialDispersion: tangential.sigma,
        anisotropy: perBin((bin) => 1 - ratio[bin]),
        radialDispersionError: radialError,
        tangentialDispersionError: tangentialError,
        anisotropyError: perBin((bin) => 2 * ratio[bin] * ratioNoise[bin]),
        rotationVelocity: perBin((bin) => mean(sums, AZIMUTHAL, bin)),
        rotationVelocityError: velocityError(tangential.sigma, tangential.meanNoise),
        effectiveParticles,
      });
    },
  };
}
