// The atlas's first page: the sky, the dwarfs whose tails a survey could reach, and the table of all.

import { chanceAbove, flagsOf } from "../../src/infer/atlas/table.js";
import { NO_TAILS } from "../../src/infer/atlas/tails.js";
import { STAR_COUNT_LIMIT } from "../../src/infer/streams/brightness.js";
import { element } from "../front-end/dom.js";
import {
  brightnessTexts,
  contents,
  DEPTHS,
  drawsWithin,
  facts,
  part,
  placeText,
  RUBIN_NORTH,
  section,
} from "./parts.js";
import { FLAG_NAMES, type Found, pageOf, type Row } from "./row.js";
import { skyMap } from "./sky-map.js";
import { DwarfTable } from "./table.js";
import { tailsPicture } from "./tails-picture.js";

const rows = contents<Row[]>(),
  table = new DwarfTable(rows);
const [verdict, map, cards] = [part("p", "lede"), part("div", ""), part("div", "cards")];
const slider = element("input", {
    type: "range",
    min: "28",
    max: String(NO_TAILS - 1),
    step: "0.1",
    id: "depth",
  }),
  readout = part("output", "");
const presets = DEPTHS.map(([depth, name]) =>
  element(
    "button",
    { className: "button", onclick: () => show(depth) },
    part("b", "", String(depth)),
    ` ${name}`,
  ),
);

function cardOf(row: Found, limit: number): HTMLElement {
  const { name, tails } = row,
    chance = chanceAbove(tails, limit),
    [median, range] = brightnessTexts(tails);
  const figures = [
    ["Brightness", range ? `${median} (${range})` : median],
    ...Object.entries(tails.pointings ?? {}).map(([tail, at]) => [
      tail === "leading" ? "Leading tail" : "Trailing tail",
      placeText(at),
    ]),
  ];
  return element(
    "a",
    { className: "card", href: pageOf(row) },
    tailsPicture(tails.maps[chance >= 0.5 ? 0 : 1]),
    part(
      "h3",
      "",
      name,
      part("span", chance >= 0.5 ? "likely" : "possible", `${drawsWithin(tails, limit)} draws`),
    ),
    facts(figures),
    part("p", "", ...flagsOf(row).map(({ code }) => part("span", "flag", FLAG_NAMES[code] ?? code))),
  );
}

function show(limit: number): void {
  slider.valueAsNumber = limit;
  readout.textContent = `${limit.toFixed(1)} mag/arcsec²`;
  for (const [k, preset] of presets.entries()) preset.ariaPressed = String(DEPTHS[k][0] === limit);
  const chanceOf = ({ tails }: Found): number => chanceAbove(tails, limit);
  const reached = rows
    .filter((row) => "tails" in row)
    .filter((row) => chanceOf(row) > 0)
    .sort((a, b) => chanceOf(b) - chanceOf(a) || a.tails.brightness[0] - b.tails.brightness[0]);
  const isSouthern = ({ observed }: Found): boolean => observed.dec <= RUBIN_NORTH,
    southern = reached.filter(isSouthern);
  const named = (list: Found[], words: string): (Node | string)[] => {
    const names = new Intl.ListFormat("en-GB").format(list.map(({ name }) => name));
    return list.length > 0 ? [` ${words} `, part("b", "", names), "."] : [];
  };
  verdict.replaceChildren(
    `If a search of Rubin's sky reaches ${limit.toFixed(1)} mag/arcsec²,`,
    ...named(
      southern.filter((row) => chanceOf(row) >= 0.5),
      "it will probably find the tails of",
    ),
    ...(southern.some((row) => chanceOf(row) >= 0.5) ? [] : [" it will probably find no dwarf's tails."]),
    ...named(
      southern.filter((row) => chanceOf(row) < 0.5),
      "It has some chance with",
    ),
    ...named(
      reached.filter((row) => !isSouthern(row)),
      "Further north, try",
    ),
  );
  map.replaceChildren(skyMap(rows, limit));
  cards.replaceChildren(...reached.map((row) => cardOf(row, limit)));
  table.draw(limit);
}

slider.oninput = () => show(slider.valueAsNumber);
document
  .querySelector("main")
  ?.append(
    verdict,
    part(
      "div",
      "tools",
      element("label", { htmlFor: "depth" }, "The survey's depth"),
      slider,
      readout,
      ...presets,
    ),
    map,
    section(
      "Where to point",
      "The brightness is that of the lost stars, in V mag/arcsec², five to ten half-light radii out, or 7.5° to 15° for the largest dwarf. Places are right ascension and declination, in the middle of that stretch. Each picture is one draw from the posterior.",
      cards,
    ),
    section(
      "Every dwarf",
      "Medians, above their 68% intervals. A pericentre marked today is the closest that the dwarf has come so far. Click a heading to sort, and a name for the dwarf's page.",
      table.view,
    ),
  );
show(STAR_COUNT_LIMIT);
