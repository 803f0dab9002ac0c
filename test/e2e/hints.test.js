// What a real kernel says to someone who writes Python out of habit.

import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { Request } from "zeromq";
import { startKernel } from "../support/kernel-client.js";

let kernel, folder;

beforeAll(async () => {
  folder = mkdtempSync(join(tmpdir(), "tidelab-"));
  kernel = await startKernel(folder);
  await kernel.run(`
    import { chartGrid, compactStars, dispersionChart, writeSnapshot } from "tidelab";
    import { explore, flattenedKing, hernquist, inEquilibrium, Satellite } from "tidelab";
    import { desc, table } from "arquero";
    const model = hernquist({ mass: 4.5e7, scaleRadius: 1 }), still = new Satellite({ model, particles: 300 });
    const h = table({ time: [0, 1, 2], fraction: [1, 0.5, 0.25] });
    let r = 3;`);
});

afterAll(async () => {
  await kernel.stop();
  rmSync(folder, { recursive: true });
});

test.each([
  ["print(r)", "print is Python's: write console.log(r)."],
  ["x = 3\nconsole.log(x + 1)", "write let x = 3"],
  ["# it's a comment\nr", "starts with //"],
  ['const text = "a" # the name', "starts with //"],
  ["still.total.massHistory(radius=3)", "write still.total.massHistory({ radius: 3 })."],
  ["hernquist(\n  mass=3,\n  scaleRadius=1)", "write hernquist({ mass: 3, scaleRadius: 1 })."],
  ["import numpy", "cannot import Python's packages"],
  ["import numpy as np\nnp.sqrt(2)", "Math.sqrt"],
  ["from tidelab import plummer", 'import { plummer } from "tidelab"'],
  ["plummer({ mass: 1, scaleRadius: 1 })", 'write import { plummer } from "tidelab".'],
  ["still.evolve({ until: 1 }).total", "write (await still.evolve({ until: 1 }))."],
  ["const king = flattenedKing({} as any); new Satellite({ model: king })", "king is a promise: write await"],
  ["h.fraction", 'write h.array("fraction").'],
  ['2 * h.array("time")', 'write h.array("time").map('],
  ["if (r^2 + 1 < r^3) r = 0;", "Write r**2 + 1 < r**3."],
  ["model = 3", "declare it again"],
  [
    "new Satellite({ model, particles: 300 }).total.massHistory(radius=3)",
    "write .massHistory({ radius: 3 }).",
  ],
  ["hernquist(4.5e7, 0.9)", "write hernquist({ mass: …, scaleRadius: … })."],
  ["still.total.massHistory(3)", "write still.total.massHistory({ radius: … })."],
  ["hernquist({ mass=1, scaleRadius=1 })", "colon"],
  ["hernquist(**options)", "{ ...options }"],
  ["new Satellite({ model, position: (35.8, 0, 137.4) })", "[35.8, 0, 137.4]"],
  ["p, q = 1, 2", "let [p, q] = [1, 2]."],
  ["p = Math.sqrt(r)", "write let p = …,"],
  ['print(r, end="")', "write console.log(r)."],
  ['print("%.2f" % r)', "toFixed(2)"],
  ['console.log("{}".format(r))', "toFixed(2)"],
  ["round(r, 2)", "toFixed(2)"],
  ["1 < r < 2", "a < x && x < b"],
  ["const p = 1 if r > 2 else 0", "condition ? a : b"],
  ["r is not None", "!== undefined"],
  ["for i in range(1, 10):\n  print(i)", "let i = 1; i < 10;"],
  ["4.5e^7", "4.5e7"],
  ['"""Some words"""', "/* … */"],
  ["hernquist?", "Shift + Tab"],
  ["from tidelab import *", 'import { … } from "tidelab"'],
  ["tidelab.plummer", "import * as tidelab"],
  ["function go() { await still.evolve({ until: 1 }); }", "needs async"],
  ['h.array("time").sum()', 'write h.array("time").reduce('],
  ['Math.max(h.array("time"), 3)', 'write Math.max(...h.array("time"), 3).'],
  ['h[h["time"] > 1]', "h.filter("],
  ["function rho(r, rs) { return rs / r; }\nrho(1, rs=2)", "by position, as in rho(r, rs)."],
  ["Math.atan2(y=1, x=2)", "by position, as in Math.atan2(y, x)."],
  ["function draw(options) { return options.width; }\ndraw(width=2)", "write draw({ width: 2 })."],
  ['Math.sqrt(h.array("time"))', 'write h.array("time").map((x) => Math.sqrt(x)).'],
  ["const grid = [[1], [2]]; grid[1, 0]", "write grid[1][0]."],
  ['for (const [name, m] of [["a", 1]]) hernquist({ mass: m, scaleRadius: 1 })', "as const"],
  ['for (const [name, mass] of [["a", 1]]) hernquist({ mass, scaleRadius: 1 })', "as const"],
  ['for (const [name, mass] of [["a", 1]]) 2 * mass', "as const"],
  ["const results = {}; results.a = 1", 'write results["a"]'],
  ["class Star { constructor(m) { this.m = m; } }", "write m; on a line"],
  ["dispersionChart(h)", "write dispersionChart({ stars: h })."],
  ["dispersionChart([h, h])", "write dispersionChart({ first: …, second: … })."],
  ["chartGrid(dispersionChart({ h }))", "write chartGrid([dispersionChart({ h })])."],
  ["compactStars.with({ A: 1 })", "The choices are: alpha, beta, amplitude, energyScale."],
  ['writeSnapshot(still, "a.csv", { tiem: 1 })', 'writeSnapshot takes no "tiem". Did you mean "time"?'],
  ["still.total.halfMassRadius / 2", 'write still.total.halfMassRadius({ time: "last" }).'],
  ["Math.sqrt(h.numRows)", "write h.numRows()."],
  ['still.total.densityProfile.array("radius")', "write still.total.densityProfile({ … })."],
  ["still.total.mass()", "write still.total.mass without brackets."],
])("%j gets one line with the remedy", async (code, remedy) => {
  const { reply, traceback } = await kernel.execute(code);
  expect(reply.evalue).toContain(remedy);
  // With the user's line, and the mark under it.
  expect(traceback.split("\n")).toHaveLength(3);
});

