// Set-ups of each kind, with other stars than their own, for the tests of the laboratory's notebook code.

import * as t from "../../dist/index.js";
import { setupOf } from "../../dist/show/page/laboratory/controls.js";
import { DWARFS } from "../../dist/show/page/laboratory/real-dwarfs.js";
import { notebookCode } from "../../dist/show/page/laboratory/setup.js";

export const VIEW = { frame: "host", show: "dark matter", width: 321, azimuth: -12.5, elevation: 40 };

export const ADDRESSES = [
  {},
  { haloMass: 1.23e8, haloRadius: 1.37, innerSlope: 0.35, pericentre: 33.3, apocentre: 91 },
  { dwarf: "Crater II", host: "lmc", haloRadius: 2 },
  ...DWARFS.map((progenitor, k) => ({ progenitor, host: k === 1 ? "alone" : "lmc" })),
];

/** The code, and the end of the run that it stands for, both with `particles` and to `until`. */
export async function shortened(values, language, particles, until) {
  const setup = setupOf(values),
    { satellite, evolve, stars } = setup.make();
  const portion = stars?.with({ mass: stars.values.mass / 2 }) ?? t.extendedStars.with({ beta: 7 });
  const code = notebookCode(language, setup, portion, until, VIEW)
    .replace(/(particles(: |=))20000/, `$1${particles}`)
    .replace(new RegExp(`(until(: |=))${setup.until}`), `$1${until}`);
  const run = await new t.Satellite({ ...satellite, particles }).evolve({ ...evolve, until });
  return { code, portion, run };
}
