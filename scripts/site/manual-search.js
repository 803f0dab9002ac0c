// Lets the manual's search find a section by its heading, and a dwarf by its name.

import { fileURLToPath } from "node:url";
import { Comment, DocumentReflection, IndexEvent } from "typedoc";
import { dwarfTable } from "../../dist/index.js";
import { entriesIn } from "../../dist/infer/atlas/atlas.js";
import { fileNameOf } from "../../dist/physics/dwarfs/names.js";
import { anchorOf } from "./contents.js";

const ATLAS = fileURLToPath(new URL("../../atlas", import.meta.url));
const NUMERALS = ["I", "II", "III", "IV", "V", "VI"];

/** Each dwarf's page in the atlas, by its name, from the manual's folder. */
const atlasPages = () =>
  new Map(entriesIn(ATLAS).map(({ name }) => [name, `../atlas/${fileNameOf(name)}.html`]));

const otherSpelling = (name) =>
  name
    .replace("Bootes", "Boötes")
    .replace("LMC", "Large Magellanic Cloud")
    .replace("SMC", "Small Magellanic Cloud")
    .replace(/\b[IV]+$/, (numeral) => NUMERALS.indexOf(numeral) + 1);

export function extendSearch(renderer) {
  renderer.on(IndexEvent.PREPARE_INDEX, ({ searchResults, searchFields }) => {
    const { project } = searchResults[0];
    function add({ name, words = name, parent = project, address, relevanceBoost }) {
      const entry = Object.assign(new DocumentReflection(name, parent, [], {}), { address, relevanceBoost });
      searchFields[searchResults.push(entry) - 1] = { name: words };
    }

    // The search matches parts of words. With a boost under 4, "Bootes I" would find the guides first; over 16, "a" would find dwarfs.
    const pages = atlasPages();
    for (const name of dwarfTable().array("name")) {
      const address = pages.get(name) ?? "dwarfs.html#look-up-the-dwarf";
      add({ name, words: `${name} ${otherSpelling(name)}`, address, relevanceBoost: 8 });
    }
    for (const page of project.documents)
      for (const name of Comment.combineDisplayParts(page.content).match(/(?<=^##+ ).*/gm) ?? []) {
        const address = `${renderer.router.getFullUrl(page)}#${anchorOf(name)}`;
        add({ name, parent: page, address, relevanceBoost: 2 });
      }
  });
}
