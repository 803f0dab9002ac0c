import { appendFileSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { inflateSync } from "node:zlib";
import { extractText, getDocumentProxy } from "unpdf";
import { expect, test } from "vitest";
import { saveSvgAs } from "../../../src/show/charts/render.js";
import * as t from "../../../src/index.js";
import { smallSatellite } from "../../support/physics.js";
import { scratch } from "../../support/tools.js";

const { total } = smallSatellite();
const chart = t.densityChart({ total: total.densityProfile({ time: 0 }) }, { title: "σ < 10⁻³ & (more)" });
const picture = (inside) => async () =>
  `<?xml version="1.0"?>\n<svg xmlns="http://www.w3.org/2000/svg" width="80" height="40">${inside}</svg>`;

async function read(path) {
  const pdf = await getDocumentProxy(new Uint8Array(readFileSync(path)));
  const page = await pdf.getPage(1);
  const { text } = await extractText(pdf);
  return { text, size: page.view.slice(2), file: readFileSync(path, "latin1") };
}

test("a PDF has real text in an embedded font, and no pixels", async () => {
  const path = join(scratch(), "chart.pdf");
  await t.saveChart(t.chartGrid([chart, t.mapChart(total.surfaceDensityMap({ time: 0, pixels: 8 }))]), path);
  const { text, file } = await read(path);
  expect(text).toHaveLength(1);
  for (const words of ["ρ (M☉ / kpc³)", "σ < 10⁻³ & (more)", "total"]) expect(text[0]).toContain(words);
  const streams = [...file.matchAll(/FlateDecode\n>>\nstream\n([^]*?)\nendstream/g)].map(([, bytes]) =>
    inflateSync(Buffer.from(bytes, "latin1")),
  );
  expect(streams.join(), "clipping").toContain("\nW n\n");
  expect(file, "the error band's opacity").toContain("/ca 0.16");
  expect(file, "the colour bar's gradient").toContain("/ShadingType 2");
  expect(file).not.toContain("/Subtype /Image");
  expect(file).toMatch(/\+DejaVuSans[^]*\/FontFile2/);
  // Readers mend wrong offsets without a word, so these are checked here.
  const table = file.slice(Number(/startxref\n(\d+)/.exec(file)[1]));
  expect(table).toMatch(/^xref/);
  for (const [i, offset] of table.match(/^\d{10}(?= 00000 n)/gm).entries())
    expect(file.startsWith(`${i + 1} 0 obj`, Number(offset))).toBe(true);
});

test("a PDF embeds a picture that is given as data, but no file", async () => {
  const folder = scratch(),
    png = Buffer.from(await t.chartToPng(chart, { scale: 0.2 }));
  const save = (link) =>
    saveSvgAs(
      "saveView",
      picture(`<image width="80" height="40" href="${link}"/>`),
      join(folder, "view.pdf"),
    );
  await save(`data:image/png;base64,${png.toString("base64")}`);
  const { size, file } = await read(join(folder, "view.pdf"));
  expect([size, file.includes("/Subtype /Image")]).toEqual([[60, 30], true]);
  writeFileSync(join(folder, "file.png"), png);
  await expect(save(join(folder, "file.png"))).rejects.toThrow(/only as PNG or JPEG data/);
});

test.each(["svg", "png", "pdf"])(
  "any picture saved as %s replaces its like, and no other file",
  async (ending) => {
    const path = join(scratch(), `view.${ending}`);
    const save = (options) => saveSvgAs("saveView", picture('<circle r="9"/>'), path, options);
    await save();
    await save();
    await t.saveChart(chart, path);
    await expect(save({ overwrite: false })).rejects.toThrow(/exists/);
    writeFileSync(path, "%PDF-1.4\nA paper");
    await expect(save()).rejects.toThrow(/not a chart that tidelab wrote/);
    await save({ overwrite: true });
  },
);

test("a PDF that has been annotated is kept", async () => {
  const path = join(scratch(), "chart.pdf");
  await t.saveChart(chart, path);
  appendFileSync(path, "99 0 obj\n<< /Type /Annot >>\nendobj\n");
  await expect(t.saveChart(chart, path)).rejects.toThrow(/not a chart that tidelab wrote/);
});
