// Mass, centre of mass, second moments and size of a cell.

import { add, length3, mul, splat, sub } from "./lanes";
import {
  bodies,
  Cell,
  CELL_BYTES,
  addressOf,
  cellAt,
  centreOf,
  shared,
  sortedIndex,
  sortedMass,
  sortedX,
  sortedY,
  sortedZ,
} from "./memory";

function setSizes(cell: Cell, radius: f32): void {
  cell.radius = radius;
  cell.spread = cell.mass > 0 ? sqrt((cell.xx + cell.yy + cell.zz) / cell.mass) : 0;
}

/** Also writes the leaf's particles, listed in `keyArray`, to the sorted arrays. */
export function measureLeaf(leaf: Cell, keyArray: usize): void {
  const first = <usize>leaf.first;
  const end = first + leaf.count;
  let mass: f32 = 0;
  let weighted = splat(0);
  for (let i = first; i < end; i++) {
    const key = v128.load(keyArray + (i << 4));
    const index = i32x4.extract_lane(key, 3);
    const m = <f32>(load<f64>(bodies + ((<usize>index) << 5), 24) * shared.inverseTotalMass);
    store<i32>(sortedIndex + (i << 2), index);
    store<f32>(sortedMass + (i << 2), m);
    mass += m;
    weighted = add(weighted, mul(splat(m), sub(i32x4.replace_lane(key, 3, 0), leaf.low)));
  }
  const fromCorner = mass > 0 ? f32x4.div(weighted, splat(mass)) : mul(splat(0.5), sub(leaf.high, leaf.low));
  v128.store(addressOf(leaf), f32x4.replace_lane(add(leaf.low, fromCorner), 3, mass));

  const centreX = shared.originX + leaf.x;
  const centreY = shared.originY + leaf.y;
  const centreZ = shared.originZ + leaf.z;
  let xx: f32 = 0,
    xy: f32 = 0,
    xz: f32 = 0,
    yy: f32 = 0,
    yz: f32 = 0,
    zz: f32 = 0;
  let radiusSquared = splat(0);
  for (let i = first << 2; i < end << 2; i += 4) {
    const body = bodies + (load<usize>(sortedIndex + i) << 5);
    const x = <f32>(load<f64>(body) - centreX);
    const y = <f32>(load<f64>(body, 8) - centreY);
    const z = <f32>(load<f64>(body, 16) - centreZ);
    const m = load<f32>(sortedMass + i);
    store<f32>(sortedX + i, x);
    store<f32>(sortedY + i, y);
    store<f32>(sortedZ + i, z);
    xx += m * x * x;
    xy += m * x * y;
    xz += m * x * z;
    yy += m * y * y;
    yz += m * y * z;
    zz += m * z * z;
    radiusSquared = f32x4.pmax(radiusSquared, splat(x * x + y * y + z * z));
  }
  leaf.xx = xx;
  leaf.xy = xy;
  leaf.xz = xz;
  leaf.yy = yy;
  leaf.yz = yz;
  leaf.zz = zz;
  setSizes(leaf, sqrt(f32x4.extract_lane(radiusSquared, 0)));
}

/** Joins the children by the parallel-axis theorem: S = S_a + S_b + (m_a m_b / m) d dᵀ. */
export function measureParent(cell: Cell): void {
  const a = cellAt(cell.child);
  const b = cellAt(cell.child + CELL_BYTES);
  const mass = a.mass + b.mass;
  const shareOfB: f32 = mass > 0 ? b.mass / mass : 0.5;
  const reducedMass = a.mass * shareOfB;
  const x = b.x - a.x;
  const y = b.y - a.y;
  const z = b.z - a.z;
  const centre = add(centreOf(a), mul(splat(shareOfB), sub(centreOf(b), centreOf(a))));
  v128.store(addressOf(cell), f32x4.replace_lane(centre, 3, mass));
  cell.xx = a.xx + b.xx + reducedMass * x * x;
  cell.xy = a.xy + b.xy + reducedMass * x * y;
  cell.xz = a.xz + b.xz + reducedMass * x * z;
  cell.yy = a.yy + b.yy + reducedMass * y * y;
  cell.yz = a.yz + b.yz + reducedMass * y * z;
  cell.zz = a.zz + b.zz + reducedMass * z * z;
  const aroundChildren = max(
    a.radius + length3(sub(centreOf(a), centre)),
    b.radius + length3(sub(centreOf(b), centre)),
  );
  const furthestCorner = length3(f32x4.pmax(sub(centre, cell.low), sub(cell.high, centre)));
  setSizes(cell, min(aroundChildren, furthestCorner));
}
