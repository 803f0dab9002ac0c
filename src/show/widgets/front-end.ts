// How tidelab's own views reach a notebook's browser: through anywidget, which every host knows. The code is large, so
// it travels once, in a model of its own, and each widget carries only the few lines that fetch it from there.

import { platform } from "#platform";
import { fromUtf8 } from "../../base/bytes.js";
import { classNames, type State, WidgetModel } from "./model.js";

const textOf = (name: string): string => fromUtf8(platform.builtFile(`browser/${name}.js`));

/** A layout is the plainest model that every host has. */
const CODE = new WidgetModel(classNames("Layout", "Layout", "@jupyter-widgets/base", "2.0.0"));
CODE.hooks.opening = () => (CODE.state.code ??= textOf("front-end"));

/** Is read when a notebook needs it, and so never in a page, which has the front end already. */
const LOADER = { toJSON: (): string => textOf("loader") };

/** The start of the state of a widget that `widgets/front-end/` draws. */
export function drawnByFrontEnd(kind: "chart" | "galaxy"): State {
  return { ...classNames("Any", "Any", "anywidget", "~0.11.*"), _esm: LOADER, kind, frontEnd: CODE };
}
