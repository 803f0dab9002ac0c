import { cpSync, mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test, vi } from "vitest";
import * as t from "../../../src/index.js";
import { saveFile } from "../../../src/files/storage/save-file.js";
import { ROOT, run, scratch, scriptArguments, tidelab } from "../../support/tools.js";
import { takeWarnings } from "../../support/warnings.js";

const MODEL = { mass: 4.5e7, scaleRadius: 0.9, truncationRadius: 17 };
const RUN = { model: { kind: "hernquist", ...MODEL }, particles: 200, until: 0.01 };
const satellite = new t.Satellite({ model: t.hernquist(MODEL), particles: 200 });
const chart = (title) => ({ title, data: { values: [{ x: 1 }] }, mark: "point" });
const read = (...parts) => readFileSync(join(...parts), "utf8");

const saveChart = (path, options) => t.saveChart(chart("a"), path, options);
const savePage = (path, options) => t.savePage(satellite, path, options);
const writeSnapshot = (path, options) => t.writeSnapshot(path, satellite, { boxSize: 0, ...options });

test.for([
  ["a.svg", saveChart, true],
  ["a.png", saveChart, true],
  ["a.html", savePage, true],
  ["a.csv", writeSnapshot, false],
  ["a.hdf5", writeSnapshot, false],
])("%s follows the rule", async ([name, save, replacesItsOwn]) => {
  const folder = scratch(),
    path = join(folder, name);
  writeFileSync(path, "my thesis");
  await expect(save(path)).rejects.toThrow(/exists.*overwrite: true/);
  expect(read(path)).toBe("my thesis");
  await save(path, { overwrite: true });
  expect(read(path)).not.toBe("my thesis");
  if (replacesItsOwn) await save(path);
  else await expect(save(path)).rejects.toThrow(/exists/);
  await expect(save(path, { overwrite: false })).rejects.toThrow(/exists/);
  expect(readdirSync(folder)).toEqual([name]);

  const fresh = join(folder, "new", name);
  const outcomes = await Promise.allSettled([1, 2, 3].map(() => save(fresh, { overwrite: false })));
  expect(outcomes.map(({ status }) => status).sort()).toEqual(["fulfilled", "rejected", "rejected"]);
  expect(readdirSync(join(folder, "new"))).toEqual([name]);
});

test("a chart saved again is the newer one, and other programs' pictures are refused", async () => {
  const folder = scratch();
  for (const title of ["first", "second"]) await t.saveChart(chart(title), join(folder, "a.svg"));
  expect(read(folder, "a.svg")).toBe(await t.chartToSvg(chart("second")));
  cpSync(join(ROOT, "docs/explorer.png"), join(folder, "b.png"));
  writeFileSync(join(folder, "b.svg"), '<svg xmlns="http://www.w3.org/2000/svg"><circle r="1"/></svg>');
  for (const name of ["b.png", "b.svg"])
    await expect(saveChart(join(folder, name))).rejects.toThrow(/not a chart that tidelab wrote/);
});

test.for(["svg", "png"])("the first release's %s chart is replaced, and a copy is kept", async (ending) => {
  const folder = scratch(),
    path = join(folder, `a.${ending}`),
    old = join(ROOT, `test/fixtures/charts/first-release.${ending}`);
  cpSync(old, path);
  writeFileSync(join(folder, `a.old.${ending}`), "taken");
  await saveChart(path);
  await saveChart(path);
  expect(takeWarnings()).toEqual([expect.stringContaining(`a.old2.${ending}`)]);
  expect(readFileSync(join(folder, `a.old2.${ending}`))).toEqual(readFileSync(old));
  expect(read(folder, `a.old.${ending}`)).toBe("taken");
  expect(read(path)).toContain("tidelab");
});

