// The XML of a VOTable: its tables, their fields, and their data as they are written (VOTable 1.5).

import type { Comment } from "../../../base/column-facts.js";
import { checkCells, checkSize } from "../limits.js";

const MOST_LEVELS = 100;
const MOST_ELEMENTS = 1_000_000;

type Attributes = Record<string, string | undefined>;

export interface XmlField {
  readonly attributes: Attributes;
  description?: string;
  nullValue?: string;
}

export interface XmlTable {
  readonly name: string;
  readonly fields: XmlField[];
  /** How many rows it says that it has; NaN if it does not. */
  readonly promised: number;
  readonly comments: Comment[];
  readonly rows: { line: number; cells: string[] }[];
  /** `form` is BINARY, BINARY2, FITS or PARQUET. */
  stream?: { form: string; attributes: Attributes; text: string };
}

export interface XmlDocument {
  readonly tables: XmlTable[];
  /** Those that belong to no table. */
  readonly comments: Comment[];
  /** What an archive says of the query, such as OK, ERROR or OVERFLOW, with its message. */
  readonly statuses: Map<string, string>;
}

export const isVotable = (text: string): boolean =>
  /^\s*</.test(text.slice(0, 1000)) && /<(\w{1,20}:)?VOTABLE[\s>]/.test(text.slice(0, 10_000));

/** Entities that a document declares are not expanded, and nothing that it points to is fetched. */
export async function parseVotable(file: string, xml: string): Promise<XmlDocument> {
  const { SaxesParser } = await import("saxes");
  const parser = new SaxesParser();
  const document: XmlDocument = { tables: [], comments: [], statuses: new Map() };
  const open: string[] = [];
  // By their IDs, since a later element may refer to one instead of repeating it.
  const nulls = new Map<string | undefined, string | undefined>();
  const fieldLists = new Map<string | undefined, XmlField[]>();
  let table: XmlTable | undefined;
  let [text, cells, elements] = ["", 0, 0];
  const fail = (problem: string): never => {
    throw new RangeError(
      `${file}, line ${parser.line}: the VOTable is cut short or damaged (${problem}). Download it again.`,
    );
  };
  const note = (remark: string): void => {
    for (const line of remark.split("\n", 1000))
      if (line.trim()) (table ?? document).comments.push({ line: parser.line, text: line.trim() });
  };

  parser.on("error", ({ message }) => fail(message.replace(/^\d+:\d+: |\.$/g, "").slice(0, 200)));
  parser.on("text", (part) => (text += part));
  parser.on("cdata", (part) => (text += part));
  parser.on("opentag", ({ name: qualified, attributes }) => {
    const name = qualified.slice(qualified.indexOf(":") + 1),
      parent = open.at(-1);
    if (open.push(name) > MOST_LEVELS) fail(`it is nested over ${MOST_LEVELS} levels deep`);
    text = "";
    if (name === "TD") return checkCells(file, ++cells);
    if (name === "TR" && table) return checkSize(file, table.rows.push({ line: parser.line, cells: [] }), 1);
    if (++elements > MOST_ELEMENTS) fail("it has over a million elements besides its rows");
    const { ID, ref = "", nrows, null: ownNull }: Attributes = attributes;
    if (name === "TABLE") {
      const fields = fieldLists.get(ref) ?? [];
      table = { name: attributes.name ?? ID ?? "", fields, promised: Number(nrows), comments: [], rows: [] };
      document.tables.push(table);
      fieldLists.set(ID, fields);
    } else if (name === "FIELD" && table) checkSize(file, 0, table.fields.push({ attributes }));
    else if (name === "VALUES") {
      nulls.set(ID, ownNull ?? nulls.get(ref));
      if (parent === "FIELD" && table?.fields.length)
        table.fields[table.fields.length - 1].nullValue = nulls.get(ID);
    }
  });
  parser.on("closetag", (tag) => {
    const attributes: Attributes = tag.attributes;
    const [name, parent = ""] = [open.pop(), open.at(-1)];
    if (name === "TD") table?.rows.at(-1)?.cells.push(text.trim());
    else if (name === "TABLE") table = undefined;
    else if (name === "STREAM" && table) table.stream = { form: parent, attributes, text };
    else if (name === "DESCRIPTION" && parent === "FIELD" && table?.fields.length)
      table.fields[table.fields.length - 1].description = text.replace(/\s+/g, " ").trim() || undefined;
    else if (name === "DESCRIPTION" && parent !== "PARAM") note(text);
    else if (name === "INFO" && attributes.name === "QUERY_STATUS")
      document.statuses.set(attributes.value ?? "", text.trim());
    else if (name === "INFO" || name === "PARAM")
      note(`${attributes.name ?? ""} = ${attributes.value ?? ""} ${attributes.unit ?? ""}\n${text}`);
    text = "";
  });
  parser.write(xml.trimStart()).close();
  return document;
}
