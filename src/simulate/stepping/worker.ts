// The script of a worker that takes part in a simulation.

import { serve } from "../../base/threads/member.js";
import { leapfrog } from "./leapfrog.js";
import { shareParticles, SOLVERS } from "./solvers.js";

serve(shareParticles, ({ gravity, own }, queue, rank) =>
  leapfrog(SOLVERS[gravity].defineStepper(own, queue, rank)),
);
