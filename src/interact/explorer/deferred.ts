import { reportError } from "../notebook.js";

const SHORTEST_WAIT_MS = 60;
/** It waits this many times as long as it last took, which leaves most of the time to the sliders. */
const PATIENCE = 5;

/** Work that is done soon after it is asked for, once for any number of requests. */
export class Deferred {
  private timer: NodeJS.Timeout | undefined;
  private cost = 0;

  constructor(private readonly work: () => void) {}

  request(): void {
    const run = (): void => {
      try {
        this.flush();
      } catch (error) {
        reportError(error);
      }
    };
    this.timer ??= setTimeout(run, Math.max(SHORTEST_WAIT_MS, Math.min(1000, PATIENCE * this.cost))).unref();
  }

  /** Does it now, if it is due. */
  flush(): void {
    if (!this.timer) return;
    clearTimeout(this.timer);
    this.timer = undefined;
    const start = performance.now();
    this.work();
    this.cost = performance.now() - start;
  }
}
