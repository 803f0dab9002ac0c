import { runTool } from "../run-tool.js";

export const inputs = ["assembly", "expansion/assembly", "shells/assembly"].map(
  (folder) => `src/physics/gravity/${folder}`,
);
export const output = "dist/physics/gravity/solver.wasm";

export function build() {
  compile("src/physics/gravity/assembly/index.ts", output);
  compile("src/physics/gravity/expansion/assembly/index.ts", "dist/physics/gravity/expansion.wasm");
  compile("src/physics/gravity/shells/assembly/index.ts", "dist/physics/gravity/shells.wasm");
}

function compile(entry, file) {
  runTool("assemblyscript/bin/asc.js", [
    ...[entry, "-o", file, "-O3", "--noAssert", "--runtime", "stub", "--use", "abort="],
    // Relaxed SIMD stays off: its results differ between processors.
    ...[
      "--enable",
      "simd,threads",
      "--importMemory",
      "--sharedMemory",
      "--initialMemory",
      "1",
      "--maximumMemory",
      "65536",
    ],
    // Vectors pass between the solver's own files only, never to JavaScript.
    ...["--disableWarning", "112"],
  ]);
}
