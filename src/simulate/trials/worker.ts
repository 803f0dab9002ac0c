// The script of a worker that runs whole trials, one for each message.

import { platform } from "#platform";
import { collectWarnings } from "../../base/warnings.js";
import type { Order } from "./in-worker.js";
import { runStream } from "./stream.js";
import { runTrial } from "./trial.js";

const parent = platform.threads.parent();
const run = (order: Order): unknown =>
  "stream" in order ? runStream(order.stream) : runTrial(order.trial, order.settings);
// The calling thread builds the same host, and warns of it once.
parent.listen((order) => parent.send(collectWarnings(() => run(order as Order)).result));
