// Arithmetic on a whole array, as numpy does it. The compiler lets `a > b` through, and whatever has no type. But JavaScript
// first asks the array to turn itself into one value, so the kernel listens for that, at no cost to code that is right.

export const forArray = (name: string): string =>
  `Arithmetic does not reach into an array: write ${name}.map((x) => …)`;

/** `isSum` is for +, which also joins text. `trace` has the stack, whose second frame is the code that asked. */
export function watchArrays(isWanted: () => boolean, hear: (trace: Error, isSum: boolean) => void): void {
  function toPrimitive(this: ArrayLike<unknown> & object, hint: string): unknown {
    // Node's Buffer has a text of its own, and is often added to one.
    const isNumbers = typeof this[0] === "number" && this.toString === Array.prototype.toString,
      isSum = hint === "default" && isNumbers;
    if ((hint === "number" || isSum) && isWanted()) hear(new Error(), isSum);
    // As without this method, also for a subclass that has a value of its own.
    const value: unknown = hint === "string" ? this : this.valueOf();
    return typeof value === "object" ? this.toString() : value;
  }
  for (const prototype of [Array.prototype, Object.getPrototypeOf(Float64Array.prototype) as object])
    Object.defineProperty(prototype, Symbol.toPrimitive, {
      value: toPrimitive,
      configurable: true,
      writable: true,
    });
}

/** What to say of the line that did so. A sum beside any quotation mark is likelier to build a text. */
export const forArrayInLine = (line: string, isSum: boolean): string | undefined =>
  isSum && /["'`]/.test(line)
    ? undefined
    : `${forArray("values")}, or for two arrays a.map((x, i) => x > b[i]). The line is: ${line}`;
