// The Python package in the checkout: its own tests, and the examples of the README and the manual.

import { readdirSync } from "node:fs";
import { expect, test } from "vitest";
import { CLIENT } from "../../scripts/astronomy-env.js";
import { examplesOf } from "../../scripts/site/examples.js";
import { astronomy, python } from "../support/python.js";
import { run, runExample, scratch } from "../support/tools.js";

async function linesOf(program, script, options) {
  const { stdout, stderr } = await run(program, ["-c", script], options);
  expect(stderr).toBe("");
  return stdout.trim().split("\n");
}

test("the package's own tests pass", async (context) => {
  const { python: program, env } = astronomy(context);
  const { status, stdout } = await run(program, ["-m", "pytest", "-q", "--tb=short"], { cwd: CLIENT, env });
  expect(status, stdout).toBe(0);
});

test("the README's simulation gives the same bits in both languages", async (context) => {
  const { script, python: blocks } = examplesOf("README.md");
  const ours = await runExample(`${script}
    import { createHash } from "node:crypto";
    const last = satellite.snapshot({ time: "last" }), hash = createHash("sha256");
    for (const name of last.columnNames()) hash.update(Float64Array.from(last.array(name)));
    console.log(hash.update(Float64Array.from(loss(compactStars).array("mass"))).digest("hex"));`);
  const { python: program, env } = astronomy(context);
  const theirs = await linesOf(
    program,
    `${blocks[0]}
import hashlib, numpy as np
columns = [*satellite.snapshot(time="last").itercols(), satellite.component(tl.compact_stars).mass_history(radius=3)["mass"]]
print(hashlib.sha256(b"".join(np.asarray(column, float).tobytes() for column in columns)).hexdigest())`,
    { cwd: scratch(), env },
  );
  expect(theirs.at(-1)).toMatch(/^\w{64}$/);
  expect(theirs.at(-1)).toBe(ours.stdout.trim());
});

test("the guide's examples run, and other programs read what they save", async (context) => {
  const [simulate, paint, save, inPynbody] = examplesOf("docs/python.md").python;
  const { python: program, env } = astronomy(context);
  const cwd = scratch();
  const lines = await linesOf(
    program,
    `${simulate}${paint}${save}
from astropy.io import fits
assert np.array_equal(fits.getdata("stars.fits", "SURFACE_DENSITY"), image.surface_density.value)
print(stars.mass.value, *(particles[axis][0].value for axis in "xyz"))`,
    { cwd, env },
  );
  expect(lines[0]).toBe("(40, 40) solMass / kpc2");
  expect(readdirSync(cwd)).toEqual(expect.arrayContaining(["python.png", "history.pdf", "history.ecsv"]));

  const [line] = await linesOf(python(context, "pynbody==2.8.0", "pyarrow"), inPynbody, { cwd });
  const [[mass, ...position], [read, ...place]] = [lines.at(-1), line].map((text) =>
    text.split(" ").map(Number),
  );
  expect(read / mass).toBeCloseTo(1, 4);
  for (const [k, value] of position.entries()) expect(place[k]).toBeCloseTo(value, 3);
});
