// The script of a worker that runs whole trials, one for each message.

import { platform } from "#platform";
import { collectWarnings } from "../../base/warnings.js";
import type { Trial, TrialSettings } from "./summary.js";
import { runTrial } from "./trial.js";

const parent = platform.threads.parent();
parent.listen((message) => {
  const { trial, settings } = message as { trial: Trial; settings: TrialSettings };
  // The calling thread builds the same host, and warns of it once.
  parent.send(collectWarnings(() => runTrial(trial, settings)).result);
});
