import { platform } from "#platform";
import { reportError } from "../notebook.js";

/** Longer than the gap between two moves of a drag. */
const PAUSE_MS = 120;
const LONGEST_WAIT_MS = 1000;
/** Slow work needs a pause this many times as long as it last took. */
const PATIENCE = 5;

/** Work that waits for a pause in the requests for it, which leaves a drag to the main charts. */
export class Deferred {
  private cancel: (() => void) | undefined;
  private due = 0;
  private cost = 0;

  constructor(private readonly work: () => void) {}

  /** Work that `canWait` is done only at the next request, or at `flush`. */
  request(canWait: boolean = false): void {
    const run = (): void => {
      try {
        this.flush();
      } catch (error) {
        reportError(error);
      }
    };
    if (!this.cancel) this.due = performance.now() + LONGEST_WAIT_MS;
    this.cancel?.();
    if (canWait) return void (this.cancel = () => {});
    const pause = Math.max(PAUSE_MS, PATIENCE * this.cost);
    this.cancel = platform.threads.later(run, Math.max(0, Math.min(pause, this.due - performance.now())));
  }

  /** Does it now, if it is due. */
  flush(): void {
    if (!this.cancel) return;
    this.cancel?.();
    this.cancel = undefined;
    const start = performance.now();
    this.work();
    this.cost = performance.now() - start;
  }
}
