// The wings of src/ from the bottom up, and each wing's rooms from the bottom up. Imports point down, and never in a cycle.
// "." stands for the files that lie in the wing itself. docs/architecture.md draws this.
const WINGS = {
  base: [["platform"], ["."], ["numerics", "threads"]],
  physics: [["potentials"], ["models", "portions", "gravity", "sky"], ["dwarfs", "."]],
  files: [["storage"], ["tables"], ["snapshots", "observations", "potentials"]],
  measure: [],
  simulate: [
    ["stepping", "executor"],
    ["runs"],
    ["satellite"],
    ["landing", "exchange", "mocks", "trials"],
    ["surveys"],
  ],
  infer: [["search", "streams"], ["fit", "stream-fit"], ["jeans"], ["reconstruct"], ["atlas"]],
  show: [["charts"], ["view", "reference"], ["widgets", "display", "explorer", "."], ["page"]],
  kernel: [],
  cli: [],
};

const anyOf = (paths) => `^src/(${paths.join("|")})`;
const inWing = (wing) => (room) => (room === "." ? `${wing}/(?!public)[^/]+$` : `${wing}/${room}/`);
const NODE_KERNEL = "kernel/(?!core/|language/|hints/)";

const pointDown = (rows) =>
  rows.slice(0, -1).map((row, index) => ({
    name: `imports-point-down-from-${row[0]}`,
    severity: "error",
    from: { path: anyOf(row) },
    to: { path: anyOf(rows.slice(index + 1).flat()) },
  }));

const wings = Object.keys(WINGS);
const rooms = wings.map((wing) => WINGS[wing].map((row) => row.map(inWing(wing))));
const placed = wings.flatMap((wing, index) =>
  rooms[index].length > 0 ? [...rooms[index].flat(), `${wing}/public`] : `${wing}/`,
);

module.exports = {
  forbidden: [
    { name: "no-cycles", severity: "error", from: {}, to: { circular: true } },
    {
      name: "every-file-has-a-place",
      severity: "error",
      from: { path: "^src/", pathNot: anyOf([...placed, "public.ts", "index.ts"]) },
      to: {},
    },
    ...pointDown([...wings.map((wing) => [`${wing}/`]), ["public.ts"], ["index.ts"]]),
    ...rooms.flatMap(pointDown),
    {
      name: "front-ends-stay-outside",
      severity: "error",
      from: { path: "^src/" },
      to: { path: "^widgets/" },
    },
    {
      name: "searches-know-no-astronomy",
      severity: "error",
      from: { path: "^src/infer/search/" },
      to: { path: "^src/", pathNot: anyOf(["base/", "infer/search/"]) },
    },
    {
      name: "node-stays-behind-the-seam",
      severity: "error",
      // The command and the kernel's Node end are programs for Node. Nothing in the library imports them.
      from: { path: "^src/", pathNot: anyOf(["base/platform/node/", "cli/", NODE_KERNEL]) },
      to: { dependencyTypes: ["core"] },
    },
    {
      name: "only-the-package-chooses-a-platform",
      severity: "error",
      from: { path: "^src/", pathNot: anyOf(["base/platform/", "cli/", NODE_KERNEL]) },
      to: { path: anyOf(["base/platform/node/", "base/platform/browser/", NODE_KERNEL]) },
    },
  ],
  options: { tsPreCompilationDeps: true, doNotFollow: { path: "node_modules" }, exclude: "^dist/" },
};
