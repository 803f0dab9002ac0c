// Observed surface density = normalisation × the component's share per kpc² + background.

import { extent } from "../../../base/numerics/grids.js";
import { roundTo } from "../../../base/options.js";
import type { Unknown, Values } from "../../search/unknowns.js";
import type { Prediction, Profiles } from "../predictions/profiles.js";
import { ProfileTerm, type Scaling } from "./profile-term.js";
import { meanInRings, noiseInRings, type RingNodes } from "./ring-average.js";

const NORMALISATION = {
  name: "normalisation",
  label: "Normalisation",
  scale: "log",
  isRelative: true,
} as const;
const BACKGROUND = {
  name: "background",
  label: "Background (/kpc²)",
  scale: "linear",
  isNearMin: true,
} as const;

export class DensityTerm extends ProfileTerm {
  readonly name = "density";
  readonly hasSpeeds = false;

  /** The data set their bounds. */
  unknowns(caller: string): Unknown[] {
    const { radius, value } = this;
    const [faintest, brightest] = extent(value.filter((each) => each > 0));
    if (!(brightest > 0))
      throw new RangeError(
        `${caller}: no surface density is above 0. If they are logarithms, undo that first.`,
      );
    const roughTotal =
      10 ** Math.round(Math.log10(extent(value.map((each, i) => Math.PI * radius[i] ** 2 * each))[1]));
    const [min, max] = [1e-3, 1e6].map((factor) => roundTo(factor * roughTotal, 1));
    return [
      { ...NORMALISATION, value: roughTotal, min, max, isFree: true },
      { ...BACKGROUND, value: faintest / 2, min: 0, max: brightest, isFree: true },
    ];
  }

  /** A ring's mean is by area. */
  predict(profiles: Profiles, { logRadii, rings }: RingNodes): Prediction {
    const local = profiles.density(logRadii);
    if (!rings) return local;
    return { values: meanInRings(rings, local.values), noise: noiseInRings(rings, local, () => 1) };
  }

  scaling({ normalisation, background }: Values): Scaling {
    return [normalisation, background];
  }

  protected suited(predicted: Prediction, { background }: Values): Values {
    return { normalisation: this.bestFactor(predicted, background) };
  }
}
