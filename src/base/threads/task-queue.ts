// Threads take numbered tasks from a queue in shared memory. A round ends when its tasks are done, not
// when every thread has turned up, so a thread that is asleep or descheduled holds nobody back.

import { sharedBytes } from "./shared-memory.js";

// Counters only ever rise (wrapping round), and sit on cache lines of their own.
const TAKEN = 0;
const POSTED = 16;
const DONE = 32;
const FIRST_TICKET = 48;
const KIND = 49;
const FIRST_INDEX = 50;
const PATIENCE = 51;
const IS_DISMISSED = 52;

/** Looks at a counter before a thread sleeps: about 0.2 ms, which outlasts the gap between two rounds. */
const SPINS = 20_000;

export type Task = (index: number) => void;

/** Threads that must share cores sleep at once: to spin would keep a core from the one that they wait for. */
export function createQueueMemory(hasCoreForEach: boolean): SharedArrayBuffer {
  const memory = sharedBytes(256);
  new Int32Array(memory)[PATIENCE] = hasCoreForEach ? SPINS : 0;
  return memory;
}

export class TaskQueue {
  private readonly slots: Int32Array;
  private readonly tasks: Task[] = [];

  constructor(memory: SharedArrayBuffer) {
    this.slots = new Int32Array(memory);
  }

  /**
   * Returns the leader's function that runs `task` for each index in [first, end) on all threads.
   * Every thread must define the same tasks in the same order.
   */
  define(task: Task): (first: number, end: number) => void {
    const kind = this.tasks.push(task) - 1;
    return (first, end) => this.runRound(kind, first, end);
  }

  /** What every thread but the leader does, until it is dismissed. */
  help(): void {
    while (!Atomics.load(this.slots, IS_DISMISSED)) this.waitForChange(POSTED, this.takeTasks());
  }

  /** Ends `help` in every thread. Any thread may call it, between rounds. */
  dismiss(): void {
    Atomics.store(this.slots, IS_DISMISSED, 1);
    // A ticket that nobody takes, so that no helper can fall asleep after the notice.
    Atomics.add(this.slots, POSTED, 1);
    Atomics.notify(this.slots, POSTED);
  }

  private runRound(kind: number, first: number, end: number): void {
    const { slots } = this;
    if (end - first === 1) return this.tasks[kind](first);
    const lastTicket = (slots[POSTED] + end - first) | 0;
    slots[FIRST_TICKET] = slots[POSTED];
    slots[KIND] = kind;
    slots[FIRST_INDEX] = first;
    Atomics.store(slots, POSTED, lastTicket);
    Atomics.notify(slots, POSTED);
    this.takeTasks();
    for (let done; (done = Atomics.load(slots, DONE)) !== lastTicket;) this.waitForChange(DONE, done);
  }

  /** Works until no task is left, and returns the count of tickets taken by then. */
  private takeTasks(): number {
    const { slots } = this;
    for (;;) {
      const ticket = Atomics.load(slots, TAKEN);
      const posted = Atomics.load(slots, POSTED);
      if (ticket === posted || Atomics.load(slots, IS_DISMISSED)) return ticket;
      if (Atomics.compareExchange(slots, TAKEN, ticket, (ticket + 1) | 0) !== ticket) continue;
      // The round cannot end before this task does, so its description holds still.
      this.tasks[slots[KIND]](slots[FIRST_INDEX] + ((ticket - slots[FIRST_TICKET]) | 0));
      if (((Atomics.add(slots, DONE, 1) + 1) | 0) === posted) Atomics.notify(slots, DONE);
    }
  }

  private waitForChange(slot: number, value: number): void {
    for (let left = this.slots[PATIENCE]; left > 0; left--)
      if (Atomics.load(this.slots, slot) !== value) return;
    Atomics.wait(this.slots, slot, value);
  }
}
