import { readFileSync } from "node:fs";
import { buildExtension } from "../lab-extension.js";

export const inputs = [
  "widgets/extension",
  "scripts/lab-extension.js",
  ...["prepare.ts", "keys.ts", "dom.ts", "style.css"].map((name) => `widgets/front-end/${name}`),
];
export const output = "dist/labextension/package.json";

/** anywidget's package is an AMD module, whose last line gives its factory to `define`. */
const anywidgetAsModule = {
  name: "anywidget",
  setup(build) {
    build.onLoad({ filter: /anywidget[\\/]dist[\\/]index\.js$/ }, ({ path }) => ({
      contents: `let factory;\nconst define = (_, given) => (factory = given);\n${readFileSync(path, "utf8")}\nexport default factory;`,
    }));
  },
};

export async function build() {
  await buildExtension({
    name: "tidelab",
    entry: "widgets/extension/index.ts",
    // The widget manager's own copy must be the only one.
    shared: { "@jupyter-widgets/base": "^6.0.0" },
    plugins: [anywidgetAsModule],
    folder: "dist/labextension",
  });
}
