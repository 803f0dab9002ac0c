// One real kernel, in a folder that belongs to no project.

import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import specification from "@jupyter-widgets/schema/jupyterwidgetmodels.latest.json" with { type: "json" };
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { RECEIPT } from "../../src/show/widgets/protocol.js";
import { startKernel, WIDGET_VIEW } from "../support/kernel-client.js";

let kernel, folder;

beforeAll(async () => {
  folder = mkdtempSync(join(tmpdir(), "tidelab-"));
  kernel = await startKernel(folder);
  await kernel.run('import * as t from "tidelab"; const kept = 42;');
});

afterAll(async () => {
  await kernel.stop();
  rmSync(folder, { recursive: true });
});

const hasPrinted = (text) => kernel.next(({ content }) => content.text?.includes(text));
async function idOf(code) {
  const { result, displays } = await kernel.run(code);
  return (result ?? displays[0])[WIDGET_VIEW].model_id;
}
const move = (id, state, options) =>
  kernel.send("comm_msg", { comm_id: id, data: { method: "update", state } }, options);
const commData = ({ messages }) =>
  messages.filter(({ type }) => type === "comm_msg").map(({ content }) => content.data);

describe("cells", () => {
  test("share variables, also in shorthand and with an earlier cell's functions", async () => {
    await kernel.run("let x = 2; const read = () => x;");
    await kernel.run("x = 5;");
    expect(await kernel.value("[read(), { x }]")).toEqual([5, { x: 5 }]);
    await kernel.run('const x = "again";');
    expect(await kernel.value("x")).toBe("again");
  });

  test.each(["[lost, alsoLost]", "densityChart({ lost })"])(
    "say once to run the cells again: %s",
    async (code) => {
      const { traceback } = (await kernel.execute(code)).reply;
      expect(traceback.join("\n").match(/run the cells again from the top/g)).toHaveLength(1);
    },
  );

  test("show the units of a table's columns, but not of one that is computed anew", async () => {
    const { result } = await kernel.run(
      `t.inEquilibrium(t.hernquist({ mass: 1e8, scaleRadius: 1 }), t.compactStars).densityProfile()
        .select("radius", "density", "enclosedMass").derive({ enclosedMass: (d: any) => d.enclosedMass / 1e6 })`,
    );
    expect(result["text/plain"].split("\n")[1].trim().split(/ +/)).toEqual(["kpc", "M☉/kpc³"]);
    expect(result["text/html"]).toMatch(/>kpc<\/th><th[^>]*>M☉\/kpc³<\/th><th[^>]*><\/th><\/tr><\/thead>/);
  });

  test("show a chart that they save, once, and where it went", async () => {
    const { displays, result } = await kernel.run(
      `const saved = t.portionChart({ stars: t.compactStars });
       for (const path of ["saved.svg", "saved.png"]) await t.saveChart(saved, path);
       saved`,
    );
    expect(displays.map((data) => data["image/png"]?.slice(0, 5) ?? data["text/plain"])).toEqual([
      "iVBOR",
      "Saved as saved.svg",
      "Saved as saved.png",
    ]);
    expect(result).toBeUndefined();
  });

  test("import tidelab and arquero with their types", async () => {
    const { result } = await kernel.run(
      'import { table } from "arquero"; table({ a: [1, 50, 3] }).params({ kept }).filter((d: any, $: any) => d.a > $.kept)',
    );
    expect(result["text/plain"]).toBe(" a\n50\n1 row");
    expect((await kernel.execute('t.hernquist({ mass: "heavy", scaleRadius: 1 })')).traceback).toMatch(
      /^Line 1: Type 'string' is not assignable to type 'number'.*\n.*\n {18}~~~~$/,
    );
    expect((await kernel.execute("table({ a: [1] }).fliter")).reply.evalue).toMatch(/Did you mean 'filter'/);
    const typed = await kernel.execute(
      "t.interact({ a: { min: 0, max: 1 }, b: true }, ({ b }) => b.toFixed())",
    );
    expect(typed.reply.evalue).toMatch(/'toFixed' does not exist on type 'boolean'/);
  });

  test("import a file beside the notebook, and a module with a top-level await", async () => {
    expect((await kernel.execute('import { twice } from "./own";')).reply.evalue).toMatch(
      /Cannot find module/,
    );
    writeFileSync(join(folder, "own.ts"), 'import { G } from "tidelab"; export const twice: number = 2 * G;');
    await kernel.run('import { twice } from "./own"; import { compile } from "vega-lite";');
    expect(await kernel.value("[twice / t.G, typeof compile]")).toEqual([2, "function"]);
  });

  test("may hold nothing but a for await", async () => {
    expect((await kernel.run("for await (const i of [1, 2]) console.log(i);")).stdout).toBe("1\n2\n");
  });

  test("can use tslab's display", async () => {
    const { displays } = await kernel.run('import { display } from "tslab"; display.markdown("*a*");');
    expect(displays).toEqual([{ "text/markdown": "*a*" }]);
  });

  test("an error shows the lines as they were written, and the cells behind it are skipped", async () => {
    await kernel.run(
      "interface Unused { a: number }\n\nfunction fail() {\n  throw new RangeError('too far');\n}",
    );
    const [failed, skipped] = await Promise.all([
      kernel.execute("const before = 1;\nawait null;\nfail();"),
      kernel.execute("1"),
    ]);
    expect(failed.reply).toMatchObject({ status: "error", ename: "RangeError", evalue: "too far" });
    expect(failed.traceback).toMatch(
      /^RangeError: too far\n +at cell \[\d+\], line 4, in fail\n +throw new RangeError.*\n +at cell \[\d+\], line 3\n +fail\(\);$/,
    );
    expect(skipped.reply).toEqual({ status: "aborted" });
    expect(await kernel.value("before")).toBe(1);
  });

  test("10,000 lines all arrive, in order", async () => {
    const { stdout, messages } = await kernel.run("for (let i = 0; i < 10000; i++) console.log(i);");
    expect(stdout).toBe(Array.from({ length: 10_000 }, (_, i) => `${i}\n`).join(""));
    expect(messages.length).toBeLessThan(200);
    const mixed = await kernel.run(
      "for (let i = 0; i < 3000; i++) (i % 2 ? console.error : console.log)(i);",
    );
    const texts = mixed.messages.flatMap(({ content }) => content.text ?? []);
    expect(texts.map(Number)).toEqual(Array.from({ length: 3000 }, (_, i) => i));
  });

  test("late output goes to the cell that made it", async () => {
    const late = hasPrinted("late");
    const first = await kernel.run(
      'let go: any; new Promise((resolve) => (go = resolve)).then(() => console.log("late"));',
    );
    expect((await kernel.run("go()")).stdout).toBe("");
    expect((await late).parent).toBe(first.messages[0].parent);
  });

  test("completion counts the cursor in code points, and inspection gives the documentation", async () => {
    const code = '"🌌"; t.hernq';
    const { reply } = await kernel.send("complete_request", { code, cursor_pos: [...code].length });
    expect([reply.matches[0], reply.cursor_start, reply.cursor_end]).toEqual(["hernquist", 7, 12]);
    const inspected = await kernel.send("inspect_request", { code: "t.compactStars", cursor_pos: 5 });
    expect(inspected.reply.data["text/plain"]).toContain("Model C");
  });
});

