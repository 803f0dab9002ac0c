// The layers, from the top. A folder may import from its own row and those below, and never in a cycle.
const LAYERS = [
  ["cli", "index.ts"],
  ["kernel"],
  ["interact", "page"],
  ["reconstruct", "reference", "view"],
  ["charts", "fit", "mocks", "observations", "streams", "surveys"],
  ["exchange"],
  ["satellite"],
  ["runs", "dwarfs"],
  ["simulation", "measure", "storage", "formats"],
  ["models", "portions", "gravity", "sky"],
  ["potentials"],
  ["numerics", "threads", "units.ts"],
  ["basics"],
  ["platform"],
];

const anyOf = (names) => `^src/(${names.join("|")})`;
const NODE_KERNEL = "kernel/(?!core/|language/|hints/)";

module.exports = {
  forbidden: [
    { name: "no-cycles", severity: "error", from: {}, to: { circular: true } },
    {
      name: "every-folder-has-a-layer",
      severity: "error",
      from: { path: "^src/", pathNot: anyOf(LAYERS.flat()) },
      to: {},
    },
    ...LAYERS.map((row, index) => ({
      name: `imports-point-down-from-${row[0]}`,
      severity: "error",
      from: { path: anyOf(row) },
      to: { path: ["^widgets/", ...LAYERS.slice(0, index).map(anyOf)] },
    })),
    {
      name: "node-stays-behind-the-seam",
      severity: "error",
      // The command and the kernel's Node end are programs for Node. Nothing in the library imports them.
      from: { path: "^src/", pathNot: anyOf(["platform/node/", "cli/", NODE_KERNEL]) },
      to: { dependencyTypes: ["core"] },
    },
    {
      name: "only-the-package-chooses-a-platform",
      severity: "error",
      from: { path: "^src/", pathNot: anyOf(["platform/", "cli/", NODE_KERNEL]) },
      to: { path: anyOf(["platform/node/", "platform/browser/", NODE_KERNEL]) },
    },
  ],
  options: { tsPreCompilationDeps: true, doNotFollow: { path: "node_modules" }, exclude: "^dist/" },
};
