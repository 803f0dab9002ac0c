// Lists of cell addresses, filled four candidates at a time without a branch.

import { cellAt, CELL_BYTES, reserve } from "./memory";

/** Bytes of a list that are sorted in one go. */
export const BATCH: usize = 1024;

/** A massless, distant cell that pads a list to a multiple of four. */
let NOTHING: usize = 0;
/** For each mask of four lanes, the shuffle that moves the chosen ones to the front. */
let shuffles: usize = 0;

export function layOutLists(): void {
  NOTHING = reserve(CELL_BYTES);
  shuffles = reserve(256);
}

/** Each thread calls this once, when the memory has its full size. */
export function prepareLists(): void {
  cellAt(NOTHING).x = 1e8;
  for (let mask = 0; mask < 16; mask++) {
    let at = shuffles + (mask << 4);
    for (let lane = 0; lane < 4; lane++) {
      if (!(mask & (1 << lane))) continue;
      store<u32>(at, 0x03020100 + 0x04040404 * lane);
      at += 4;
    }
  }
}

/** Appends the lanes chosen by `mask` and returns the new end. Up to 16 bytes past it are overwritten. */
export function append(end: usize, values: v128, mask: i32): usize {
  v128.store(end, i8x16.swizzle(values, v128.load(shuffles + (mask << 4))));
  return end + (popcnt(mask) << 2);
}

export function pad(end: usize): void {
  v128.store(end, i32x4.splat(<i32>NOTHING));
}

/** The mask of the four entries at `list` that lie before `end`. */
export function lanesBefore(list: usize, end: usize): i32 {
  return (1 << min(4, <i32>((end - list) >> 2))) - 1;
}
