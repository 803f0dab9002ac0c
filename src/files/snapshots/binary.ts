// Reads pieces of a binary file, in either byte order.

import { viewOf } from "../../base/bytes.js";
import type { Files } from "../../base/platform/contract.js";
import { counted, truncated } from "./faults.js";
import { BATCH_ROWS, type Field } from "./layout.js";

const ARRAYS = { f4: Float32Array, f8: Float64Array, u4: Uint32Array, u8: BigUint64Array };

export type NumberType = keyof typeof ARRAYS;

export interface Placement {
  /** Of the first row, in bytes. */
  readonly offset: number;
  readonly type: NumberType;
  /** Values in a row. Default 1. */
  readonly width?: number;
  /** Bytes from one row to the next. Default: the rows touch. */
  readonly stride?: number;
}

export const sizeOf = (type: NumberType): number => ARRAYS[type].BYTES_PER_ELEMENT;

let scratch = new ArrayBuffer(0);

export class BinaryFile {
  readonly size: number;

  constructor(
    private readonly files: Files,
    readonly path: string,
    readonly isLittleEndian = true,
  ) {
    this.size = files.status(path)?.size ?? 0;
  }

  /** Up to `length` bytes; fewer at the end of the file. */
  peek(offset: number, length: number): Uint8Array {
    const bytes = new Uint8Array(Math.max(0, Math.min(length, this.size - offset)));
    this.fill(bytes, offset);
    return bytes;
  }

  /** `what` names the piece, should the file end before it does. */
  view(offset: number, length: number, what: string): DataView {
    this.require(offset + length, what);
    return viewOf(this.peek(offset, length));
  }

  uint32(offset: number, what: string): number {
    return this.view(offset, 4, what).getUint32(0, this.isLittleEndian);
  }

  require(end: number, what: string): void {
    if (end <= this.size) return;
    throw truncated(
      this.path,
      `it ends after ${counted(this.size)} bytes, but ${what} needs ${counted(end)}`,
    );
  }

  field({ offset, type, width = 1, stride = width * sizeOf(type) }: Placement): Field {
    const rowBytes = width * sizeOf(type);
    const read: Field["read"] = (first, rows) => {
      const span = (rows - 1) * stride + rowBytes;
      if (scratch.byteLength < span) scratch = new ArrayBuffer(span);
      this.fill(new Uint8Array(scratch, 0, span), offset + first * stride);
      if (stride > rowBytes) pack(new Uint32Array(scratch, 0, span / 4), rows, rowBytes / 4, stride / 4);
      if (!this.isLittleEndian)
        swapBytes(new Uint32Array(scratch, 0, (rows * rowBytes) / 4), sizeOf(type) === 8);
      return new ARRAYS[type](scratch, 0, rows * width);
    };
    return { isWide: sizeOf(type) === 8, batch: BATCH_ROWS, read };
  }

  private fill(bytes: Uint8Array, offset: number): void {
    if (this.files.readInto(this.path, bytes, offset) < bytes.length)
      throw truncated(this.path, "it has become shorter since it was opened");
  }
}

/** Turns numbers of one word, or if they are wide of two, to the other byte order, in place. */
function swapBytes(words: Uint32Array, isWide: boolean): void {
  const view = new DataView(words.buffer);
  for (let i = 0; i < words.length; i++) words[i] = view.getUint32(4 * i);
  for (let i = 0; isWide && i < words.length; i += 2) {
    const low = words[i];
    words[i] = words[i + 1];
    words[i + 1] = low;
  }
}

/** Moves rows together, in place. */
function pack(words: Uint32Array, rows: number, width: number, stride: number): void {
  for (let row = 1; row < rows; row++) {
    for (let k = 0; k < width; k++) words[row * width + k] = words[row * stride + k];
  }
}
