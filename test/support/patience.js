/** How long to wait for a browser or a kernel, in milliseconds. Only a failing test waits so long, on any machine. */
export const PATIENCE = 240_000;
