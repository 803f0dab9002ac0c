import { expect, test } from "vitest";
import * as t from "../../dist/index.js";
import { ADDRESSES, shortened, VIEW } from "../support/laboratory-code.js";
import { astronomy } from "../support/python.js";
import { run, scratch } from "../support/tools.js";

const REPORT = `
print("RESULT", json.dumps([
    satellite.snapshot(time="last")["x"].value.tolist(), float(explorer.component.mass.value), explorer.view["frame"], explorer.view["show"],
]))
`;

test("the laboratory's Python code runs, and gives the page's satellite, stars and view", async (context) => {
  const { python, env } = astronomy(context);
  const { result: cases } = await t.collectWarnings(async () => {
    const all = [];
    for (const values of ADDRESSES) all.push(await shortened(values, "Python", 300, 0.05));
    return all;
  });
  const script = `import json\n${cases.map(({ code }) => code + REPORT).join("")}`;
  const { status, stdout, stderr } = await run(python, ["-c", script], { cwd: scratch(), env });
  expect(status, stderr).toBe(0);
  const results = [...stdout.matchAll(/^RESULT (.*)/gm)].map(([, text]) => JSON.parse(text));
  expect(results).toHaveLength(cases.length);
  for (const [k, [x, mass, ...view]] of results.entries()) {
    const { run: satellite, portion } = cases[k];
    // NumPy rounds a cored halo's density differently.
    expect(x).toEqual(
      Array.from(satellite.snapshot({ time: "last" }).array("x"), (own) => expect.closeTo(own, 2)),
    );
    expect([mass / satellite.component(portion).mass, ...view]).toEqual([
      expect.closeTo(1, 3),
      VIEW.frame,
      VIEW.show,
    ]);
  }
});
