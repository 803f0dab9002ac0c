// The script of a worker that takes part in a simulation.

import { serve } from "../../base/threads/member.js";
import { defineExpansionStepper } from "./expansion-stepper.js";
import { leapfrog } from "./leapfrog.js";
import { shareParticles } from "./shared-particles.js";
import { defineTreeStepper } from "./tree-stepper.js";

serve(shareParticles, (setup, queue, rank) =>
  leapfrog(
    setup.gravity === "tree"
      ? defineTreeStepper(setup, queue, rank)
      : defineExpansionStepper(setup, queue, rank),
  ),
);
