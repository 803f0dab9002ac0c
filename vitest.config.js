import { fileURLToPath } from "node:url";
import { defineConfig } from "vitest/config";
import { PATIENCE } from "./test/support/patience.js";

const shared = {
  setupFiles: ["test/support/setup.js"],
  unstubEnvs: true,
  // Tests name the source, and get the build as Node loads it. Vitest's own loader slows the physics several times.
  alias: [{ find: /^(\.\.\/)+src\//, replacement: fileURLToPath(new URL("dist/", import.meta.url)) }],
  server: { deps: { external: [/\/dist\//] } },
};

export default defineConfig({
  test: {
    maxWorkers: 2,
    projects: [
      {
        test: {
          ...shared,
          name: "quick",
          include: ["test/**/*.test.js"],
          exclude: ["test/e2e/**"],
          // Loading the library anew for each file would take a fifth of the time.
          isolate: false,
          testTimeout: 120_000,
          hookTimeout: 120_000,
        },
      },
      {
        test: {
          ...shared,
          name: "e2e",
          include: ["test/e2e/**/*.test.js"],
          testTimeout: 900_000,
          hookTimeout: 900_000,
          fileParallelism: false,
          expect: { poll: { timeout: PATIENCE, interval: 200 } },
        },
      },
    ],
  },
});