describe("an interrupt", () => {
  test.each([
    ["an endless loop", "while (true);"],
    ["an endless loop after an await", "await 0; for (;;) try { while (true); } catch {}"],
    ["an endless wait", "await new Promise(() => {});"],
  ])("ends %s, and the variables stay", async (_, code) => {
    const started = hasPrinted("started");
    const running = kernel.execute(`console.log("started"); ${code}`);
    await started;
    kernel.child.kill("SIGINT");
    expect((await running).reply.ename).toBe("KeyboardInterrupt");
    expect(await kernel.value("kept")).toBe(42);
  });

  test("never ends the kernel, whenever it comes", async () => {
    const storm = setInterval(() => kernel.child.kill("SIGINT"), 37);
    for (let i = 0; i < 10; i++) await kernel.execute("kept + 1");
    clearInterval(storm);
    await expect
      .poll(
        async () =>
          (await kernel.execute("await new Promise((resolve) => setTimeout(resolve, 100)); kept")).result,
        { timeout: 20_000 },
      )
      .toEqual({ "text/plain": "42" });
  });

  test("stops a run, which keeps its snapshots and goes on in the next cell; sliders work meanwhile", async () => {
    const slider = await idOf("const meanwhile = new t.Slider({ min: 0, max: 10 }); meanwhile");
    const underWay = hasPrinted("under way");
    const running = kernel.execute(`
      const satellite = new t.Satellite({ ...t.referenceExperiment().satellite, particles: 500 });
      await satellite.evolve({ until: 500, snapshotEvery: 0.25, onProgress: ({ time }) => time > 0.6 && console.log("under way") });`);
    await underWay;
    expect(commData(await move(slider, { value: 7 }))).toMatchObject([
      { method: "echo_update", state: { value: 7 } },
    ]);
    await kernel.send("interrupt_request", {}, { channel: "control" });
    const { reply, displays } = await running;
    expect(reply.ename).toBe("KeyboardInterrupt");
    expect(displays.at(-1)["text/html"]).toMatch(/Evolving 500 particles<progress.*stopped after/);
    const times = await kernel.value("satellite.times");
    expect(times.slice(0, 3)).toEqual([0, 0.25, 0.5]);
    const resumed = await kernel.run(`await satellite.evolve({ until: ${times.at(-1) + 0.25} })`);
    expect(resumed.result["text/plain"]).toContain(`${times.length + 1}, from 0 to`);
  });
});