test("a remedy hides no error of another kind", async () => {
  const { traceback } = await kernel.execute('print(1)\nconst n: number = "#1";');
  expect(traceback).toMatch(/^Line 1: print is[^]*Line 2: Type 'string' is not assignable/);
});

test.each([
  ["({ mass: 4.5*10^7, scaleRadius: 1 }).mass", "Write 4.5e7"],
  ["Math.sqrt(r^2 + r^2)", "Write r**2 + r**2."],
  ["(a, b) => a ^ b", "Write a ** b."],
  ['h["fraction"]', 'Write h.array("fraction").'],
  ['h.array("time")[-1]', 'Write h.array("time").at(-1).'],
  ["h[-1]", "Write h.object(-1)."],
  ["[10, 9].sort()", "sort((a, b) => a - b)"],
  ["Math.abs(r=3)", "by position"],
  ["const middle = r // 2 + 1", "Math.floor(r / 2)"],
  ["const each = h.numRows() // r", "Math.floor(h.numRows() / r)"],
  ["for (const t of [1, 2])\n  Math.abs(t)\n  Math.abs(r)", "Put the lines in { }."],
  ["console.log(Promise.resolve(1))", "Write await"],
  ["`${Promise.resolve(1)} rows`", "Write await"],
  ["[1].forEach(async (x) => x)", "forEach does not wait"],
  ["Math.exp(-(r/2)^2/2)", "Write -((r/2)**2)/2."],
  ["1/(1+r^2)^2.5", "Write 1/(1+r**2)**2.5."],
  ["const half = r // 2", "Math.floor(r / 2)"],
  ["3 in [1, 2, 3]", "[1, 2, 3].includes(3)"],
  ["for (const row in h);", "for … of"],
  ['h["fraction"]?.[-1]', 'Write h.array("fraction").'],
])("%j runs, with one warning", async (code, remedy) => {
  const { stderr } = await kernel.run(code);
  expect(stderr).toMatch(/^tidelab warning: Line 1: .*\n$/);
  expect(stderr).toContain(remedy);
});

