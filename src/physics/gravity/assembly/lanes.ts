// Short names for arithmetic on four float32 lanes, since AssemblyScript has no vector operators.

export function splat(value: f32): v128 {
  return f32x4.splat(value);
}

export function add(a: v128, b: v128): v128 {
  return f32x4.add(a, b);
}

export function sub(a: v128, b: v128): v128 {
  return f32x4.sub(a, b);
}

export function mul(a: v128, b: v128): v128 {
  return f32x4.mul(a, b);
}

export function square(a: v128): v128 {
  return f32x4.mul(a, a);
}

export function dot(ax: v128, ay: v128, az: v128, bx: v128, by: v128, bz: v128): v128 {
  return add(add(mul(ax, bx), mul(ay, by)), mul(az, bz));
}

/** [a0, b0, a1, b1]. With the next three, this transposes four records into four columns. */
export function zipLow(a: v128, b: v128): v128 {
  return v128.shuffle<f32>(a, b, 0, 4, 1, 5);
}

/** [a2, b2, a3, b3] */
export function zipHigh(a: v128, b: v128): v128 {
  return v128.shuffle<f32>(a, b, 2, 6, 3, 7);
}

/** [a0, a1, b0, b1] */
export function lowHalves(a: v128, b: v128): v128 {
  return v128.shuffle<f64>(a, b, 0, 2);
}

/** [a2, a3, b2, b3] */
export function highHalves(a: v128, b: v128): v128 {
  return v128.shuffle<f64>(a, b, 1, 3);
}

/** [Σa, Σb, Σc, Σd] */
export function sums(a: v128, b: v128, c: v128, d: v128): v128 {
  const ab = add(zipLow(a, b), zipHigh(a, b));
  const cd = add(zipLow(c, d), zipHigh(c, d));
  return add(lowHalves(ab, cd), highHalves(ab, cd));
}

/** The length of the vector in the first three lanes. */
export function length3(a: v128): f32 {
  const squares = square(a);
  return sqrt(
    f32x4.extract_lane(squares, 0) + f32x4.extract_lane(squares, 1) + f32x4.extract_lane(squares, 2),
  );
}

/** All bits set in the first `count` lanes. */
export function firstLanes(count: i32): v128 {
  return i32x4.lt_s(i32x4(0, 1, 2, 3), i32x4.splat(count));
}

export function addTo(address: usize, value: v128): void {
  v128.store(address, add(v128.load(address), value));
}
