// Small files in each format of tables, the binary ones built byte by byte.

/** Big-endian, from text and from pairs such as ["Int16", 3]. */
export const packed = (...values) =>
  Buffer.concat(
    values.map((value) => {
      if (typeof value === "string") return Buffer.from(value, "latin1");
      const view = new DataView(new ArrayBuffer(Number(/\d+/.exec(value[0])) / 8));
      view[`set${value[0]}`](0, value[1]);
      return Buffer.from(view.buffer);
    }),
  );

const inBlocks = (bytes, fill) =>
  Buffer.concat([bytes, Buffer.alloc((2880 - (bytes.length % 2880)) % 2880, fill)]);

export function hdu(keywords, data = Buffer.alloc(0)) {
  const cards = Object.entries(keywords).map(([key, value]) => {
    if (key === "COMMENT") return `COMMENT ${value}`;
    return `${key.padEnd(8)}= ${value === true ? "T" : typeof value === "string" ? `'${value}'` : value}`;
  });
  const header = Buffer.from([...cards, "END"].map((card) => card.padEnd(80)).join(""));
  return Buffer.concat([inBlocks(header, " "), inBlocks(data, 0)]);
}

/** Each column is its keywords without their T and their number. */
export function fitsTable(columns, rows, more = {}) {
  const described = columns.flatMap((column, index) =>
    Object.entries(column).map(([key, value]) => [`T${key}${index + 1}`, value]),
  );
  const shape = { BITPIX: 8, NAXIS: 2, NAXIS1: rows[0].length, NAXIS2: rows.length, PCOUNT: 0, GCOUNT: 1 };
  return hdu(
    { XTENSION: "BINTABLE", ...shape, TFIELDS: columns.length, ...Object.fromEntries(described), ...more },
    Buffer.concat(rows),
  );
}

export const fits = (...extensions) =>
  Buffer.concat([hdu({ SIMPLE: true, BITPIX: 8, NAXIS: 0 }), ...extensions]);

export const FITS_COLUMNS = [
  { TYPE: "name", FORM: "4A" },
  { TYPE: "rv", FORM: "I", UNIT: "km/s", SCAL: 0.5, ZERO: 100, NULL: -1, UCD: "spect.dopplerVeloc" },
  { TYPE: "source_id", FORM: "K", ZERO: 2n ** 63n },
  { TYPE: "pm", FORM: "2E", UNIT: "mas/yr" },
  { TYPE: "member", FORM: "L" },
];
export const FITS_ROWS = [
  packed("a\0x ", ["Int16", 21], ["BigInt64", 1n], ["Float32", 0.5], ["Float32", -1.25], "T"),
  packed("bb  ", ["Int16", -1], ["BigInt64", 7n - 2n ** 63n], ["Float32", NaN], ["Float32", 2], "\0"),
];

const FIELDS = `<FIELD name="source_id" datatype="long"/><FIELD name="name" datatype="char" arraysize="*"/>
<FIELD name="rv" datatype="float" unit="km.s**-1" ucd="spect.dopplerVeloc"><DESCRIPTION>Radial
  velocity</DESCRIPTION></FIELD><FIELD name="n" datatype="short"><VALUES null="-1"/></FIELD>
<FIELD name="pm" datatype="double" arraysize="2"/><FIELD ID="ok" datatype="boolean"/>`;

export const votable = (data, { fields = FIELDS, after = "" } = {}) =>
  `<?xml version="1.0"?>\n<VOTABLE version="1.4"><RESOURCE><TABLE>${fields}\n<DATA>${data}</DATA></TABLE>${after}</RESOURCE></VOTABLE>`;

export const stream = (form, bytes) =>
  `<${form}><STREAM encoding="base64">\n${bytes.toString("base64").replace(/.{60}/g, "$&\n")}</STREAM></${form}>`;

