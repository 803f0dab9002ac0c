// The far field: a third-order Taylor series of ψ = Σ m / √(d² + ε²) about a cell's centre (Dehnen 2002).

import {
  add,
  addTo,
  dot,
  highHalves,
  lowHalves,
  mul,
  splat,
  square,
  sub,
  sums,
  zipHigh,
  zipLow,
} from "./lanes";
import { Cell, shared, sortedX, sortedY, sortedZ } from "./memory";

/** ψ and its derivatives. */
@unmanaged
export class Expansion {
  x: f32;
  y: f32;
  z: f32;
  psi: f32;
  xx: f32;
  xy: f32;
  xz: f32;
  yy: f32;
  yz: f32;
  zz: f32;
  xxx: f32;
  xxy: f32;
  xxz: f32;
  xyy: f32;
  xyz: f32;
  xzz: f32;
  yyy: f32;
  yyz: f32;
  yzz: f32;
  zzz: f32;
}

export const EXPANSION_BYTES: usize = 80;

export function clearExpansion(series: Expansion): void {
  for (let at: usize = 0; at < EXPANSION_BYTES; at += 16)
    v128.store(changetype<usize>(series) + at, splat(0));
}

/**
 * Adds the cells listed from `list` to `end`, four at a time. With D² = d² + ε², u = d / D towards the
 * source, and S its second moments:
 *   ψ = m/D + (3 uSu − tr S) / 2D³          ∂ψ = m u/D² + [(15 uSu − 3 tr S) u − 6 Su] / 2D⁴
 *   ∂²ψ = m (3 uu − 1) / D³                 ∂³ψ = 3m (5 uuu − three terms 1u) / D⁴
 */
