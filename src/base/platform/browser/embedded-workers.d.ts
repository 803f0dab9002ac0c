// Written by scripts/targets/browser.js, so that a bundler needs no rule for workers.

/** The whole text of each worker's script, by name. */
export const WORKERS: Readonly<Record<string, string>>;
