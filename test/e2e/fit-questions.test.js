import { expect, test } from "vitest";
import { write } from "../files/observations/support.js";
import { tidelab } from "../support/tools.js";

test("each question of tidelab fit names a flag that answers it, and the answers are printed", async () => {
  const density = write("# Rin Rout N\n0 4 50.5\n4 8 80\n8 16 60\n16 32 20");
  const rows = [100, 110, 105, 95, 300, -9999, 104].map(
    (v, i) => `15.0${i},-33.01,${v},${v},1,${i < 6 ? 2 : 3}`,
  );
  const stars = write(["ra,dec,rv,vlos,e_rv,Mm", ...rows].join("\n"));
  const flags = ["fit", "--samples", "0", "--density", density, "--stars", stars, "--distance", "80"];
  for (const [question, answer] of [
    ["--density-unit stars", "--density-unit stars"],
    ["--density-radius-unit arcmin", "--density-radius-unit arcmin"],
    ["--centre", "--centre 15,-33,80"],
    ["--member-flags", "--member-flags 2"],
    ["--star-velocity", "--star-velocity rv"],
    ["--skip-missing", "--placeholders -9999"],
    ["--outliers drop", "--outliers drop"],
  ]) {
    expect(await tidelab(flags)).toMatchObject({ status: 1, stderr: expect.stringContaining(question) });
    flags.push(...answer.split(" "));
  }
  const held = ["alpha=3", "beta=50", "background=0"].flatMap((value) => ["--fix", value]);
  const { status, stdout, stderr } = await tidelab([...flags, ...held]);
  expect(status, stderr).toBe(0);
  expect(stdout).toMatch(/"Rin" in arcmin \(as given; at 80 kpc\)/);
  expect(stdout).toMatch(/dispersion is from 4 of 7 rows[^]*not members[^]*-9999[^]*outliers/);
});

test.for([
  ["R\tsigma\n1,234\t5\n", "Say which, with --decimal , or --decimal .."],
  ["R,sigma\n1,5\n2,6\n3,7\n4,not seen\n", "read it as no value with --missing 'not seen'.\n"],
])("a question of the table's reader names flags too: %#", async ([text, advice]) => {
  expect((await tidelab(["fit", "--dispersion", write(text)])).stderr).toContain(advice);
});
