// A phone has room for one picture above the sliders, so the galaxy and the charts take turns there.

import type { MainChart } from "../../src/show/charts/overview.js";
import { element } from "../front-end/dom.js";
import { choiceButtons } from "./buttons.js";

/** As in style.css. */
const PHONE = "(max-width: 760px)";
const NAMES = { density: "Density", massLoss: "Mass loss", tails: "Tails", dispersion: "Dispersion" };

export function shareStageOnPhones(main: HTMLElement, shown: readonly MainChart[]): void {
  const [galaxy, charts, below] = ["galaxy", "charts", "pins"].map(
    (name) => main.querySelector(`.tidelab-${name}`) as HTMLElement,
  );
  const panes = [galaxy, ...charts.children],
    names = ["Galaxy", ...shown.map((name) => NAMES[name])];
  const tabs = element("nav", { ariaLabel: "Picture" });
  const choose = (name?: string): void =>
    panes.forEach((pane, k) =>
      pane.classList.toggle("tidelab-away", name !== undefined && name !== names[k]),
    );
  const query = matchMedia(PHONE);
  const arrange = (): void => {
    if (query.matches) {
      tabs.replaceChildren(...choiceButtons(names, names[0], choose));
      galaxy.before(tabs, charts);
    } else {
      choose();
      tabs.remove();
      below.before(charts);
    }
  };
  query.addEventListener("change", arrange);
  arrange();
}