describe("bad input", () => {
  test("a message with a wrong signature is dropped, and so are frames that are no message", async () => {
    void kernel.execute("process.exit(1)", { signWith: "another key" });
    await kernel.sockets.shell.send(["nonsense"]);
    expect(await kernel.value("kept")).toBe(42);
    await expect.poll(() => kernel.log).toMatch(/signature is wrong[^]*incomplete/);
  });

  test("a malformed comm message is reported, and the widget keeps its value", async () => {
    const id = await idOf("const guarded = new t.Slider({ min: 0, max: 10, value: 3 }); guarded");
    for (const data of [undefined, 7, { method: "update" }, { method: "dance" }])
      expect((await kernel.send("comm_msg", { comm_id: id, data }, { buffers: ["x"] })).stderr).toMatch(
        /cannot read the message/,
      );
    for (const value of ["4", null, 11]) {
      const refused = await move(id, { value });
      expect(refused.stderr).toMatch(/cannot take .* and keeps 3/);
      expect(commData(refused).at(-1)).toMatchObject({ method: "update", state: { value: 3 } });
    }
    expect((await kernel.send("comm_msg", {})).stderr).toMatch(/not open/);
    expect((await kernel.send("comm_open", { comm_id: "a", target_name: "unknown" })).messages[1].type).toBe(
      "comm_close",
    );
    expect((await kernel.send("dance_request")).reply.status).toBe("error");
    expect(await kernel.value("[guarded.value, kept]")).toEqual([3, 42]);
  });

  test("a throwing callback, a throwing timer and an unhandled rejection are reported", async () => {
    const id = await idOf(`
      const touchy = new t.Slider({ min: 0, max: 10 });
      let heard = 0;
      touchy.onChange(() => { throw new Error("ouch"); });
      touchy.onChange(async (value) => { await new Promise((resolve) => setTimeout(resolve, 30)); heard = value; });
      touchy`);
    expect((await move(id, { value: 1 })).stderr).toMatch(/Error: ouch\n.*line 4/);
    expect(await kernel.value("heard")).toBe(1);
    expect((await kernel.run('void Promise.reject(new Error("nobody listens"))')).stderr).toContain(
      "nobody listens",
    );
    const late = hasPrinted("from a timer");
    await kernel.run('void setTimeout(() => { throw new Error("from a timer"); })');
    await late;
    expect(await kernel.value("kept")).toBe(42);
  });
});