test.each([
  ["const dark = [9], light = [10];\ndark > light", "dark > light"],
  ["function twice(v) {\n  return 2 * v\n}\n[1, 2, 3].map(() => twice([1, 2]))", "return 2 * v"],
  ["const root = (v) =>\n  Math.sqrt(v);\nroot(new Float64Array(2))", "Math.sqrt(v);"],
  ["const add = (a, b) =>\n  a + b;\nadd([1, 2], [3, 4])", "a + b;"],
])("%j warns once, as the array is taken for a number", async (code, line) => {
  const { stderr } = await kernel.run(code);
  expect(stderr).toMatch(
    /^tidelab warning: In cell \[\d+\], line 2: Arithmetic does not reach.*\.map\(.*\n$/,
  );
  expect(stderr).toContain(`The line is: ${line}`);
});

test("an array still turns into text, with no warning", async () => {
  const { stdout, stderr } = await kernel.run(
    'console.log("a" + [1, 2], `${[3]}`, String(new Int8Array(2)))',
  );
  expect([stdout, stderr]).toEqual(["a1,2 3 0,0\n", ""]);
  expect((await kernel.run("const join = (a, b) => a + b; join(String(r), Buffer.of(97))")).stderr).toBe("");
});

test("work on bits, and a key that happens to be negative, draw no warning", async () => {
  const { stderr } = await kernel.run(
    '[(r ^ r) >>> 0, r ^ (r << 3), r ^ 0xff, "2^3", ({} as Record<number, number>)[-1], ["b", "a"].sort()] // 2^3',
  );
  expect(stderr).toBe("");
});

test("a note after a value, a key of an object and a loop's comma draw no warning", async () => {
  const { stderr } = await kernel.run(`
    const year = 2021 // 2021
    const twice = 2 * r; // 6
    const far = 10 * r // 30 kpc
    const near = r / 10 // kpc
    const size = r / 10 // size
    if (r > 1)
      Math.abs(r)
    for (let i = 0, j = 2; i < j; i++, j--) "a" in { a: 1 };
    r + 1 // 4`);
  expect(stderr).toBe("");
});

test("a choice that is held in a variable is accepted, and checked when the call runs", async () => {
  await kernel.run(`
    const view = { time: "last" }, quick = { until: 0.01, gravity: "expansion" };
    const solvers = [(await new Satellite({ model, particles: 300 }).evolve(quick)).settings.gravity];
    for (const gravity of ["tree"])
      solvers.push((await new Satellite({ model, particles: 300 }).evolve({ ...quick, gravity })).settings.gravity);`);
  expect(await kernel.value("solvers")).toEqual(["expansion", "tree"]);
  expect(await kernel.value("still.total.halfMassRadius(view)")).toBeGreaterThan(1);
  const refusal = async (code) => (await kernel.execute(code)).reply.evalue;
  expect(await refusal('const end = { time: "lats" }; still.centre(end)')).toMatch(
    /^centre: .*"last".*"lats"/,
  );
  expect(await refusal('const given = { mass: "1", scaleRadius: 1 }; hernquist(given)')).toMatch(
    /not assignable/,
  );
});

test("a table's expression that uses an earlier cell's variable says how to pass it in", async () => {
  expect((await kernel.execute("h.filter((d) => d.time > r)")).reply.evalue).toMatch(/^[^\n]*params\(\{ cut/);
});

test("loops of every shape compute what they would in a script", async () => {
  await kernel.run(`
    let turns = "";
    outer: for (const a of [1, 2]) for (const b in { x: 1, y: 1 }) if (b === "y") continue outer; else turns += a + b
    do turns += r; while (false)
    if (r < 0) while (true); else for (let i = 0; i < 2; i++)turns+=i`);
  expect(await kernel.value("turns")).toBe("1x2x301");
});

test("tables compute and print, and name a misspelt column, also after a verb", async () => {
  await kernel.run("const late = h.filter((d) => d.time > 0);");
  const values = '[late.array("fraction").map((x) => 2 * x), late.get("time", -1), late.object(-1).time]';
  expect(await kernel.value(values)).toEqual([[1, 0.5], 2, 2]);
  expect((await kernel.run("console.log(late)")).stdout).toBe(
    "time  fraction\n   1       0.5\n   2      0.25\n2 rows\n",
  );
  const calls = ["array", "get", "orderby", "groupby", "select"].map((verb) => `${verb}("fracton")`);
  for (const call of [...calls, 'orderby(desc("fracton"))'])
    expect((await kernel.execute(`late.${call}`)).reply.evalue).toBe(
      'The table has no column "fracton". Did you mean "fraction"? The choices are: time, fraction.',
    );
  expect((await kernel.execute("late.object(-3)")).reply.evalue).toMatch(/2 rows, so there is no row -3/);
});

test("a model prints its figures, and not its insides", async () => {
  expect((await kernel.run("console.log(model)")).stdout).toMatch(/^Model\n.*4\.50?·10⁷/s);
});

test("a satellite's model can be put in equilibrium", async () => {
  expect((await kernel.value("inEquilibrium(still.model).mass")) / 4.5e7).toBeCloseTo(1, 3);
});

describe("an evolve with no await", () => {
  const FRESH = "const growing = new Satellite({ model, particles: 300 });";

  test.each(["total.massHistory({ radius: 3 })", 'centre({ time: "last" })'])(
    "warns at %s",
    async (measure) => {
      const { stderr } = await kernel.run(
        `${FRESH} const job = growing.evolve({ until: 0.02 }); growing.${measure}; growing.${measure}; await job; growing.${measure};`,
      );
      expect(stderr).toMatch(
        /^tidelab warning: \w+: evolve is still running, .* up to 0 Gyr. Write await.*\n$/,
      );
    },
  );

  test("warns again in each later cell, but not at each move of a slider", async () => {
    const measure = "growing.total.massHistory({ radius: 3 }).numRows()";
    const first = await kernel.run(`${FRESH} const stop = new AbortController();
      const job = growing.evolve({ until: 1000, snapshotEvery: 10, signal: stop.signal }).catch(() => {}); ${measure}`);
    const second = await kernel.run(measure);
    const third = await kernel.run(`import { interact } from "tidelab";
      const demo = interact({ a: { min: 0, max: 1 } }, () => ${measure});
      await demo.redraw(); await demo.redraw(); stop.abort(); await job;`);
    expect([first, second, third].map(({ stderr }) => stderr.match(/still running/g).length)).toEqual([
      1, 1, 1,
    ]);
  });

  test("warns also when the await is inside a function that nobody awaits", async () => {
    const { stderr } = await kernel.run(`${FRESH}
      const jobs = [growing].map(async (each) => { await each.evolve({ until: 0.02 }); });
      await null;
      await null;
      growing.total.massHistory({ radius: 3 });
      await Promise.all(jobs);`);
    expect(stderr).toMatch(/^tidelab warning: massHistory: evolve is still running/);
  });

  test("may be watched from onProgress and by an explorer", async () => {
    const { stderr } = await kernel.run(`${FRESH}
      await new Promise((done) => {
        growing.evolve({ until: 0.2, snapshotEvery: 0.02, onProgress({ fraction }) {
          growing.centre({ time: "last" });
          if (fraction === 1) done(0);
        } });
        explore(growing, { time: "last" }).curves();
      });`);
    expect(stderr).toBe("");
  });
});

test.each([
  ["new Satellite({ ¦", /total mass as particles[^]*position\?: .*\n.*in kpc[^]*Default 10,000/],
  ["new Satellite({ model: hernquist({ ¦", /^hernquist\([^]*in M☉/],
  ["still.total.densityProfile(¦)", /edges\?: .*\n.*in kpc\. Default/],
  ["still.evolve({ until: 1, softening¦: 0.1 })", /^softening\?: number\n.*kpc[^]*snapshotEvery/],
])("Shift + Tab at %j gives the options, with units and defaults", async (text, wanted) => {
  const content = { code: text.replace("¦", ""), cursor_pos: text.indexOf("¦") };
  expect((await kernel.send("inspect_request", content)).reply.data["text/plain"]).toMatch(wanted);
});

test("Shift + Tab in the call of a name that is not imported says how to import it", async () => {
  const { reply } = await kernel.send("inspect_request", { code: "nfw()", cursor_pos: 4 });
  expect(reply.data["text/plain"]).toContain('import { nfw } from "tidelab"');
});

test("user_expressions are answered, each by itself", async () => {
  const expressions = { good: "r + y", bad: "nothing" };
  const { reply } = await kernel.send("execute_request", {
    code: "const y = 4;",
    user_expressions: expressions,
  });
  expect(reply.user_expressions).toMatchObject({
    good: { status: "ok", data: { "text/plain": "7" } },
    bad: { status: "error", evalue: "Cannot find name 'nothing'." },
  });
});

test("the heart beats during an endless loop", async () => {
  const started = kernel.next(({ content }) => content.text === "started\n");
  const running = kernel.execute('console.log("started"); while (true);');
  await started;
  const connection = JSON.parse(readFileSync(join(folder, readdirSync(folder)[0]), "utf8"));
  const socket = new Request({ linger: 0 });
  socket.connect(`tcp://127.0.0.1:${connection.hb_port}`);
  await socket.send("ping");
  expect(String(await socket.receive())).toBe("ping");
  socket.close();
  kernel.child.kill("SIGINT");
  expect((await running).reply.ename).toBe("KeyboardInterrupt");
});

test("every kind of declaration reaches later cells, but none that an error kept from running", async () => {
  await kernel.run(`
    import type { PortionFunction } from "tidelab";
    import path, * as whole from "node:path";
    enum Kind { Star, Dark }
    class Body { constructor(public kind = Kind.Dark) {} }
    export interface Point { x: number }
    export const { a, b: [c] } = { a: 1, b: [2] };
    for (var i = 0; i < 3; i++);`);
  await kernel.execute('throw new Error("stop"); const a = "new", never = 1;');
  await kernel.run("const point: Point = { x: a + c }, all: PortionFunction = () => 1;");
  expect(await kernel.value("[point, new Body(), i, path.sep === whole.sep]")).toEqual([
    { x: 3 },
    { kind: 1 },
    3,
    true,
  ]);
  expect((await kernel.execute("never")).reply.status).toBe("error");
});

test("a file beside the notebook is loaded again once it has changed, and its errors are named", async () => {
  const valueFrom = async (text) => {
    writeFileSync(join(folder, "mine.ts"), text);
    const { result, traceback } = await kernel.execute('import { size } from "./mine.js"; size');
    return result?.["text/plain"] ?? traceback;
  };
  expect(await valueFrom("export const size: number = 1;")).toBe("1");
  expect(await valueFrom('export const size: number = "2";')).toMatch(/^mine.ts, line 1: Type 'string'/);
  expect(await valueFrom("export const size: number = 3;")).toBe("3");
});
