// Damages small files of every format, and parses each. It runs as a process of its own, so that it can be capped.
// Usage: node fuzz-tables.js SEED COUNT. It prints how many were read and refused, and each crash.

import { arrowPieces } from "../../../dist/files/tables/encode.js";
import { parseTable } from "../../../dist/files/tables/parse-table.js";
import { seededRandom } from "../../../dist/base/numerics/random.js";
import * as files from "./table-samples.js";

const [seed, count] = process.argv.slice(2).map(Number);
const random = seededRandom(seed);
const below = (limit) => Math.floor(random() * limit);
const pick = (list) => list[below(list.length)];

const CDS_ROWS = "A  1.50  2.5\nB        3.5\n";
const SAMPLES = [
  ...[
    files.IPAC,
    files.JOURNAL,
    files.DELUXETABLE,
    files.ECSV,
    files.READ_ME,
    ...Object.values(files.VOTABLES),
  ],
  files.fits(files.fitsTable(files.FITS_COLUMNS, files.FITS_ROWS)),
  arrowPieces([
    { name: "R", unit: "pc", datatype: "float64", values: [1, null] },
    { name: "name", datatype: "string", values: ["a", "b"] },
  ])[0],
  'Title, here\n# R in pc\nname;ra;R\n"a ""b""";01:00:09.6;1,5\nc;01:00:10;NA\n',
  "# Column 1: radius [pc]\n# R sigma err\n# pc km/s km/s\n2\n100 9 ± 1 1\n200 8 ± 1 1 # a remark\n",
].map((sample) => Buffer.from(sample));
const PIECES = [
  ..."\"'\n\t,;|#&*[({<\\ -.0e",
  "\0",
  "\xff\xff\xff\x7f",
  "2000000000",
  "-1",
  "1e999",
  "__proto__",
  "*a",
  "&a ",
];

function damage(bytes) {
  // Most of a FITS file is padding, so places that hold something are preferred.
  let at = below(bytes.length);
  for (let tries = 0; tries < 20 && (bytes[at] === 32 || bytes[at] === 0) && random() < 0.9; tries++)
    at = below(bytes.length);
  const [before, after] = [bytes.subarray(0, at), bytes.subarray(at)];
  const piece = Buffer.from(pick(PIECES), "latin1");
  const part = after.subarray(0, 1 + below(30));
  return Buffer.concat(
    pick([
      () => [before, piece, after.subarray(piece.length)],
      () => [before, Buffer.of(below(256)), after.subarray(1)],
      () => [before, Buffer.of(below(256)), after.subarray(1)],
      () => [before, piece, after],
      () => [before, after.subarray(part.length)],
      () => [before, ...new Array(2 + below(50)).fill(pick([part, piece])), after],
      () => (random() < 0.3 ? [before] : [bytes]),
    ])(),
  );
}

console.warn = () => {};
const outcome = { read: 0, refused: 0, crashes: [] };
for (let i = 0; i < count; i++) {
  const sample = SAMPLES[i % SAMPLES.length];
  let bytes = sample;
  for (let times = 1 + below(3); times > 0; times--) bytes = damage(bytes);
  const readMes = sample.includes("File Summary")
    ? [{ file: "table1.dat's ReadMe", lines: String(bytes).split("\n") }]
    : [];
  const contents = Uint8Array.from(readMes.length > 0 ? Buffer.from(CDS_ROWS) : bytes);
  try {
    const table = await parseTable(
      "table1.dat",
      contents,
      { text: [], missing: [], skipLines: 0 },
      async () => readMes,
    );
    const isWhole = (name) =>
      table.column(name).length === table.numRows() && !table.column(name).includes(undefined);
    if (!table.columnNames().every(isWhole)) throw new Error("A column has holes.");
    outcome.read++;
  } catch ({ message, stack }) {
    // Each refusal of ours names the file.
    if (message.includes("table1.dat")) outcome.refused++;
    else
      outcome.crashes.push({ case: i, stack: stack.slice(0, 400), start: bytes.toString("latin1", 0, 300) });
  }
}
console.log(JSON.stringify(outcome));
