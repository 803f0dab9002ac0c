import { cpSync, mkdtempSync, readFileSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { expect, test } from "vitest";
import * as t from "../../../dist/index.js";

const FIXTURES = fileURLToPath(new URL("../../fixtures/agama", import.meta.url));
const read = (text, options) => t.readPotential(new File([text], "host.ini"), options);
const DISC = "[Potential disc]\ntype = MiyamotoNagai\nmass = 7e10\nscaleRadius = 3\nscaleHeight = 0.28\n";
const disc = t.miyamotoNagaiPotential({ mass: 7e10, scaleLength: 3, scaleHeight: 0.28 });
const HERNQUIST =
  "class: HernquistPotential\nparameters: {m: 1.0e+10, m_unit: solMass, c: 700.0, c_unit: pc}\n";

function copyWith(name, change) {
  const folder = mkdtempSync(join(tmpdir(), "tidelab-"));
  cpSync(FIXTURES, folder, { recursive: true });
  writeFileSync(join(folder, name), change(readFileSync(join(folder, name), "utf8")));
  return join(folder, "evolving.ini");
}

test.for([
  ["as it is", DISC],
  ["from Windows", `\ufeff${DISC.replaceAll("\n", "\r\n")}`],
  ["in UTF-16", Buffer.from(`\ufeff${DISC}`, "utf16le")],
  [
    "in other letters, with comments and synonyms",
    "; a disc\n[DF]\nx=1\n[ potential ]\nTYPE=miyamotonagai\nMass=7.E+10 # M☉\nrscale\t= 3.\nscaleRadius2=.28",
  ],
])("an .ini is read %s", async ([, text]) => expect((await read(text)).terms).toEqual(disc.terms));

test("gala's units are converted", async () => {
  expect((await read(HERNQUIST)).terms).toEqual([
    { kind: "hernquist", mass: 1e10, scaleRadius: expect.closeTo(0.7, 12) },
  ]);
});

test("a file with G = 1 is refused until its unit of mass is given", async () => {
  const text = DISC.replace("7e10", "301064");
  await expect(read(text)).rejects.toThrow(/too small for a galaxy.*massUnit: 232509/);
  expect((await read(text, { massUnit: 232509 })).circularSpeed(8)).toBeCloseTo(disc.circularSpeed(8), 2);
  expect((await read(text, { massUnit: 1 })).circularSpeed(8)).toBeLessThan(1);
});

test("an order that would round AGAMA's own potential draws a warning", async () => {
  const halo = "[Potential]\ntype = Spheroid\ndensityNorm = 1e7\nscaleRadius = 16\nbeta = 3\n";
  const heard = async (more) => (await t.collectWarnings(() => read(halo + more))).warnings;
  expect(await heard("q = 0.5\nlmax = 0")).toMatchObject([{ message: expect.stringContaining("lmax = 0") }]);
  for (const harmless of ["lmax = 0", "q = 0.5\nlmax = 12\nmmax = 0"])
    expect(await heard(harmless)).toEqual([]);
});

test("a file whose times start at 0 is refused until today is given", async () => {
  const text = `${DISC}scale = [[0, 0.5, 1], [4, 1, 1]]`;
  await expect(read(text)).rejects.toThrow(/times run from 0 to 4.*today: 4/);
  const host = await read(text, { today: 4 });
  expect(host.span[0]).toBeCloseTo(-3.911, 3);
  expect(host.circularSpeed(8, { time: -1.9556 }) / disc.circularSpeed(8)).toBeCloseTo(Math.sqrt(0.75), 4);
});

test("an evolving potential lasts as long as its longest table, has its LMC, and is read from a server too", async () => {
  const server = createServer(({ url }, response) =>
    response.end(readFileSync(join(FIXTURES, url.split("/").at(-1)))),
  );
  await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
  const host = await t
    .readPotential(`http://127.0.0.1:${server.address().port}/hosts/evolving.ini`)
    .finally(() => server.close());
  expect(host.terms).toEqual((await t.readPotential(join(FIXTURES, "evolving.ini"))).terms);
  expect(host.span).toEqual([expect.closeTo(-1.9556, 4), 0]);
  expect(host.companions()).toMatchObject([
    { name: "LMC", position: [0, -410, -270].map((x) => expect.closeTo(x, 8)) },
  ]);
  expect(() => host.potential([1, 0, 0], { time: -2 })).toThrow(/history is given from -1.956 to 0/);
});

test("a free companion feels those on tracks, and the given reflex", async () => {
  const host = await t.readPotential(join(FIXTURES, "evolving.ini")),
    start = { position: [20, -300, -200], velocity: [100, 0, 30] };
  const potential = t.hernquistPotential({ mass: 1e5, scaleRadius: 0.01 });
  const [, { position }] = t.withCompanion(host, { potential, ...start }).companions({ time: -0.5 });
  const { end } = t.orbit({ host, ...start, until: -0.5, samples: 2 });
  expect(position).toEqual(end.position.map((x) => expect.closeTo(x, 2)));
});

test.for([
  [
    "[Potential]\ntype = CylSpline\nCoefficients\n0 1",
    /host.ini, \[Potential\]: AGAMA's type "CylSpline" is not supported/,
  ],
  ["[Potential]\ntype = constructor", /type "constructor" is not supported/],
  [DISC.replace("scaleHeight", "scaleHight"), /has no "scaleHight".*scaleHeight/],
  [`${DISC}axisRatioZ = 0.5`, /has no "axisRatioZ"/],
  [DISC.replace("0.28", "0,28"), /scaleHeight: "0,28" is not a number/],
  [DISC.replace("= 3", "= 3000 pc"), /"3000 pc" is not a number/],
  [`${DISC}mass = 1e10`, /mass is given twice/],
  ["[Potential]\ntype = Spheroid\nmass = 1e12\nbeta = 3", /total mass is infinite/],
  ["[Potential]\ntype = Disk\nmass = 1e10\nsurfaceDensity = 1e9", /but not both/],
  [`${DISC}center = 1, 2`, /center: it must be 3 numbers/],
  ["[Potential]\nfile = other.ini", /needs the file other.ini, which a File cannot reach/],
  ["x y z\n1 2 3", /neither a \[Potential\] section/],
  ["class: SCFPotential\nparameters: {}", /gala's "SCFPotential" is not supported/],
  ["class: HernquistPotential\nparameters: {m: 1, c: 1}", /m has no unit/],
  [HERNQUIST.replace("c_unit: pc", "c_unit: Myr"), /c is in "Myr", which cannot be turned into kpc/],
  [HERNQUIST.replace("{m:", "{q: 0.5, m:"), /has no parameter "q"/],
  ["class: [", /host.ini, line 1/],
])("a file that cannot be read is refused with its cause: %#", ([text, message]) =>
  expect(read(text)).rejects.toThrow(message),
);

test.for([
  ["halo1.pot", (text) => text.slice(0, -700), /halo1.pot.*call for 40 rows of 17 numbers/],
  ["sphere.pot", () => "[Potential]\nfile = sphere.pot", /names itself/],
  ["sphere.pot", () => "[Potential]\nfile = lost.pot", /lost.pot: there is no such file/],
  ["sphere.pot", (text) => `${text}center = 1 2 3`, /must be static and centred/],
  ["path.txt", (text) => text.replace("\n-1 ", "\n-3 "), /path.txt: .*rising times/],
])("a fault in another file is traced to %s: %#", ([name, change, message]) =>
  expect(t.readPotential(copyWith(name, change))).rejects.toThrow(message),
);
