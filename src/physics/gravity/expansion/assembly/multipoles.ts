// The pull of a body's multipoles with l > 0, from the table that ../multipole-table.ts makes and describes.

import { add, dot, highHalves, lowHalves, mul, splat, sub, zipHigh, zipLow } from "../../assembly/lanes";
import { addKicks, MULTIPOLE_LAYOUT, MULTIPOLES, PLACE, SCALE } from "./body";

/** The table's range of r. */
const NEAREST: f32 = 1.0 / 1024;
const FURTHEST: f32 = 8191.99;

// The layout's heading.
const BITS: usize = 0;
const CELL_BYTES: usize = 4;
/** Where the cells' orders start, after the rows. */
const ORDERS: usize = 8;
const ROWS: usize = 12;
// A row's heading. B and C of each of its terms follow.
const AZIMUTHAL_ORDER: usize = 0;
const IS_SINE: usize = 4;
const FIRST_DEGREE: usize = 8;
/** 1 if every other degree is left out. */
const SKIPS: usize = 12;
const COUNT: usize = 16;
const START: usize = 20;
const TERMS: usize = 24;

export function addMultipoles(
  body: usize,
  first: usize,
  stride: usize,
  out: usize,
  bytes: usize,
  inwards: v128,
): void {
  const table = load<u32>(body, MULTIPOLES) as usize,
    layout = load<u32>(body, MULTIPOLE_LAYOUT) as usize,
    bits = load<i32>(layout, BITS),
    orders = layout + load<u32>(layout, ORDERS);
  const scale = v128.load32_splat(body, SCALE),
    one = splat(1);
  for (let at: usize = 0; at < bytes; at += 16) {
    let x = add(v128.load32_splat(body, PLACE), mul(scale, v128.load(first + at))),
      y = add(v128.load32_splat(body, PLACE + 4), mul(scale, v128.load(first + stride + at))),
      z = add(v128.load32_splat(body, PLACE + 8), mul(scale, v128.load(first + 2 * stride + at)));
    // Compared as integers, so that not even NaN can point outside the table.
    const radius = i32x4.max_u(f32x4.sqrt(dot(x, y, z, x, y, z)), splat(NEAREST)),
      within = i32x4.min_u(radius, splat(FURTHEST)),
      inverse = f32x4.div(one, radius);
    x = mul(x, inverse);
    y = mul(y, inverse);
    z = mul(z, inverse);
    const cell = i32x4.shr_u(i32x4.sub(within, splat(NEAREST)), 23 - bits),
      cells = i32x4.mul(cell, v128.load32_splat(layout, CELL_BYTES));
    const t = sub(v128.or(i32x4.shr_u(i32x4.shl(within, 9 + bits), 9), one), one);
    const a = table + i32x4.extract_lane(cells, 0),
      b = table + i32x4.extract_lane(cells, 1),
      c = table + i32x4.extract_lane(cells, 2),
      d = table + i32x4.extract_lane(cells, 3);
    const order = max(
      max(
        load<i32>(orders + 4 * i32x4.extract_lane(cell, 0)),
        load<i32>(orders + 4 * i32x4.extract_lane(cell, 1)),
      ),
      max(
        load<i32>(orders + 4 * i32x4.extract_lane(cell, 2)),
        load<i32>(orders + 4 * i32x4.extract_lane(cell, 3)),
      ),
    );

    // The derivatives by t, and by x, y and z as if those were free.
    let byT = splat(0),
      byX = splat(0),
      byY = splat(0),
      byZ = splat(0);
    // The parts of (x + iy)^m, and of its derivative m (x + iy)^(m − 1).
    let cosine = one,
      sine = splat(0),
      lowerCosine = splat(0),
      lowerSine = splat(0);
    for (let row = layout + ROWS, m = 0; row < orders; row += TERMS + 8 * load<u32>(row, COUNT)) {
      const wanted = load<i32>(row, AZIMUTHAL_ORDER);
      if (wanted > order) break;
      while (m < wanted) {
        const factor = splat(<f32>++m),
          turned = sub(mul(cosine, x), mul(sine, y));
        lowerCosine = mul(factor, cosine);
        lowerSine = mul(factor, sine);
        sine = add(mul(sine, x), mul(cosine, y));
        cosine = turned;
      }
      let sum = splat(0),
        sumByT = splat(0),
        sumByZ = splat(0);
      const degree = load<i32>(row, FIRST_DEGREE),
        skips = load<i32>(row, SKIPS);
      const count = min(load<i32>(row, COUNT), ((order - m - degree) >> skips) + 1);
      if (count <= 0) continue;
      const w = skips ? mul(z, z) : z,
        wSlope = skips ? add(z, z) : one;
      let polynomial = degree ? z : one,
        slope = splat(<f32>degree),
        before = splat(0),
        slopeBefore = splat(0);
      let entry = load<u32>(row, START) as usize;
      for (let term = row + TERMS, last = term + 8 * (count - 1); ; term += 8, entry += 16) {
        const ra = v128.load(a + entry),
          rb = v128.load(b + entry),
          rc = v128.load(c + entry),
          rd = v128.load(d + entry);
        const lowAB = zipLow(ra, rb),
          lowCD = zipLow(rc, rd),
          highAB = zipHigh(ra, rb),
          highCD = zipHigh(rc, rd);
        const cube = mul(t, highHalves(highAB, highCD)),
          square = add(lowHalves(highAB, highCD), cube),
          linear = add(highHalves(lowAB, lowCD), mul(t, square));
        const value = add(lowHalves(lowAB, lowCD), mul(t, linear));
        sum = add(sum, mul(value, polynomial));
        sumByZ = add(sumByZ, mul(value, slope));
        sumByT = add(sumByT, mul(add(linear, mul(t, add(square, cube))), polynomial));
        if (term === last) break;
        const rise = sub(w, v128.load32_splat(term)),
          fall = v128.load32_splat(term, 4);
        const next = sub(mul(rise, polynomial), mul(fall, before)),
          nextSlope = add(mul(rise, slope), sub(mul(wSlope, polynomial), mul(fall, slopeBefore)));
        before = polynomial;
        polynomial = next;
        slopeBefore = slope;
        slope = nextSlope;
      }
      if (load<u32>(row, IS_SINE)) {
        byT = add(byT, mul(sumByT, sine));
        byZ = add(byZ, mul(sumByZ, sine));
        byX = add(byX, mul(sum, lowerSine));
        byY = add(byY, mul(sum, lowerCosine));
      } else {
        byT = add(byT, mul(sumByT, cosine));
        byZ = add(byZ, mul(sumByZ, cosine));
        byX = add(byX, mul(sum, lowerCosine));
        byY = sub(byY, mul(sum, lowerSine));
      }
    }
    // r dt/dr is the mantissa of r times the cells in an octave.
    const rate = v128.or(v128.and(within, i32x4.splat(0x7fffff)), splat(<f32>(1 << bits)));
    const outwards = sub(mul(byT, rate), dot(x, y, z, byX, byY, byZ)),
      pull = mul(inwards, inverse);
    addKicks(
      out + at,
      mul(pull, add(byX, mul(outwards, x))),
      mul(pull, add(byY, mul(outwards, y))),
      mul(pull, add(byZ, mul(outwards, z))),
    );
  }
}
