// Reads a decimal number where it stands among bytes, in half the time that it takes to cut it out for `Number`.

const [PLUS, MINUS, POINT, ZERO] = new TextEncoder().encode("+-.0");
/** Those that a float holds exactly. */
const POWERS = Float64Array.from({ length: 23 }, (_, power) => Number(`1e${power}`));
const SPLITTER = 2 ** 27 + 1;
/** Far above the relative error of the quotient below. */
const MARGIN = 2 ** -90;

/** a × b less its rounded value, exactly (Dekker 1971). */
function productError(a: number, b: number): number {
  const highA = SPLITTER * a - (SPLITTER * a - a),
    highB = SPLITTER * b - (SPLITTER * b - b);
  return highA * highB - a * b + highA * (b - highB) + (a - highA) * highB + (a - highA) * (b - highB);
}

/** (head × shift + tail) / divisor, rounded once. NaN if it is too near a tie to tell which way. */
function quotient(head: number, shift: number, tail: number, divisor: number): number {
  const high = head * shift,
    rough = (high + tail) / divisor;
  const rest =
    (high - rough * divisor + tail + productError(head, shift) - productError(rough, divisor)) / divisor;
  return rough + (rest - rough * MARGIN) === rough + (rest + rough * MARGIN) ? rough + rest : NaN;
}

/** To the bit what `Number` makes of a sign, up to 18 digits and a point. NaN for all else, and for 10¹⁵ or more. */
export function decimalAt(bytes: Uint8Array, from: number, to: number): number {
  const sign = bytes[from];
  const start = sign === MINUS || sign === PLUS ? from + 1 : from;
  // The first nine significant digits, and the others, each in a small integer.
  let head = 0,
    tail = 0,
    inTail = 0,
    point = -1;
  for (let at = start; at < to; at++) {
    const digit = bytes[at] - ZERO;
    if (digit >>> 0 > 9) {
      if (bytes[at] !== POINT || point >= 0) return NaN;
      point = at;
    } else if (head < 1e8) head = (10 * head + digit) | 0;
    else {
      tail = (10 * tail + digit) | 0;
      inTail++;
    }
  }
  const decimals = point < 0 ? 0 : to - point - 1;
  if (to - start <= (point < 0 ? 0 : 1) || inTail > 9 || inTail - decimals > 6 || decimals > 22) return NaN;
  const size =
    inTail <= 6
      ? (head * POWERS[inTail] + tail) / POWERS[decimals]
      : quotient(head, POWERS[inTail], tail, POWERS[decimals]);
  return sign === MINUS ? -size : size;
}