test("a file that arrives during the writing, a link and a folder are all left alone", async () => {
  const folder = scratch(),
    path = join(folder, "a");
  await expect(saveFile(path, async () => writeFileSync(path, "theirs"))).rejects.toThrow(/exists/);
  expect([readdirSync(folder), read(path)]).toEqual([["a"], "theirs"]);
  symlinkSync("nowhere", join(folder, "link.svg"));
  await expect(saveChart(join(folder, "link.svg"))).rejects.toThrow(/exists/);
  mkdirSync(join(folder, "folder.svg"));
  await expect(saveChart(join(folder, "folder.svg"), { overwrite: true })).rejects.toThrow(/a folder has/);
  writeFileSync(join(folder, "b.gadget2.units"), "mine");
  await expect(writeSnapshot(join(folder, "b.gadget2"))).rejects.toThrow(/units exists/);
  expect(readdirSync(folder)).not.toContain("b.gadget2");
});

test("of two processes that save to the same paths, one gets each", async () => {
  const folder = scratch();
  const code = `import { saveFile } from ${JSON.stringify(new URL("../../../dist/files/storage/save-file.js", import.meta.url))};
    await Promise.all(Array.from({ length: 50 }, (_, i) =>
      saveFile(String(i), process.argv[1].repeat(1e4)).then(() => console.log(i), () => {})));`;
  const writers = await Promise.all(
    ["a", "b"].map((letter) =>
      run(process.execPath, ["--input-type=module", "-e", code, letter], { cwd: folder }),
    ),
  );
  const won = writers.map(({ stdout }) => stdout.match(/\d+/g) ?? []);
  expect(won.flat().sort()).toEqual(readdirSync(folder).sort());
  expect(won.flat()).toHaveLength(50);
  won.forEach((names, i) => names.forEach((name) => expect(read(folder, name)).toBe("ab"[i].repeat(1e4))));
});

test.for(['{"question": 1}', "not JSON", JSON.stringify({ ...RUN, seed: 7 }, null, 2)])(
  "a survey leaves alone another survey.json: %#",
  async (text) => {
    const folder = scratch();
    vi.stubEnv("PATH", folder);
    writeFileSync(join(folder, "survey.json"), text);
    for (const seed of [1, [1, 2]]) {
      const survey = new t.Survey({ ...RUN, seed, folder });
      await expect(survey.run()).rejects.toThrow(/survey.json exists, and is not a survey's description/);
      await expect(survey.submit({ dryRun: true })).rejects.toThrow(/survey.json exists/);
    }
    expect([readdirSync(folder), read(folder, "survey.json")]).toEqual([["survey.json"], text]);
  },
);

test("a run file may itself be the folder's survey.json, and other files there stay", async () => {
  const folder = scratch(),
    text = JSON.stringify({ ...RUN, folder: "." });
  writeFileSync(join(folder, "survey.json"), text);
  writeFileSync(join(folder, "failure.txt"), "my notes");
  const survey = await t.Survey.open(join(folder, "survey.json"));
  expect((await survey.status()).array("state")).toEqual(["new"]);
  await survey.run({ threads: 1 });
  expect((await survey.status()).array("state")).toEqual(["done"]);
  expect([read(folder, "survey.json"), read(folder, "failure.txt")]).toEqual([text, "my notes"]);

  writeFileSync(join(folder, "explorer.html"), "<p>Mine</p>");
  expect((await tidelab(["page", "."], { cwd: folder })).stderr).toMatch(/exists.*give --overwrite\./);
});

test.skipIf(process.platform === "win32").for([
  [40, /a\.hdf5.*File too large/],
  [4, /a\.hdf5.*disk may be full/],
])(
  "an HDF5 file that does not fit in %i blocks names the cause, and leaves nothing",
  async ([blocks, cause]) => {
    const folder = scratch();
    const code = `const satellite = new t.Satellite({ model: t.hernquist(${JSON.stringify(MODEL)}), particles: 1000 });
    await t.writeSnapshot(${JSON.stringify(join(folder, "a.hdf5"))}, satellite, { boxSize: 0 })
      .catch((error) => console.log(error.message));`;
    const limited = ["-c", `trap "" XFSZ; ulimit -f ${blocks}; exec "$@"`, "sh", process.execPath];
    expect((await run("sh", [...limited, ...scriptArguments(code)])).stdout).toMatch(cause);
    expect(readdirSync(folder)).toEqual([]);
  },
);
