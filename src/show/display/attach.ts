// Runs as the library loads: gives its objects a short printed form, and joins the kernel if there is one.

import { ColumnTable } from "arquero";
import { OwnTable } from "../../base/column-facts.js";
import { observeJobs } from "../../base/progress.js";
import { Dwarf } from "../../physics/dwarfs/dwarf.js";
import { Model } from "../../physics/models/model.js";
import { Potential } from "../../physics/potentials/potential.js";
import { Component } from "../../simulate/satellite/component.js";
import { Satellite } from "../../simulate/satellite/satellite.js";
import { chartSaved } from "../charts/render.js";
import { currentNotebook } from "../notebook.js";
import { displaySaved, present } from "./display.js";
import { showTable } from "./html.js";
import { jobView } from "./jobs.js";
import { stockTslab } from "./stock-tslab.js";
import { componentCard, summaryOf } from "./summaries.js";
import { explainTableSlips } from "./tables.js";

function printAs<T>(prototype: T, text: (value: T) => string): void {
  Object.defineProperty(prototype, Symbol.for("nodejs.util.inspect.custom"), {
    configurable: true,
    value(this: T) {
      return text(this);
    },
  });
}

printAs(Component.prototype, (component) => componentCard(component).text);
for (const { prototype } of [Satellite, Dwarf, Model, Potential])
  printAs<object>(prototype, (value) => summaryOf(value)?.words?.text ?? "");

const notebook = currentNotebook();
// In a notebook, the tables that cells make with Arquero get the same help. Anywhere else Arquero is left as it is.
const { prototype: tables } = notebook || stockTslab() ? ColumnTable : OwnTable;
printAs(tables, (table) => showTable(table).text);
explainTableSlips(tables);
if (notebook) {
  notebook.presenters.unshift(present);
  chartSaved.add(displaySaved);
  observeJobs((job) => jobView(notebook, job));
}
