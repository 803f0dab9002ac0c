// Makes a clone ready.

import "./dependencies.js";

await import("./build.js");
