// The script of a worker that takes part in a simulation.

import { serve } from "../threads/member.js";
import { defineLeapfrog } from "./leapfrog.js";

serve(defineLeapfrog);
