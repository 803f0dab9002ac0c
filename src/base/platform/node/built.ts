import { fileURLToPath } from "node:url";

/** Where a file of the build is. */
export function builtPath(name: string): string {
  return fileURLToPath(new URL(`../../../${name}`, import.meta.url));
}
