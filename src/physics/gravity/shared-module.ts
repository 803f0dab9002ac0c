// A WebAssembly module, and the one memory on which every thread runs an instance of it.

import { platform } from "#platform";
import { cachedByContent } from "../../base/cache.js";
import { sharedMemory } from "../../base/threads/shared-memory.js";

export interface SharedModule {
  readonly module: WebAssembly.Module;
  readonly memory: WebAssembly.Memory;
}

const compiled = cachedByContent(
  4,
  (file: string) => new WebAssembly.Module(platform.builtFile(file) as BufferSource),
);

/** `file` is in the build. */
export function createSharedModule(file: string, bytes: number): SharedModule {
  return { module: compiled(file), memory: sharedMemory(bytes) };
}

export function instantiate<Exports>({ module, memory }: SharedModule): Exports {
  return new WebAssembly.Instance(module, { env: { memory } }).exports as Exports;
}
