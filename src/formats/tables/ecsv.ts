// astropy's Enhanced CSV: a YAML header in comments, a line of names, and rows between spaces or commas.

import { headingsFrom } from "./header.js";
import { checkSize, checkWidth, type Heading, type Layout, placeIn } from "./layout.js";
import { isBlank, rowsOf } from "./rows.js";

interface Declaration {
  name?: unknown;
  unit?: unknown;
  datatype?: unknown;
}

export const isEcsv = (lines: readonly string[]): boolean =>
  /^#\s*%ECSV/.test(lines.find((line) => !isBlank(line)) ?? "");

export async function ecsvLayout(file: string, lines: readonly string[]): Promise<Layout> {
  const { parseDocument } = await import("yaml");
  const found = lines.findIndex((line) => !line.startsWith("#") && !isBlank(line));
  const end = found < 0 ? lines.length : found;
  // Lines stay where they are, so that YAML's line numbers are the file's.
  const yaml = lines
    .slice(0, end)
    .map((line) => (/^#\s*%ECSV|^##/.test(line) ? "" : line.replace(/^# ?/, "")));
  const document = parseDocument(yaml.join("\n"), { schema: "failsafe", uniqueKeys: false });
  const [error] = document.errors;
  const declared = error
    ? undefined
    : (document.get("datatype") as { toJSON?(): unknown } | undefined)?.toJSON?.();
  if (!Array.isArray(declared)) {
    const { line, col } = error?.linePos?.[0] ?? { line: 1, col: -1 };
    throw new RangeError(
      `${placeIn(file, line, col + 2)}: the ECSV header ${error ? "is not valid YAML" : "has no datatype list"}. Mend it, or remove it.`,
    );
  }
  const columns = declared as (Declaration | null)[];
  const delimiter = document.get("delimiter") === "," ? "," : " ";
  checkSize(file, lines.length - end, columns.length);
  const headings = headingsFrom(columns.map((column) => String(column?.name ?? ""))).map(
    ({ name }, index): Heading => {
      const { unit, datatype } = columns[index] ?? {};
      const type = /^(u?int|float)/.test(String(datatype)) ? "number" : "text";
      return { name, unit: unit ? String(unit) : undefined, type };
    },
  );
  const [names, ...rows] = rowsOf(file, lines, delimiter, end);
  if (!names) throw new RangeError(`${file} ends after its ECSV header. Check that the file is whole.`);
  for (const row of [names, ...rows]) checkWidth(file, row, headings);
  const wrong = columns.findIndex((column, index) => String(column?.name).trim() !== names.cells[index]);
  if (wrong >= 0) {
    throw new RangeError(
      `${placeIn(file, names.line, wrong + 1, names.cells[wrong])}: the ECSV header calls this column "${headings[wrong].name}". Make the two agree.`,
    );
  }
  return { headings, rows, naming: "stated", headerLine: names.line, delimiter };
}
