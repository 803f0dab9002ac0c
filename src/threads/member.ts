// A worker's side of a team.

import { parentPort, workerData } from "node:worker_threads";
import { TaskBoard } from "./task-board.js";
import type { LeaderMessage, MemberData } from "./team.js";

export type OrderHandler<Order, Result> = (order: Order, report: (progress: number) => void) => Result;

/** Every member runs `prepare`, which defines the board's tasks. The leader then serves the handler it returns. */
export function serve<Setup, Order, Result>(
  prepare: (setup: Setup, board: TaskBoard, rank: number) => OrderHandler<Order, Result>,
): void {
  const { setup, board: memory, rank } = workerData as MemberData<Setup>;
  const board = new TaskBoard(memory);
  const handle = prepare(setup, board, rank);
  if (rank > 0) board.help();
  const send = (message: LeaderMessage<Result>): void => parentPort?.postMessage(message);
  parentPort?.on("message", (order: Order) =>
    send({ result: handle(order, (progress) => send({ progress })) }),
  );
}
