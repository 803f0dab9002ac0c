/** The address of a built file. It is the same from src/, where tests import, as from dist/. */
export function builtFile(path: string): URL {
  return new URL(`../../dist/${path}`, import.meta.url);
}
