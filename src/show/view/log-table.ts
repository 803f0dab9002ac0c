// Tables over a logarithmic scale that need no logarithm: the leading bits of a float rise with its own.

const SHIFT = 18;

export const bitsOf = (values: Float32Array): Int32Array =>
  new Int32Array(values.buffer, values.byteOffset, values.length);

/** The row of a float with these bits, which must not be negative. There are 32 rows to a factor of two. */
export const rowOfBits = (bits: number): number => bits >> SHIFT;

export const ROWS: number = 2 ** (31 - SHIFT);

/** The middle of each row. */
export const ROW_VALUES: Float32Array = new Float32Array(
  Int32Array.from({ length: ROWS }, (_, row) => (row << SHIFT) + (1 << (SHIFT - 1))).buffer,
);