const ID = 2609060660860398209n;
const binaryRows = (flags, rv) =>
  packed(
    ...[flags[0], ["BigInt64", ID], ["Int32", 3], "a&b", ["Float32", 1.5], ["Int16", 16]],
    ...[["Float64", 1], ["Float64", 2], "T"],
    ...[flags[1], ["BigInt64", 7n], ["Int32", 0], ["Float32", rv], ["Int16", -1]],
    ...[["Float64", 3], ["Float64", 4], "F"],
  );

/** One table in three forms. */
export const VOTABLES = {
  TABLEDATA: votable(`<TABLEDATA>
<TR><TD>${ID}</TD><TD>a&amp;b</TD><TD>1.5</TD><TD>0x10</TD><TD>1 2</TD><TD>true</TD></TR>
<TR><TD>7</TD><TD/><TD></TD><TD>-1</TD><TD><![CDATA[3 4]]></TD><TD>0</TD></TR></TABLEDATA>`),
  BINARY: votable(stream("BINARY", binaryRows(["", ""], NaN))),
  BINARY2: votable(stream("BINARY2", binaryRows(["\0", "\x20"], 0))),
};

export const IPAC = `\\fixlen = T
\\ Members of Sculptor
|name|    ra|---dec|    rv|
|char|double|     d|double|
|    |   deg|   deg|km / s|
|null|  null|  null|   -99|
 s 1    15.1  -33.1  110.0
 null   15.2   null  -99.0
`;

const RULE = "-".repeat(80);
const byteByByte = (files, ...fields) =>
  [
    `Byte-by-byte Description of file: ${files}`,
    RULE,
    "   Bytes Format Units   Label     Explanations",
    RULE,
    ...fields,
    RULE,
  ].join("\n");

export const READ_ME = `J/X/1/1  A test
File Summary:
table1.dat     12        3   Stars

${byteByByte("other.dat", "   1-  3  I3    pc      R         Radius")}

${byteByByte(
  "table[0].dat, table?.dat",
  "       1  A1    ---     Name      Star",
  "   4-  7  F4.2  mag     Bmag      [0/30]? Magnitude",
  "  10- 12  F3.1  km/s    RV        ?=9.9 Heliocentric",
  "                                    velocity (1)",
)}
Note (1): From two nights.
${RULE}
(End)
`;

export const JOURNAL = [
  "Table 2 ",
  "Velocities of Stars",
  "",
  "ID\tR.A.\tv\t[Fe/H]\tMember\t",
  "\t(deg)\t(km s^-1)\t\t\t",
  "s1\t15.1\t110.5 +or- 1.1\t-2.1^+0.2_-0.3\tM\t",
  "s2\t15.2\t101.5 +or- 2.1^a\tcdots\tNM\t",
  "Notes. M marks members.",
  "^a Seen on 2 nights.",
].join("\n");

export const DELUXETABLE = String.raw`% From the paper
\begin{deluxetable*}{lr@{ }cc}
\tablecaption{Stars of {\it Sculptor}, with $R$ in arcmin\label{stars}}
\tablehead{\colhead{ID} & \colhead{$R$} & \colhead{$v_{\rm hel}$} & \colhead{[Fe/H]} \\
 & & \colhead{(km~s$^{-1}$)} & }
\startdata
s\_1 & 1.5 & $110.5 \pm 1.1$\tablenotemark{a} & $-2.1^{+0.2}_{-0.3}$ \\ % checked
s2 & \phn2.5 & $-$101.5 $\pm$ 2.1 & \nodata
\enddata
\tablenotetext{a}{Seen on 2 nights.}
\end{deluxetable*}`;

export const ECSV = `# %ECSV 1.0
# ---
# delimiter: ','
# datatype:
# -
#   name: ra
#   unit: deg
#   datatype: float64
#   meta: !!omap
#   - {ucd: pos.eq.ra}
# - {name: R, datatype: float64}
# meta:
#   comments: [R is in pc]
#   QUERY: 
#   |
#    SELECT ra
#    FROM stars
ra,R
15.1,100
15.2,
`;
