// A WebAssembly module, and the one memory on which every thread runs an instance of it.

import { platform } from "#platform";
import { PAGE_BYTES } from "../../base/threads/shared-memory.js";

export interface SharedModule {
  readonly module: WebAssembly.Module;
  readonly memory: WebAssembly.Memory;
}

const compiled = new Map<string, WebAssembly.Module>();

/** `file` is in the build. */
export function createSharedModule(file: string): SharedModule {
  const module = compiled.get(file) ?? new WebAssembly.Module(platform.builtFile(file) as BufferSource);
  compiled.set(file, module);
  return {
    module,
    memory: new WebAssembly.Memory({ initial: 1, maximum: 2 ** 32 / PAGE_BYTES, shared: true }),
  };
}

export function instantiate<Exports>({ module, memory }: SharedModule): Exports {
  return new WebAssembly.Instance(module, { env: { memory } }).exports as Exports;
}

export function growTo({ memory }: SharedModule, bytes: number, particles: number): void {
  try {
    memory.grow(Math.ceil(bytes / PAGE_BYTES) - memory.buffer.byteLength / PAGE_BYTES);
  } catch (cause) {
    const wanted = `${(bytes / 2 ** 30).toFixed(1)} GiB of address space`;
    throw new RangeError(
      `The solver could not get ${wanted} for ${particles} particles. Use fewer particles or threads.`,
      { cause },
    );
  }
}