export function addCells(series: Expansion, target: Cell, list: usize, end: usize): void {
  const zero = splat(0);
  let psi = zero,
    x = zero,
    y = zero,
    z = zero;
  let xx = zero,
    xy = zero,
    xz = zero,
    yy = zero,
    yz = zero,
    zz = zero;
  let xxx = zero,
    xxy = zero,
    xxz = zero,
    xyy = zero,
    xyz = zero;
  let xzz = zero,
    yyy = zero,
    yyz = zero,
    yzz = zero,
    zzz = zero;
  const targetX = splat(target.x),
    targetY = splat(target.y),
    targetZ = splat(target.z);
  const softeningSquared = splat(shared.softening * shared.softening);

  for (; list < end; list += 16) {
    const a = load<usize>(list),
      b = load<usize>(list, 4),
      c = load<usize>(list, 8),
      d = load<usize>(list, 12);
    const xyOfAB = zipLow(v128.load(a), v128.load(b)),
      xyOfCD = zipLow(v128.load(c), v128.load(d));
    const zmOfAB = zipHigh(v128.load(a), v128.load(b)),
      zmOfCD = zipHigh(v128.load(c), v128.load(d));
    const dx = sub(lowHalves(xyOfAB, xyOfCD), targetX);
    const dy = sub(highHalves(xyOfAB, xyOfCD), targetY);
    const dz = sub(lowHalves(zmOfAB, zmOfCD), targetZ);
    const inverse = f32x4.div(splat(1), f32x4.sqrt(add(dot(dx, dy, dz, dx, dy, dz), softeningSquared)));
    const ux = mul(dx, inverse),
      uy = mul(dy, inverse),
      uz = mul(dz, inverse);
    const massOverD = mul(highHalves(zmOfAB, zmOfCD), inverse);
    const massOverD2 = mul(massOverD, inverse);

    const lowOfAB = zipLow(v128.load(a, 16), v128.load(b, 16)),
      lowOfCD = zipLow(v128.load(c, 16), v128.load(d, 16));
    const midOfAB = zipHigh(v128.load(a, 16), v128.load(b, 16)),
      midOfCD = zipHigh(v128.load(c, 16), v128.load(d, 16));
    const topOfAB = zipLow(v128.load(a, 32), v128.load(b, 32)),
      topOfCD = zipLow(v128.load(c, 32), v128.load(d, 32));
    const sxx = lowHalves(lowOfAB, lowOfCD),
      sxy = highHalves(lowOfAB, lowOfCD);
    const sxz = lowHalves(midOfAB, midOfCD),
      syy = highHalves(midOfAB, midOfCD);
    const syz = lowHalves(topOfAB, topOfCD),
      szz = highHalves(topOfAB, topOfCD);
    const sux = dot(sxx, sxy, sxz, ux, uy, uz);
    const suy = dot(sxy, syy, syz, ux, uy, uz);
    const suz = dot(sxz, syz, szz, ux, uy, uz);
    const usu = dot(sux, suy, suz, ux, uy, uz);
    const halfTrace = mul(splat(0.5), add(add(sxx, syy), szz));
    const overD3 = mul(square(inverse), inverse);
    const threeOverD4 = mul(mul(splat(3), inverse), overD3);
    const radial = add(massOverD2, mul(threeOverD4, sub(mul(splat(2.5), usu), halfTrace)));
    psi = add(psi, add(massOverD, mul(overD3, sub(mul(splat(1.5), usu), halfTrace))));
    x = add(x, sub(mul(radial, ux), mul(threeOverD4, sux)));
    y = add(y, sub(mul(radial, uy), mul(threeOverD4, suy)));
    z = add(z, sub(mul(radial, uz), mul(threeOverD4, suz)));

    const second = mul(massOverD2, inverse);
    const threeSecond = mul(splat(3), second);
    const uxx = square(ux),
      uyy = square(uy),
      uzz = square(uz),
      uxy = mul(ux, uy);
    const alongZ = mul(threeSecond, uz);
    xx = add(xx, sub(mul(threeSecond, uxx), second));
    yy = add(yy, sub(mul(threeSecond, uyy), second));
    zz = add(zz, sub(mul(threeSecond, uzz), second));
    xy = add(xy, mul(threeSecond, uxy));
    xz = add(xz, mul(alongZ, ux));
    yz = add(yz, mul(alongZ, uy));

    const third = mul(threeSecond, inverse);
    const twiceThird = add(third, third),
      fiveThird = mul(splat(5), third);
    const twiceX = sub(mul(fiveThird, uxx), third);
    xxx = add(xxx, mul(sub(twiceX, twiceThird), ux));
    xxy = add(xxy, mul(twiceX, uy));
    xxz = add(xxz, mul(twiceX, uz));
    const twiceY = sub(mul(fiveThird, uyy), third);
    xyy = add(xyy, mul(twiceY, ux));
    yyy = add(yyy, mul(sub(twiceY, twiceThird), uy));
    yyz = add(yyz, mul(twiceY, uz));
    const twiceZ = sub(mul(fiveThird, uzz), third);
    xzz = add(xzz, mul(twiceZ, ux));
    yzz = add(yzz, mul(twiceZ, uy));
    zzz = add(zzz, mul(sub(twiceZ, twiceThird), uz));
    xyz = add(xyz, mul(mul(fiveThird, uz), uxy));
  }

  const at = changetype<usize>(series);
  addTo(at, sums(x, y, z, psi));
  addTo(at + 16, sums(xx, xy, xz, yy));
  addTo(at + 32, sums(yz, zz, xxx, xxy));
  addTo(at + 48, sums(xxz, xyy, xyz, xzz));
  addTo(at + 64, sums(yyy, yyz, yzz, zzz));
}

