import type { PackedState } from "../notebook.js";

/** Takes the binary parts out of a state, and notes where each was. */
export function pack(state: Record<string, unknown>): PackedState {
  const paths: (string | number)[][] = [],
    buffers: Uint8Array[] = [];
  const without = (value: unknown, path: (string | number)[]): unknown => {
    if (ArrayBuffer.isView(value)) {
      paths.push(path);
      buffers.push(new Uint8Array(value.buffer, value.byteOffset, value.byteLength));
      // JSON leaves this out of an object, and writes null in a list, just as the protocol asks.
      return undefined;
    }
    if (typeof value !== "object" || value === null || "toJSON" in value) return value;
    if (Array.isArray(value)) return value.map((item, i) => without(item, [...path, i]));
    return Object.fromEntries(
      Object.entries(value).map(([key, item]) => [key, without(item, [...path, key])]),
    );
  };
  return { state: without(state, []) as Record<string, unknown>, buffer_paths: paths, buffers };
}
