// Runs as the library loads: gives its objects a short printed form, and joins the kernel if there is one.

import { ColumnTable } from "arquero";
import { observeJobs } from "../../base/progress.js";
import { Dwarf } from "../../physics/dwarfs/dwarf.js";
import { Model } from "../../physics/models/model.js";
import { Potential } from "../../physics/potentials/potential.js";
import { Component } from "../../simulate/satellite/component.js";
import { Satellite } from "../../simulate/satellite/satellite.js";
import { currentNotebook } from "../notebook.js";
import { present } from "./display.js";
import { dwarfCard } from "./dwarf-card.js";
import { showTable } from "./html.js";
import { jobView } from "./jobs.js";
import { componentCard, satelliteCard, summaryOf } from "./summaries.js";
import { explainTableSlips } from "./tables.js";

function printAs<T>(prototype: T, text: (value: T) => string): void {
  Object.defineProperty(prototype, Symbol.for("nodejs.util.inspect.custom"), {
    configurable: true,
    value(this: T) {
      return text(this);
    },
  });
}

printAs(Satellite.prototype, (satellite) => satelliteCard(satellite).text);
printAs(Component.prototype, (component) => componentCard(component).text);
printAs(Dwarf.prototype, (dwarf) => dwarfCard(dwarf).text);
for (const { prototype } of [Model, Potential])
  printAs<object>(prototype, (value) => summaryOf(value)?.words?.text ?? "");
printAs(ColumnTable.prototype, (table) => showTable(table).text);
explainTableSlips();

const notebook = currentNotebook();
if (notebook) {
  notebook.presenters.unshift(present);
  observeJobs((job) => jobView(notebook, job));
}