/** Writes the parent's series `from` as one about the centre of its child. */
export function shiftExpansion(from: Expansion, parent: Cell, to: Expansion, child: Cell): void {
  const x = child.x - parent.x,
    y = child.y - parent.y,
    z = child.z - parent.z;
  const xx = from.xxx * x + from.xxy * y + from.xxz * z;
  const xy = from.xxy * x + from.xyy * y + from.xyz * z;
  const xz = from.xxz * x + from.xyz * y + from.xzz * z;
  const yy = from.xyy * x + from.yyy * y + from.yyz * z;
  const yz = from.xyz * x + from.yyz * y + from.yzz * z;
  const zz = from.xzz * x + from.yzz * y + from.zzz * z;
  const linearX = from.xx * x + from.xy * y + from.xz * z;
  const linearY = from.xy * x + from.yy * y + from.yz * z;
  const linearZ = from.xz * x + from.yz * y + from.zz * z;
  const quadraticX = <f32>0.5 * (xx * x + xy * y + xz * z);
  const quadraticY = <f32>0.5 * (xy * x + yy * y + yz * z);
  const quadraticZ = <f32>0.5 * (xz * x + yz * y + zz * z);
  for (let at: usize = 32; at < EXPANSION_BYTES; at += 16) {
    v128.store(changetype<usize>(to) + at, v128.load(changetype<usize>(from) + at));
  }
  to.psi =
    from.psi +
    (from.x * x + from.y * y + from.z * z) +
    <f32>0.5 * (linearX * x + linearY * y + linearZ * z) +
    <f32>(1.0 / 3.0) * (quadraticX * x + quadraticY * y + quadraticZ * z);
  to.x = from.x + linearX + quadraticX;
  to.y = from.y + linearY + quadraticY;
  to.z = from.z + linearZ + quadraticZ;
  to.xx = from.xx + xx;
  to.xy = from.xy + xy;
  to.xz = from.xz + xz;
  to.yy = from.yy + yy;
  to.yz = from.yz + yz;
  to.zz = from.zz + zz;
}

/** Adds the series' [∇ψ, ψ] at each particle of the leaf to the vectors at `totals`. */
export function evaluateExpansion(series: Expansion, leaf: Cell, totals: usize): void {
  const end = (<usize>(leaf.first + leaf.count)) << 2;
  for (let at = (<usize>leaf.first) << 2; at < end; at += 16, totals += 64) {
    const x = v128.load(sortedX + at),
      y = v128.load(sortedY + at),
      z = v128.load(sortedZ + at);
    const halfXX = mul(splat(0.5), square(x)),
      halfYY = mul(splat(0.5), square(y)),
      halfZZ = mul(splat(0.5), square(z));
    const xy = mul(x, y),
      xz = mul(x, z),
      yz = mul(y, z);
    const linearX = weigh(series.xx, series.xy, series.xz, x, y, z);
    const linearY = weigh(series.xy, series.yy, series.yz, x, y, z);
    const linearZ = weigh(series.xz, series.yz, series.zz, x, y, z);
    const quadraticX = add(
      weigh(series.xxx, series.xyy, series.xzz, halfXX, halfYY, halfZZ),
      weigh(series.xxy, series.xxz, series.xyz, xy, xz, yz),
    );
    const quadraticY = add(
      weigh(series.xxy, series.yyy, series.yzz, halfXX, halfYY, halfZZ),
      weigh(series.xyy, series.xyz, series.yyz, xy, xz, yz),
    );
    const quadraticZ = add(
      weigh(series.xxz, series.yyz, series.zzz, halfXX, halfYY, halfZZ),
      weigh(series.xyz, series.xzz, series.yzz, xy, xz, yz),
    );
    const psi = add(
      add(splat(series.psi), weigh(series.x, series.y, series.z, x, y, z)),
      add(
        mul(splat(0.5), dot(linearX, linearY, linearZ, x, y, z)),
        mul(splat(<f32>(1.0 / 3.0)), dot(quadraticX, quadraticY, quadraticZ, x, y, z)),
      ),
    );
    const forceX = add(splat(series.x), add(linearX, quadraticX));
    const forceY = add(splat(series.y), add(linearY, quadraticY));
    const forceZ = add(splat(series.z), add(linearZ, quadraticZ));
    addTo(totals, lowHalves(zipLow(forceX, forceY), zipLow(forceZ, psi)));
    addTo(totals + 16, highHalves(zipLow(forceX, forceY), zipLow(forceZ, psi)));
    addTo(totals + 32, lowHalves(zipHigh(forceX, forceY), zipHigh(forceZ, psi)));
    addTo(totals + 48, highHalves(zipHigh(forceX, forceY), zipHigh(forceZ, psi)));
  }
}

function weigh(a: f32, b: f32, c: f32, x: v128, y: v128, z: v128): v128 {
  return dot(splat(a), splat(b), splat(c), x, y, z);
}
