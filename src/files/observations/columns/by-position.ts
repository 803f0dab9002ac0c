// Three columns without names are the radius, the value and the error, unless the file hints otherwise.

import { show } from "../../../base/options.js";
import type { Column, Reading } from "../reading.js";
import { isUnnamed } from "./column-names.js";
import { comments } from "./comments.js";
import { candidatesFor, isEdge } from "./find-columns.js";
import { type RoleName, ROLES } from "./roles.js";

/** A title of three words looks like a line of three names. These words occur only in titles. */
const TITLE =
  /\b(profiles?|data|table|file|results?|measurements|observations|kinematics|survey|galaxy|dwarf|dsph|mock|et al|the|of|for|from|my|velocity dispersions?|(surface|number|stellar) densit(y|ies)|sculptor|fornax|draco|carina|sextans|leo|ursa|umi|crater|antlia|bootes|tucana|segue|sagittarius|andromeda)\b/i;
const OTHER_FORM =
  /\b(log(10|arithms?|arithmic)?|ln|dex|variances?|squared|magnitudes?|edges?|weights?|cumulative)\b(?![- ](spac|bin))|\b(log|ln)(10)?[_(]?(R|Sigma|dens)|(sigma|σ)\w*(\^2|²)/i;
const ERROR_WORDS = /err|uncertaint|deviation|noise|\b(1.?sigma|[de]_?sig)/i;
const ROLE_OPTIONS = ["radius", "value", "error"] as const;

const headings = (columns: readonly Column[]): string => columns.map(({ name }) => name).join(" ");

function isTitle(reading: Reading): boolean {
  const { columns } = reading;
  return (
    columns[0].facts.file?.naming === "guessed" &&
    TITLE.test(headings(columns)) &&
    candidatesFor(reading, "radius").found.length === 0 &&
    !columns.some((column) => isEdge(column) || /^(err|unc|e_)|_/i.test(column.name))
  );
}

/** What speaks against the usual order, if anything does. */
function objection({ columns }: Reading): string | undefined {
  const hint = [headings(columns), ...comments(columns[0])].find((text) => OTHER_FORM.test(text));
  if (hint !== undefined) return `it says ${show(hint)}`;
  const [first, second] = columns.map((column) => column.peek());
  const areChained =
    first.length > 1 &&
    first.every((value, row) => value < second[row] && (row === 0 || value === second[row - 1]));
  return areChained ? "the first two look like the edges of rings" : undefined;
}

/** The three columns, if their position is all that there is to go by. */
export function columnsByPosition(
  reading: Reading,
  quantity: RoleName,
  given: Partial<Record<(typeof ROLE_OPTIONS)[number] | "innerEdge" | "outerEdge", string>>,
): readonly string[] | undefined {
  const { columns, source, option } = reading;
  const names = columns.map(({ name }) => name);
  const named = ROLE_OPTIONS.map((role) => given[role]);
  if (columns.length !== 3 || given.innerEdge !== undefined || given.outerEdge !== undefined)
    return undefined;
  if (named.every(Boolean) || named.some((column, i) => (column ?? names[i]) !== names[i])) return undefined;
  if (!names.every(isUnnamed) && !isTitle(reading)) return undefined;
  const expected = [/radi|distance|separation|\b(R|theta)\b/i, ROLES[quantity].words, ERROR_WORDS];
  const isOtherwise = (column: Column, place: number): boolean =>
    column.description !== "" && (isEdge(column) || !expected[place].test(column.description));
  if (columns.some(isOtherwise)) return undefined;
  const doubt = objection(reading);
  if (doubt !== undefined) {
    reading.fail(
      `the columns of ${source} have no names, and ${doubt}. Say what ${names.map(show).join(", ")} are with ${ROLE_OPTIONS.map((role) => option(role)).join(", ")}; or ${option("innerEdge")} and ${option("outerEdge")} for edges. A unit can state a scale, as in ${option("radiusUnit", "log(pc)")}.`,
    );
  }
  reading.note("The columns have no names, so they are taken in the order radius, value, error.");
  return names;
}
