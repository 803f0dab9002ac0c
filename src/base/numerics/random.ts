import { uniformFloat64 } from "pure-rand/distribution/uniformFloat64";
import { xoroshiro128plus } from "pure-rand/generator/xoroshiro128plus";
import type { Vector } from "../particles.js";

export const LARGEST_SEED: number = 2 ** 32 - 1;

/** Returns the next number of a stream, uniform in [0, 1). */
export type Random = () => number;

export function seededRandom(seed: number): Random {
  const generator = xoroshiro128plus(seed);
  // Neighbouring seeds start from nearly the same state; a jump mixes it.
  generator.jump();
  return () => uniformFloat64(generator);
}

/** A standard normal deviate (Box & Muller 1958). */
export const gaussian = (random: Random): number =>
  Math.sqrt(-2 * Math.log(1 - random())) * Math.cos(2 * Math.PI * random());

/** A unit vector, uniform on the sphere (Marsaglia 1972). */
export function randomDirection(random: Random): Vector {
  for (;;) {
    const u = 2 * random() - 1,
      v = 2 * random() - 1;
    const squared = u * u + v * v;
    if (squared >= 1) continue;
    const scale = 2 * Math.sqrt(1 - squared);
    return [u * scale, v * scale, 1 - 2 * squared];
  }
}

/** Gives seeds for the parts of one draw, which share no stream with the parts of a neighbouring seed. */
export function seedStream(seed: number): () => number {
  const random = seededRandom(seed);
  return () => Math.floor(random() * (LARGEST_SEED + 1));
}
