// astropy's Enhanced CSV: a YAML header in comments, a line of names, and rows between spaces or commas.

import type { Comment } from "../../../base/column-facts.js";
import { show } from "../../../base/options.js";
import { parseYaml, YamlError } from "../../../base/yaml.js";
import { isBlank, rowsOf } from "../delimited/rows.js";
import { transpose } from "../delimited/transpose.js";
import { declaredUnit, named } from "../header.js";
import { checkWidth, type Heading, type Layout, placeIn } from "../layout.js";
import { checkSize } from "../limits.js";

export interface AstropyHeader {
  readonly headings?: Heading[];
  readonly delimiter: "," | " ";
  /** The lines of `meta`. */
  readonly comments: Comment[];
}

const textOf = (value: unknown): string | undefined =>
  typeof value === "string" && value !== "" ? value : undefined;

function headingOf(declaration: unknown): Heading {
  const { name, unit, datatype, description, meta } = (declaration ?? {}) as Record<string, unknown>;
  // An ordered map is a list of pairs.
  const facts = [meta].flat() as ({ ucd?: unknown } | null | undefined)[];
  return {
    name: textOf(name) ?? "",
    unit: declaredUnit(textOf(unit)),
    description: textOf(description),
    ucd: facts.map((fact) => textOf(fact?.ucd)).find(Boolean),
    type: /^(u?int|float)/.test(textOf(datatype) ?? "") ? "number" : "text",
  };
}

/** Only the columns and the delimiter are parsed, since archives fill `meta` with what is not quite YAML. */
export async function astropyHeader(lines: readonly string[]): Promise<AstropyHeader> {
  const comments: Comment[] = [];
  let key = "",
    isSerialized = false;
  // Lines stay where they are, so that YAML's line numbers are the file's.
  const yaml = lines.map((line, index) => {
    key = /^["']?(\w+)["']? *:/.exec(line)?.[1] ?? key;
    if (/^(datatype|delimiter)$/.test(key) && !line.startsWith("#")) return line;
    if (/^(- | {0,2})\w/.test(line)) isSerialized = line.includes("__serialized_columns__");
    const text = line.replace(/^meta:|!!omap|^[\s#-]+|[{}]/g, "").trim();
    if (text && key !== "schema" && !isSerialized && !text.startsWith("%ECSV"))
      comments.push({ line: index + 1, text: text.replace(/^comments: *\[?|['"]|\]$/g, " ").trim() });
    return "";
  });
  const text = yaml.join("\n");
  const document = await parseYaml(text, { schema: "failsafe", resolveKnownTags: false, isStrict: false });
  let header: { datatype?: unknown; delimiter?: unknown } | null;
  try {
    header = document.toJS() as typeof header;
  } catch (cause) {
    throw new YamlError((cause as Error).message, text, Math.max(0, text.indexOf("*")));
  }
  const headings = Array.isArray(header?.datatype) ? header.datatype.map(headingOf) : undefined;
  return { headings, delimiter: header?.delimiter === "," ? "," : " ", comments };
}

export const isEcsv = (lines: readonly string[]): boolean =>
  /^#\s*%ECSV/.test(lines.find((line) => !isBlank(line)) ?? "");

export async function ecsvLayout(file: string, lines: readonly string[]): Promise<Layout> {
  const found = lines.findIndex((line) => !line.startsWith("#") && !isBlank(line));
  const first = found < 0 ? lines.length : found;
  const header = await astropyHeader(lines.slice(0, first).map((line) => line.replace(/^# ?/, ""))).catch(
    (cause: unknown) => {
      if (!(cause instanceof YamlError)) throw cause;
      throw new RangeError(
        `${placeIn(file, cause.line, cause.column + 2)}: the ECSV header is not valid YAML. ${cause.message}. Mend it, or remove it.`,
      );
    },
  );
  const { headings: declared, delimiter } = header;
  if (!declared)
    throw new RangeError(`${file}, line 1: the ECSV header has no datatype list. Mend it, or remove it.`);
  checkSize(file, lines.length - first, declared.length);
  const headings = named(declared);
  const { rows: all, comments } = rowsOf(file, lines, delimiter, { first, isStrict: true });
  const [names, ...rows] = all;
  if (!names) throw new RangeError(`${file} ends after its ECSV header. Check that the file is whole.`);
  checkWidth(file, names, headings);
  const wrong = declared.findIndex(({ name }, index) => name.trim() !== names.cells[index]);
  if (wrong >= 0) {
    throw new RangeError(
      `${placeIn(file, names.line, wrong + 1, names.cells[wrong])}: the ECSV header calls this column ${show(declared[wrong].name)}. Make the two agree.`,
    );
  }
  return {
    ...transpose(file, headings, rows, delimiter),
    comments: [...header.comments, ...comments],
    naming: "stated",
    headerLine: names.line,
    delimiter,
  };
}