describe("display", () => {
  const PNG = /^iVBORw0KGgo/;

  test("each kind of object has its look, and outputs keep their order", async () => {
    const { messages, displays, result } = await kernel.run(`
      const small = new t.Satellite({ ...t.referenceExperiment().satellite, particles: 500 });
      const stars = small.component(t.compactStars), profile = stars.densityProfile({ time: 0 });
      t.display(small, stars, t.compactStars, t.densityChart({ profile }));
      console.log("after");
      profile.derive({ name: () => "<img onerror=alert(1)>" })`);
    expect(messages.map(({ type }) => type).filter((type) => /display|stream|result/.test(type))).toEqual([
      ...Array(4).fill("display_data"),
      "stream",
      "execute_result",
    ]);
    expect(displays[0]["text/html"]).toMatch(/Satellite of 500 particles.*not evolved yet/);
    expect(displays[1]["text/html"]).toMatch(/Effective particles.*<img alt="Chart"/);
    expect(displays[2]["text/plain"]).toMatch(/α \(alpha\) +3,/);
    expect(displays[3]["image/png"]).toMatch(PNG);
    expect(result["text/html"]).toMatch(/<th>densityError<.*&#60;img onerror/);
    expect(result["text/html"]).not.toContain("<img");
    // Types that no cell has imported hold from one cell to the next.
    for (const name of ["profile", "stars"])
      expect((await kernel.execute(`${name}.nothing()`)).reply.evalue).toMatch(
        /'nothing' does not exist on type '(ColumnTable|Component)'/,
      );
  });

  const ofType = ({ messages }, wanted) =>
    messages.filter(({ type }) => type === wanted).map(({ content }) => content);
  const stillIn = (outcome) => ofType(outcome, "display_data").at(-1);
  const replaces =
    ({ transient }) =>
    ({ type, content }) =>
      type === "update_display_data" && content.transient.display_id === transient.display_id;

  test("an explorer shows once, above a still image, and closes when its cell runs again", async () => {
    const cell = { metadata: { cellId: "one" } };
    const first = await kernel.run("t.explore(small)", cell);
    expect([first.displays.map(Object.keys), first.result]).toEqual([
      [
        ["text/plain", WIDGET_VIEW],
        ["text/plain", "image/png"],
      ],
      undefined,
    ]);
    expect(first.displays[1]["image/png"]).toMatch(PNG);
    const isOpen = async () =>
      first.displays[0][WIDGET_VIEW].model_id in (await kernel.send("comm_info_request")).reply.comms;
    expect(await isOpen()).toBe(true);
    await kernel.run("", cell);
    expect(await isOpen()).toBe(false);
  });

  test("a still image follows a slider, and a cell that changes it replaces it before it ends", async () => {
    const still = stillIn(await kernel.run("const followed = t.explore(small);"));
    const changed = await kernel.run("followed.sliders.beta.value = 7;");
    const [update, ...more] = changed.messages.filter(replaces(still));
    expect([update.content.data["text/plain"], more]).toEqual([expect.stringContaining("β = 7"), []]);
    expect(update.content.data["image/png"]).not.toBe(still.data["image/png"]);
    expect((await kernel.run("1")).displays).toEqual([]);

    const id = await kernel.value("(followed.sliders.beta as any).model.open()");
    const later = kernel.next(replaces(still));
    await move(id, { value: 5 });
    expect((await later).content.data["text/plain"]).toContain("β = 5");
  });

  test("a drawing in a box is waited for, but one that does not end holds up one cell only", async () => {
    const shown = await kernel.run(`
      let release: any;
      const slow = t.interact({ n: { min: 0, max: 9, value: 1 } }, async ({ n }) => {
        await new Promise((done) => (n === 3 ? (release = done) : setTimeout(done, 50)));
        return [t.densityChart({ profile }), "drew " + n];
      }, { show: false });
      new t.VBox([slow])`);
    const still = stillIn(shown);
    expect(still.data).toEqual({
      "text/plain": expect.stringContaining("drew 1"),
      "image/png": expect.stringMatching(PNG),
    });
    expect((await kernel.run("slow.controls.n.value = 2;")).displays.at(-1)["text/plain"]).toContain(
      "drew 2",
    );
    expect((await kernel.run("slow.controls.n.value = 3;")).displays).toEqual([]);
    const later = kernel.next(replaces(still));
    await kernel.run("release();");
    expect((await later).content.data["text/plain"]).toContain("drew 3");
  });

  test("VS Code and Colab get the widget and its image, and Colab is told which manager to load", async () => {
    const outputs = async (metadata) =>
      ofType(await kernel.run("new t.Chart(t.densityChart({ profile }))", { metadata }), "display_data");
    const [inCode, inColab] = [
      await outputs({ cellId: "vscode-notebook-cell:/a" }),
      await outputs({ colab: {} }),
    ];
    for (const [live, still] of [inCode, inColab])
      expect([live.data[WIDGET_VIEW].version_major, still.data["image/png"]]).toEqual([
        2,
        expect.stringMatching(PNG),
      ]);
    expect(inCode[0].metadata).toEqual({});
    expect(inColab[0].metadata[WIDGET_VIEW].colab.custom_widget_manager.url).toMatch(
      /colab-cdn-widget-manager/,
    );
  });
});

describe("widgets", () => {
  test("a reloaded page gets all states at once, with their buffers", async () => {
    const id = await idOf(
      'new t.Chart({ mark: "point", data: { name: "a" }, encoding: { x: { field: "v" } } }, { a: [{ v: 0.1 }, { v: 2 }] })',
    );
    await kernel.send("comm_open", { comm_id: "control", target_name: "jupyter.widget.control" });
    const { messages } = await kernel.send("comm_msg", {
      comm_id: "control",
      data: { method: "request_states" },
    });
    const { content, buffers } = messages.find(({ type }) => type === "comm_msg");
    expect(content.data.states[id]).toMatchObject({ model_name: "AnyModel", model_module: "anywidget" });
    // The front end's code travels once, however many widgets it draws.
    const { _esm: loader, frontEnd } = content.data.states[id].state;
    const carriers = Object.entries(content.data.states).filter(([, { state }]) => state.code);
    expect(carriers.map(([key]) => `IPY_MODEL_${key}`)).toEqual([frontEnd]);
    expect(loader.length).toBeLessThan(1000);
    const at = content.data.buffer_paths.findIndex((path) => path.join() === `${id},state,table:a,columns,v`);
    expect([0, 8].map((offset) => buffers[at].readDoubleLE(offset))).toEqual([0.1, 2]);
  });

  test("only a page that sends receipts is spared the busy status, and only while a drag is answered quickly", async () => {
    const id = await idOf(`const dragged = new t.Slider({ min: 0, max: 9, value: 0 });
      dragged.onChange(async (value) => { if (value === 9) await new Promise((done) => setTimeout(done, 150)); });
      dragged`);
    const statuses = async (value, session) =>
      (await move(id, { value }, { session })).messages
        .flatMap(({ content }) => content.execution_state ?? [])
        .join();

    await kernel.post(
      "comm_msg",
      { comm_id: id, data: { method: "custom", content: RECEIPT } },
      { id: "receipt", session: "page" },
    );
    expect(await statuses(1, "page")).toBe("busy,idle");
    // A busy machine may make any one answer slow.
    await expect.poll(() => statuses(2, "page")).toBe("idle");
    expect(await statuses(3, "another client")).toBe("busy,idle");
    await statuses(9, "page");
    expect(await statuses(4, "page")).toBe("busy,idle");
    expect(kernel.messages.filter(({ parent }) => parent === "receipt")).toEqual([]);
  });

  test("a slider that moves during a cell leaves the kernel shown as busy until the cell ends", async () => {
    const id = await idOf("const gate = new t.Slider({ min: 0, max: 2, value: 0 }); gate");
    const lastStatus = () =>
      kernel.messages.findLast(({ type }) => type === "status").content.execution_state;
    const waiting = hasPrinted("at the gate");
    const running = kernel.run(
      'console.log("at the gate"); await new Promise((done) => gate.onChange((value) => { if (value === 2) done(0); }));',
    );
    await waiting;
    await move(id, { value: 1 });
    await expect.poll(lastStatus).toBe("busy");
    await move(id, { value: 2 });
    await running;
    expect(lastStatus()).toBe("idle");
  });

  test("every state that was sent fits @jupyter-widgets/schema", async () => {
    await kernel.run(`new t.Tabs({ a: new t.VBox([
      new t.LogSlider({ min: 1, max: 100, step: 0.1 }), new t.Dropdown({ options: ["a"] }), new t.Toggle(), new t.Button({ label: "b" }),
      new t.Play({ max: 3 }), new t.ProgressBar(), new t.Label("c"), new t.HBox(),
    ]) })`);
    const states = new Map(),
      seen = new Set();
    const fits = (value, attribute) => {
      if (value === null) return attribute.allow_none === true;
      if (attribute.enum) return attribute.enum.includes(value);
      const tests = {
        string: () => typeof value === "string",
        bool: () => typeof value === "boolean",
        int: () => Number.isInteger(value),
        float: () => Number.isFinite(value),
        reference: () =>
          states
            .get(value.replace("IPY_MODEL_", ""))
            ?._model_name.includes(attribute.widget.replace(/^Widget$/, "")),
        array: () =>
          Array.isArray(value) && value.every((item) => !attribute.items || fits(item, attribute.items)),
      };
      return tests[attribute.type]();
    };
    for (const { type, content, metadata } of kernel.messages) {
      if (type === "comm_open") {
        expect([content.target_name, metadata.version]).toEqual(["jupyter.widget", "2.1.0"]);
        states.set(content.comm_id, content.data.state);
      }
      const whole = states.get(content.comm_id);
      if (!content.data?.state || whole._model_module === "anywidget") continue;
      const { model, attributes } = specification.find(
        ({ model: { name }, view }) => name === whole._model_name && view.name === whole._view_name,
      );
      seen.add(model.name);
      for (const [key, value] of Object.entries(content.data.state)) {
        // Our own two keys, which ipywidgets keeps and does not read.
        if (
          ["LayoutModel.code", "FloatSliderModel.steps", "FloatLogSliderModel.steps"].includes(
            `${model.name}.${key}`,
          )
        )
          continue;
        const attribute = attributes.find(({ name }) => name === key);
        const isValid =
          attribute && (/^_(model|view)_/.test(key) ? value === attribute.default : fits(value, attribute));
        expect(isValid, `${model.name}.${key} = ${JSON.stringify(value)}`).toBe(true);
      }
    }
    const kit =
      "FloatSlider FloatLogSlider Dropdown Checkbox Button Play FloatProgress Label HTML HBox VBox Tab";
    expect([...seen]).toEqual(expect.arrayContaining(kit.split(" ").map((name) => `${name}Model`)));
  });
});

test("shutdown is answered, and the process ends", async () => {
  const { reply } = await kernel.send("shutdown_request", { restart: true }, { channel: "control" });
  expect(reply).toEqual({ status: "ok", restart: true });
  expect(await kernel.ended).toEqual([0, null]);
});
