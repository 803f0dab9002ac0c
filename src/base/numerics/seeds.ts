import { LARGEST_SEED, seededRandom } from "./random.js";

/** Gives seeds for the parts of one draw, which share no stream with the parts of a neighbouring seed. */
export function seedStream(seed: number): () => number {
  const random = seededRandom(seed);
  return () => Math.floor(random() * (LARGEST_SEED + 1));
}
