// npm start: the steps of setup.js, and then those of `tidelab lab`, numbered as one list.

import "../bin/check-node.js";

console.error("[1/5] Checking the dependencies");
await import("./dependencies.js");
console.error("[2/5] Building tidelab");
await import("./build.js");
process.argv.splice(2, 0, "lab", "--steps-done=2");
await import("../dist/cli/main.js");
