// A worker's side of a team.

import { platform } from "#platform";
import type { SharedData } from "./shared-memory.js";
import { createQueueMemory, TaskQueue } from "./task-queue.js";
import type { Answer, Request } from "./team.js";

export type OrderHandler<Order, Result> = (order: Order, report: (progress: number) => void) => Result;

/** Every member runs `prepare`, which defines the queue's tasks. The leader, of rank 0, then serves the handler that it returns. */
export function serve<Options, Setup, Input, Output, Order, Result>(
  share: (options: Options) => SharedData<Setup, Input, Output>,
  prepare: (setup: Setup, queue: TaskQueue, rank: number) => OrderHandler<Order, Result>,
): void {
  const parent = platform.threads.parent();
  const answer = (message: Answer<Result | Output | undefined>): void => parent.send(message);
  let handle: OrderHandler<Order, Result> | undefined, data: SharedData<Setup, Input, Output> | undefined;
  parent.listen((message) => {
    const request = message as Request<Options, Setup, Input, Order>;
    if ("join" in request) {
      const { setup, queue: memory, rank } = request.join;
      const queue = new TaskQueue(memory);
      handle = prepare(setup, queue, rank);
      if (rank > 0) queue.help();
    } else if ("workAlone" in request) {
      data = share(request.workAlone);
      answer({ bytes: data.bytes });
      handle = prepare(data.setup, new TaskQueue(createQueueMemory(true)), 0);
    } else if ("leave" in request) handle = data = undefined;
    else if ("write" in request) data?.write(request.write);
    else if ("read" in request) answer({ result: data?.read() });
    else answer({ result: handle?.(request.order, (progress) => answer({ progress })) });
  });
}
