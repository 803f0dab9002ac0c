// The script of a worker that evaluates forces and nothing else.

import { serve } from "../../base/threads/member.js";
import { shareBodies } from "./shared-bodies.js";
import { defineSolver } from "./solver.js";

serve(shareBodies, defineSolver);
