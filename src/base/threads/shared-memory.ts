export const PAGE_BYTES: number = 65536;

/** A page without cross-origin isolation hides SharedArrayBuffer, but WebAssembly still makes one. */
export function sharedBytes(length: number): SharedArrayBuffer {
  if (typeof SharedArrayBuffer === "function") return new SharedArrayBuffer(length);
  const pages = Math.ceil(length / PAGE_BYTES);
  const { buffer } = new WebAssembly.Memory({ initial: pages, maximum: pages, shared: true });
  return buffer as unknown as SharedArrayBuffer;
}

/** Memory for a team to work on, and the way in and out of it. */
export interface SharedData<Setup, Input, Output> {
  /** All that a worker needs to join in. Sending it copies nothing. */
  readonly setup: Setup;
  /** The size of the memory. */
  readonly bytes: number;
  write(input: Input): void;
  /** A copy. */
  read(): Output;
}
