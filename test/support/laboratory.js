// The laboratory's widgets and address in Node, with no browser.

import { Address } from "../../dist/show/page/address.js";
import { Laboratory } from "../../dist/show/page/laboratory/laboratory.js";
import { LaboratoryRun } from "../../dist/show/page/laboratory/run.js";

/** `changes` replace options of each run's `satellite` and `evolve`, to make it cheaper. */
export function openLaboratory(fragment = "", changes = {}) {
  const laboratory = new Laboratory(),
    { scene, controls } = laboratory;
  const cheaper = (setup) => ({
    ...setup,
    until: changes.evolve?.until ?? setup.until,
    make() {
      const { satellite, evolve, stars } = setup.make();
      return {
        satellite: { ...satellite, ...changes.satellite },
        evolve: { ...evolve, threads: 1, ...changes.evolve },
        stars,
      };
    },
  });
  const { runOf } = Laboratory.prototype;
  laboratory.runOf = (setup, others) => runOf.call(laboratory, cheaper(setup), others);
  laboratory.run = new LaboratoryRun(cheaper(laboratory.setup));
  const address = new Address(scene, laboratory);
  if (!address.follow(fragment)) throw new Error(`The address ${fragment} is taken for damaged.`);
  const settled = async () => {
    await laboratory.running;
    await Promise.all(scene.plots.pins.map(({ run }) => run.finish()));
    await new Promise((resolve) => setTimeout(resolve));
  };
  return { laboratory, scene, controls, address, settled };
}

/** The button with this label, among a widget's descendants. */
export function buttonIn(widgets, label) {
  const all = (widget) => [widget, ...widget.held.flatMap(all)];
  return widgets.flatMap(all).find(({ model }) => model.state.description === label);
}
