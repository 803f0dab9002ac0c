// Particle IDs: their narrowest form, and each one's place among them.

import type { ParticleSet } from "../../base/particles.js";

export type Ids = ParticleSet["id"];

/** Plain numbers wherever they can hold the IDs exactly. */
export function narrowIds(ids: BigUint64Array): Ids {
  const words = new Uint32Array(ids.buffer, ids.byteOffset, 2 * ids.length);
  let high = 0;
  for (let i = 1; i < words.length; i += 2) high |= words[i];
  if (high >>> 21 !== 0) return ids;
  const narrow = high === 0 ? new Uint32Array(ids.length) : new Float64Array(ids.length);
  for (let i = 0; i < narrow.length; i++) narrow[i] = words[2 * i] + 2 ** 32 * words[2 * i + 1];
  return narrow;
}

function isRising(ids: Ids): boolean {
  for (let i = 1; i < ids.length; i++) if (ids[i] <= ids[i - 1]) return false;
  return true;
}

/** IDs in rising order. Throws if any occurs twice; `where` names their source. */
export function sortIds(ids: Ids, where: string, advice: string): Ids {
  if (isRising(ids)) return ids;
  const bits = bitsOf(ids);
  if (bits) return listBits(bits, ids.length);
  const sorted = ids.slice().sort();
  let repeats = 0,
    example: number | bigint | undefined;
  for (let i = 1; i < sorted.length; i++) {
    if (sorted[i] !== sorted[i - 1]) continue;
    repeats++;
    example ??= sorted[i];
  }
  if (repeats === 0) return sorted;
  throw new Error(
    `${where} has duplicate IDs: ${repeats.toLocaleString("en")} in all, starting with ID ${example}. ${advice}`,
  );
}

/** Throws as `sortIds` does, but sorts only if it must. */
export function checkUnique(ids: Ids, where: string, advice: string): void {
  if (!isRising(ids) && !bitsOf(ids)) sortIds(ids, where, advice);
}

/** Most codes number their particles with few gaps, so a bit for each number holds them. Nothing if it does not, or if one repeats. */
function bitsOf(ids: Ids): Int32Array | undefined {
  if (!(ids instanceof Uint32Array)) return undefined;
  const bits = new Int32Array(ids.length);
  let repeats = 0;
  for (let i = 0; i < ids.length; i++) {
    const word = ids[i] >>> 5,
      bit = 1 << ids[i];
    if (word >= bits.length) return undefined;
    repeats |= bits[word] & bit;
    bits[word] |= bit;
  }
  return repeats === 0 ? bits : undefined;
}

function listBits(bits: Int32Array, count: number): Uint32Array {
  const sorted = new Uint32Array(count);
  for (let word = 0, next = 0; next < count; word++) {
    for (let rest = bits[word]; rest !== 0; rest &= rest - 1)
      sorted[next++] = 32 * word + 31 - Math.clz32(rest & -rest);
  }
  return sorted;
}

/** Returns the function that gives the place of each of some IDs among `sorted`, or −1. */
export function placeFinder(sorted: Ids): (ids: Ids) => Int32Array {
  const count = sorted.length,
    lowest = Number(sorted[0]),
    span = Number(sorted[count - 1]) - lowest + 1;
  const hasGaps = span !== count || sorted instanceof BigUint64Array;
  // Buckets of equal width, about four IDs in each, leave little to search.
  const buckets = Math.ceil(count / 4);
  const bucketOf = (id: number | bigint): number =>
    Math.min(buckets - 1, Math.floor(((Number(id) - lowest) / span) * buckets));
  const starts = new Int32Array(hasGaps ? buckets + 1 : 0);
  if (hasGaps) for (let i = 0; i < count; i++) starts[bucketOf(sorted[i]) + 1]++;
  for (let bucket = 1; bucket < starts.length; bucket++) starts[bucket] += starts[bucket - 1];

  const search = (id: number | bigint): number => {
    const bucket = bucketOf(id);
    if (bucket < 0) return -1;
    for (let low = starts[bucket], high = starts[bucket + 1]; low < high;) {
      const middle = (low + high) >>> 1;
      if (sorted[middle] < id) low = middle + 1;
      else if (sorted[middle] > id) high = middle;
      else return middle;
    }
    return -1;
  };
  return (ids) => {
    const places = new Int32Array(ids.length);
    for (let i = 0; i < ids.length; i++) {
      const offset = Number(ids[i]) - lowest;
      places[i] = hasGaps ? search(ids[i]) : offset >= 0 && offset < count ? offset : -1;
    }
    return places;
  };
}

/** The IDs, each raised by `shift`, in a form that holds them. */
export function shiftIds(ids: Ids, shift: number): Ids {
  if (shift === 0) return ids;
  if (ids instanceof BigUint64Array) return ids.map((id) => id + BigInt(shift));
  const fits = ids instanceof Uint32Array && !ids.includes(2 ** 32 - 1);
  return (fits ? ids : new Float64Array(ids)).map((id) => id + shift);
}
