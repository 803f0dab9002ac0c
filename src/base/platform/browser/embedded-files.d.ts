// Written by scripts/targets/browser.js, so that a bundler needs no rule for WebAssembly.

/** By name, in base64. */
export const FILES: Readonly<Record<string, string>>;
export const VERSION: string;
