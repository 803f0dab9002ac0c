// The table of all the dwarfs, which can be sorted and searched.

import type { Band } from "../../src/base/numerics/quantiles.js";
import { brief } from "../../src/base/options.js";
import { brightnessBand, chanceAbove, flagsOf } from "../../src/infer/atlas/table.js";
import { percent, percentRange } from "../../src/infer/reconstruct/percent.js";
import { entryNamed } from "../../src/physics/dwarfs/names.js";
import { element } from "../front-end/dom.js";
import { brightnessTexts, drawsBeside, drawsWithin, part, signed } from "./parts.js";
import { FLAG_NAMES, type Found, pageOf, type Row } from "./row.js";

type Cell = (Node | string)[];
interface Column<Of> {
  readonly title: string;
  readonly unit?: string;
  /** The first click sorts by this, from the least on. */
  key(row: Of, limit: number): number | string;
  cell(row: Of, limit: number): Cell;
}

const withRange = (value: string, range: string): Cell => [value, part("small", "", range)];
const lossCell = (band: Band): Cell => withRange(percent(band.median), percentRange(band));

const OBSERVED: Column<Row>[] = [
  { title: "Dwarf", key: ({ name }) => name, cell: (row) => [element("a", { href: pageOf(row) }, row.name)] },
  {
    title: "Dec.",
    unit: "deg",
    key: ({ observed }) => observed.dec,
    cell: ({ observed }) => [signed(observed.dec, 0)],
  },
  {
    title: "Distance",
    unit: "kpc",
    key: ({ observed }) => observed.distance,
    cell: ({ observed }) => [observed.distance.toFixed(0)],
  },
];
const INFERRED: Column<Found>[] = [
  {
    ...{ title: "Pericentre", unit: "kpc", key: ({ pericentre }) => pericentre.median },
    cell: ({ pericentre: { median, low, high }, isClosestToday }) =>
      withRange(
        `${isClosestToday ? "today, " : ""}${median.toFixed(0)}`,
        `${low.toFixed(0)} to ${high.toFixed(0)}`,
      ),
  },
  {
    title: "Mass lost",
    key: ({ totalLoss }) => -totalLoss.median,
    cell: ({ totalLoss }) => lossCell(totalLoss),
  },
  {
    title: "Stars lost",
    key: ({ stellarLoss: { median, high } }) => -median - 1e-6 * high,
    cell: ({ stellarLoss }) => lossCell(stellarLoss),
  },
  {
    ...{
      title: "Tails",
      unit: "mag/arcsec²",
      key: ({ tails }) => brightnessBand(tails).median + 1e-3 * tails.brightness[0],
    },
    cell: ({ tails }) => withRange(...brightnessTexts(tails)),
  },
  {
    ...{ title: "Within reach", unit: "draws beside the limit" },
    key: ({ tails }, limit) => -chanceAbove(tails, limit) + 1e-4 * tails.brightness[0],
    cell: ({ tails }, limit) => [
      part("span", "chance", drawsBeside(tails, limit), drawsWithin(tails, limit)),
    ],
  },
  {
    ...{ title: "Flags", key: (row) => -flagsOf(row).length },
    cell: (row) =>
      flagsOf(row).map(({ code, message }) =>
        element("span", { className: "flag", title: message }, FLAG_NAMES[code] ?? code),
      ),
  },
];
const COLUMNS = [...OBSERVED, ...INFERRED] as Column<Row>[];

/** By a part of its name or of a flag, or by any spelling that `dwarf` takes, such as "Boo 3". */
function matching(rows: readonly Row[], query: string): Row[] {
  const words = query.trim().toLowerCase().normalize("NFD").replace(/\p{M}/gu, "");
  const found = rows.filter((row) =>
    [row.name, ...("flags" in row ? row.flags.map(({ code }) => FLAG_NAMES[code] ?? code) : [])]
      .join()
      .toLowerCase()
      .includes(words),
  );
  try {
    return found.length > 0 ? found : rows.filter(({ name }) => name === entryNamed(query)[0]);
  } catch {
    return [];
  }
}

export class DwarfTable {
  readonly view: HTMLElement;
  private readonly body = part("tbody", "");
  private readonly search = element("input", {
    type: "search",
    placeholder: "Search for a dwarf or a flag",
    ariaLabel: "Search",
  });
  private readonly count = element("span", { className: "note", role: "status" });
  private readonly headings: HTMLElement[];
  private order = { column: COLUMNS.findIndex(({ title }) => title === "Within reach"), sign: 1 };
  private limit = NaN;

  constructor(private readonly rows: readonly Row[]) {
    this.search.oninput = () => this.draw(this.limit);
    this.headings = COLUMNS.map(({ title, unit = "" }, column) => {
      const onclick = (): void => {
        this.order = { column, sign: column === this.order.column ? -this.order.sign : 1 };
        this.draw(this.limit);
      };
      return element("th", { scope: "col" }, element("button", { onclick }, title), part("small", "", unit));
    });
    const download = element(
      "a",
      { className: "button", href: "atlas.ecsv", download: "atlas.ecsv" },
      "Download as ECSV",
    );
    const table = part("table", "dwarfs", part("thead", "", part("tr", "", ...this.headings)), this.body);
    this.view = part(
      "div",
      "",
      part("div", "tools", this.search, this.count, download),
      part("div", "wide", table),
    );
  }

  draw(limit: number): void {
    this.limit = limit;
    const { column, sign } = this.order,
      shown = matching(this.rows, this.search.value);
    // Dwarfs with no result come last, whichever way a result is sorted.
    const isBlank = (row: Row): number => Number(column >= OBSERVED.length && "refusal" in row);
    const compared = (a: Row, b: Row): number => {
      if (isBlank(a) || isBlank(b)) return isBlank(a) - isBlank(b);
      const [first, second] = [a, b].map((row) => COLUMNS[column].key(row, limit));
      return sign * (Number(first > second) - Number(first < second));
    };
    const rowView = (row: Row): HTMLElement => {
      const cells = ("refusal" in row ? OBSERVED : COLUMNS).map((each) =>
        part("td", "", ...each.cell(row, limit)),
      );
      if ("refusal" in row)
        cells.push(element("td", { colSpan: INFERRED.length, className: "refusal" }, row.refusal));
      return part("tr", "", ...cells);
    };
    this.body.replaceChildren(...shown.sort(compared).map(rowView));
    for (const [k, heading] of this.headings.entries()) heading.ariaSort = k === column ? "other" : null;
    this.count.textContent = `${brief(shown.length, 3)} of ${this.rows.length} dwarfs`;
  }
}
