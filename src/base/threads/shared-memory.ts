import { platform } from "#platform";

const PAGE_BYTES = 65536;

/** It cannot grow, since a browser reserves at once all the addresses that it might grow into. */
export function sharedMemory(bytes: number): WebAssembly.Memory {
  const pages = Math.ceil(bytes / PAGE_BYTES);
  try {
    return new WebAssembly.Memory({ initial: pages, maximum: pages, shared: true });
  } catch (cause) {
    const limit = platform.addressLimit?.();
    throw new RangeError(
      limit
        ? `The solver could not get its memory, because ulimit -v allows this process ${(limit / 1e9).toFixed(1)} GB of addresses, and Node reserves about 10 GB for each run. ` +
            "Set NODE_OPTIONS=--disable-wasm-trap-handler before Node starts, so that it reserves only what it uses, or raise the limit."
        : `The solver could not get ${Math.ceil(bytes / 1e6)} MB of memory. Use fewer particles or threads, or fewer runs at once.`,
      { cause },
    );
  }
}

/** A page without cross-origin isolation hides SharedArrayBuffer, but WebAssembly still makes one. */
export function sharedBytes(length: number): SharedArrayBuffer {
  if (typeof SharedArrayBuffer === "function") return new SharedArrayBuffer(length);
  return sharedMemory(length).buffer as unknown as SharedArrayBuffer;
}

export const sharedFloats = (length: number): Float64Array =>
  new Float64Array(sharedBytes(8 * length), 0, length);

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
