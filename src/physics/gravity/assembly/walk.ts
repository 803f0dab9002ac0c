// Walks down one group's cells. Each takes in the sources that its parent could not use, and hands the
// rest to its children. Only the group's own particles are written to, so the threads never meet.

import { clearExpansion, evaluateExpansion, Expansion, EXPANSION_BYTES, shiftExpansion } from "./expansion";
import {
  addressOf,
  Cell,
  CELL_BYTES,
  cellAt,
  DEEPEST,
  field,
  groups,
  reserve,
  shared,
  sortedIndex,
} from "./memory";
import { finishPairs, startPairs, totals } from "./pairs";
import { deferred, takeSources } from "./sources";
import { setSibling, typicalForce } from "./surroundings";

/** A series for each level on the way down. */
let expansions: usize = 0;

export function layOutWalk(): void {
  expansions = reserve(EXPANSION_BYTES * (DEEPEST + 1));
}

function finishLeaf(leaf: Cell, series: Expansion): void {
  finishPairs(leaf);
  evaluateExpansion(series, leaf, totals);
  for (let i = 0; i < leaf.count; i++) {
    const index = load<usize>(sortedIndex + ((leaf.first + i) << 2));
    v128.store(field + (index << 4), v128.load(totals + (i << 4)));
  }
}

/** Visits a cell whose sources are listed from `list` to `end`, the top of the deferred lists. */
function visit(cell: Cell, series: Expansion, level: i32, list: usize, end: usize): void {
  // An error high in the tree reaches more particles, and costs less a particle to avoid.
  const strictness = sqrt(<f32>cell.count) / (shared.tolerance * typicalForce(cell, level));
  if (cell.child == 0) startPairs();
  const siblingSlot = takeSources(cell, series, strictness, list, end);
  if (cell.child == 0) {
    finishLeaf(cell, series);
    return;
  }
  const childSeries = changetype<Expansion>(changetype<usize>(series) + EXPANSION_BYTES);
  for (let side: usize = 0; side < 2; side++) {
    const child = cellAt(cell.child + side * CELL_BYTES);
    const sibling = cell.child + (1 - side) * CELL_BYTES;
    store<usize>(siblingSlot, sibling);
    setSibling(level, cellAt(sibling));
    shiftExpansion(series, cell, childSeries, child);
    visit(child, childSeries, level + 1, end + 16, siblingSlot + 4);
  }
}

/** Finds the field at every particle of one group. */
export function solveGroup(slot: i32): void {
  const group = cellAt(load<usize>(groups + (slot << 2)));
  let level = 0;
  for (let cell = group; cell.parent != 0; cell = cellAt(cell.parent), level++) {
    const firstChild = cellAt(cell.parent).child;
    const sibling = addressOf(cell) == firstChild ? firstChild + CELL_BYTES : firstChild;
    store<usize>(deferred + (level << 2), sibling);
    setSibling(level, cellAt(sibling));
  }
  const series = changetype<Expansion>(expansions);
  clearExpansion(series);
  visit(group, series, level, deferred, deferred + (level << 2));
}
