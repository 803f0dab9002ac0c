// A Vega-Lite chart that is drawn once, and then takes new rows.

import type { ColumnTable } from "arquero";
import { checkValue, show, suggest, valueWhere } from "../../base/options.js";
import { isMapping } from "../../base/records.js";
import { isTable } from "../../base/tables.js";
import type { ChartSpec } from "../charts/spec.js";
import type { Still } from "../display/still.js";
import { type Columns, decodeRows, encodeColumns, encodeRows, PARAMETER_KEY, TABLE_KEY } from "./columns.js";
import { drawnByFrontEnd } from "./front-end.js";
import type { State } from "./model.js";
import { chartName, isChartSpec, separateData } from "./specs.js";
import { Widget } from "./widget.js";

/** An Arquero table, or a list of rows. */
export type ChartData = ColumnTable | readonly object[];

/** A browser draws no more than this, and Jupyter's socket carries little more. */
const MOST_VALUES = 5_000_000;

function encode(name: string, data: ChartData): Columns {
  const isRows = Array.isArray(data);
  const table = data as ColumnTable;
  if (isRows ? !data.every((row) => typeof row === "object" && row) : !isTable(data))
    throw new TypeError(`Chart: "${name}" must be a table or a list of rows, but got ${show(data)}.`);
  const size = isRows ? data.length * Object.keys(data[0] ?? {}).length : table.numRows() * table.numCols();
  if (size > MOST_VALUES) {
    throw new RangeError(
      `Chart: "${name}" has ${size.toLocaleString("en")} values, and a chart takes up to ${MOST_VALUES.toLocaleString("en")}. Select fewer columns, or sample the rows.`,
    );
  }
  if (isRows) return encodeRows(data);
  // Unlike its columns, `array` heeds a table's filter and order.
  return encodeColumns(
    table.numRows(),
    table.columnNames().map((column) => [column, table.array(column) as unknown[]]),
  );
}

/**
 * A Vega-Lite chart whose data can be replaced while it is on show.
 * @remarks
 * A table may hold 5 million values, but a browser stays quick only up to a few thousand marks. NaN arrives as a
 * missing value, and a `Date` as milliseconds. Text and axes follow JupyterLab's theme, unless the spec's `config` sets
 * their colours.
 * @example
 * const x = { field: "time", type: "quantitative" };
 * const y = { field: "mass", type: "quantitative" };
 * const chart = new Chart({ data: { name: "curve" }, mark: "line", encoding: { x, y } });
 * chart.update({ curve: stars.massHistory({ radius: 3 }) });
 */
export class Chart extends Widget {
  private given: ChartSpec = {};
  private tableNames: string[] = [];

  /** `data` fills the tables that the spec names, as in `data: { name: "stars" }`. */
  constructor(spec: ChartSpec, data: Readonly<Record<string, ChartData>> = {}) {
    super(drawnByFrontEnd("chart"));
    this.spec = spec;
    this.update(data);
  }

  /** If a new spec differs only in its rows, they alone are sent. */
  get spec(): ChartSpec {
    return this.given;
  }

  set spec(spec: ChartSpec) {
    checkValue(
      "Chart: the spec",
      valueWhere(isChartSpec, "a Vega-Lite spec, such as densityChart({ … }) gives"),
      spec,
    );
    const { frame, inline, names } = separateData(spec);
    const changes: State = {};
    for (const [name, rows] of Object.entries(inline)) changes[TABLE_KEY + name] = encode(name, rows);
    if (JSON.stringify(frame) !== JSON.stringify(this.model.state.spec)) {
      changes.spec = frame;
      for (const key of Object.keys(this.model.state)) {
        const isStale = key.startsWith(TABLE_KEY) && !names.includes(key.slice(TABLE_KEY.length));
        if (isStale || key.startsWith(PARAMETER_KEY)) changes[key] = null;
      }
    }
    [this.given, this.tableNames] = [spec, names];
    this.model.set(changes);
  }

  /** Replaces the rows of named tables, and the values of the spec's `params`, all in one frame. */
  update(
    data: Readonly<Record<string, ChartData>>,
    parameters: Readonly<Record<string, unknown>> = {},
  ): void {
    const isByName = (value: unknown): boolean => isMapping(value) && !("columnNames" in value);
    checkValue("Chart: the data", valueWhere(isByName, "tables by name, such as { stars: table }"), data);
    const changes: State = {};
    for (const [name, rows] of Object.entries(data)) {
      if (!this.tableNames.includes(name))
        throw new RangeError(
          `Chart: the spec has no data named "${name}". ${suggest(name, this.tableNames)}`,
        );
      changes[TABLE_KEY + name] = encode(name, rows);
    }
    const declared = this.declared().map(({ name }) => name);
    for (const [name, value] of Object.entries(parameters)) {
      if (!declared.includes(name))
        throw new RangeError(`Chart: the spec has no parameter "${name}". ${suggest(name, declared)}`);
      changes[PARAMETER_KEY + name] = value;
    }
    this.model.set(changes);
  }

  /** The chart as it is now, with its rows inside: a spec for `saveChart`. */
  toSpec(): ChartSpec {
    const { state } = this.model;
    const frame = state.spec as ChartSpec;
    const datasets = { ...(frame.datasets as Record<string, unknown>) };
    for (const name of this.tableNames) {
      const table = state[TABLE_KEY + name] as Columns | null | undefined;
      datasets[name] = table ? decodeRows(table) : (datasets[name] ?? []);
    }
    const params = this.declared().map((declared) => {
      const value = state[PARAMETER_KEY + declared.name];
      return value == null ? declared : { ...declared, value };
    });
    return { ...frame, datasets, ...(params.length > 0 && { params }) };
  }

  toString(): string {
    return chartName(this.given);
  }

  /** @internal */
  override stills(): Still[] {
    return [this.toSpec()];
  }

  private declared(): { name: string }[] {
    return Array.isArray(this.given.params) ? this.given.params : [];
  }
}
