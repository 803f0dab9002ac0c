// Finds a dwarf in the catalogue by any usual spelling of its name.

import { likeliest, LONGEST_NAME, show } from "../../base/wording.js";
import { CATALOGUE } from "./catalogue.js";
import type { Entry } from "./entry.js";

const NUMERALS = ["i", "ii", "iii", "iv", "v", "vi", "vii", "viii", "ix", "x"];

/** The constellations' abbreviations that are not simply the start of their names, and other names in use. */
const SHORT_FORMS = new Map(
  Object.entries({
    aqr: "aquarius",
    cvn: "canesvenatici",
    cb: "comaberenices",
    cber: "comaberenices",
    comber: "comaberenices",
    crt: "crater",
    fnx: "fornax",
    hya: "hydra",
    hyi: "hydrus",
    lmi: "leominor",
    phe: "phoenix",
    psc: "pisces",
    scl: "sculptor",
    sgr: "sagittarius",
    sxt: "sextans",
    uma: "ursamajor",
    umi: "ursaminor",
    largemagellaniccloud: "lmc",
    smallmagellaniccloud: "smc",
  }),
);

/** A name without a number is the first of its constellation. */
function parse(name: string): { stem: string; number: number } {
  const plain = name.normalize("NFD").replace(/\p{M}/gu, "");
  const spaced = plain.replace(/([a-z])([IVX]+)$/, "$1 $2").toLowerCase();
  const words = (spaced.match(/[a-z]+|\d+/g) ?? []).filter((word) => !["dsph", "dwarf"].includes(word));
  const last = words.at(-1) ?? "";
  const number = /^\d/.test(last) ? Number(last) : NUMERALS.indexOf(last) + 1 || undefined;
  const stem = (number === undefined ? words : words.slice(0, -1)).join("");
  return { stem: SHORT_FORMS.get(stem) ?? stem, number: number ?? 1 };
}

/** "Crater II" gives "crater-ii". */
export const fileNameOf = (name: string): string => name.toLowerCase().replace(/[^\p{L}\p{N}]+/gu, "-");

export function entryNamed(name: string): Entry {
  const { stem, number } = parse(name.trim().slice(0, LONGEST_NAME));
  const known = CATALOGUE.map((entry) => ({ entry, ...parse(entry[0]) }));
  const exact = known.filter((each) => each.stem === stem);
  const alike = exact.length > 0 ? exact : known.filter((each) => stem[2] && each.stem.startsWith(stem));
  const found = alike.filter((each) => each.number === number);
  if (found.length === 1) return found[0].entry;

  const nearest = likeliest(
    stem,
    known.map((each) => each.stem),
  );
  const kin = alike.length > 0 ? alike : known.filter((each) => each.stem === nearest);
  const sameNumber = kin.filter((each) => each.number === number);
  const guesses = (sameNumber.length > 0 ? sameNumber : kin).map(({ entry }) => show(entry[0]));
  throw new RangeError(
    `dwarf: the table has no ${show(name)}. ${guesses.length > 0 ? `Did you mean ${guesses.join(" or ")}? ` : ""}` +
      "dwarfTable() lists the Milky Way's dwarfs. For any other, give its figures: dwarf({ ra, dec, distance, … }).",
  );
}
