// The laboratory, opened from disk in Chromium.

import { mkdtempSync, rmSync, statSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, beforeAll, beforeEach, expect, test } from "vitest";
import * as t from "../../dist/index.js";
import { setupOf } from "../../dist/show/page/laboratory/controls.js";
import { PRESETS } from "../../dist/show/page/laboratory/experiment.js";
import {
  closeBrowser,
  drag,
  galaxy,
  open,
  PHONE,
  plotted,
  press,
  settledAddress,
  tabStops,
  visit,
} from "../support/page.js";
import { allowUnresolved } from "../support/warnings.js";

const folder = mkdtempSync(join(tmpdir(), "tidelab-"));
const [PUBLISHED] = Object.values(PRESETS);
const DEFAULTS = { ...t.extendedStars.values, ...PUBLISHED, steps: "long", time: 12 };
/** What a run says in the console of a satellite that the tides destroy. */
const DISRUPTION = { allowed: /Nothing is bound|fully disrupted/ };
/** And of stars whose share is capped on a few orbits. */
const CAPPED = { allowed: /sersic stars/ };
let path;

beforeAll(async () => {
  path = await t.saveLaboratory(join(folder, "laboratory.html"));
});

beforeEach(allowUnresolved);

afterAll(async () => {
  await closeBrowser();
  rmSync(folder, { recursive: true, force: true });
});

/** Waits until the clock shows a time in the range, or a notice comes. */
async function reach(page, from, to = 12) {
  await page.waitForFunction(
    ([low, high]) => {
      const time = parseFloat(document.querySelector(".tidelab-time").textContent);
      return (time >= low && time <= high) || document.body.innerText.includes("run failed");
    },
    [from, to],
  );
  expect(await page.textContent(".tidelab-laboratory")).not.toContain("run failed");
}

/** In the page, holds each run after two snapshots until `goOn`, so that none can end before the test has looked. */
function holdRuns() {
  const { postMessage } = Worker.prototype;
  let legs, held;
  Worker.prototype.postMessage = function (message) {
    const send = () => postMessage.call(this, message);
    if (message.workAlone) [legs, held] = [0, undefined];
    if (message.order && ++legs === 3) held = send;
    else send();
  };
  window.goOn = () => ((legs = Infinity), held?.());
}
const goOn = (page) => page.evaluate(() => window.goOn());

const stellarMass = (page) => page.locator(".tidelab-numbers td").first().textContent();

/** Holds the first 1.5 Gyr of the stars' mass loss to a run of the same set-up in Node. */
async function expectRunOf(page) {
  const { state, massLoss } = await plotted(page);
  const { alpha, beta, amplitude, energyScale } = state;
  const { satellite: options, evolve } = setupOf(state).make();
  const satellite = await new t.Satellite(options).evolve({ ...evolve, until: 1.5 });
  const radius = Number(/lost from ([\d.]+) kpc/.exec(await page.textContent(".tidelab-numbers"))[1]);
  const exact = satellite
    .component(t.schechter({ alpha, beta, amplitude, energyScale }))
    .massHistory({ radius });
  const drawn = massLoss.filter(({ label }) => label === "stars").map(({ y }) => y);
  expect(drawn).toHaveLength(49);
  expect(drawn.slice(0, 7)).toEqual(Array.from(exact.array("fraction"), (value) => expect.closeTo(value, 2)));
  return state;
}

test("it is under 3 MB, and runs the published satellite while the stars' sliders work", async (context) => {
  expect(statSync(path).size).toBeLessThan(3e6);
  const page = await open(context, path, "", { script: holdRuns });
  await reach(page, 0.25);
  const before = await stellarMass(page);
  await page.locator("input[name=amplitude]").press("Home");
  expect([await stellarMass(page), await page.locator("progress").isVisible()]).toEqual([
    expect.not.stringContaining(before),
    true,
  ]);
  await goOn(page);
  const { amplitude } = await expectRunOf(page);
  expect((await plotted(page)).state).toEqual({ ...DEFAULTS, amplitude });
  expect(await page.locator("progress").isVisible()).toBe(false);
});

test("each preset sets the sliders and starts its own run", async (context) => {
  const page = await open(context, path, "", { ...DISRUPTION, script: holdRuns });
  await reach(page, 0.25);
  for (const [name, values] of Object.entries(PRESETS).reverse()) {
    await goOn(page);
    await reach(page, 1.5);
    await page.getByLabel("Preset").selectOption(name);
    await reach(page, 0.25, 1.25);
    await page.waitForURL((url) => url.hash.includes(String(new URLSearchParams(values))));
  }
});

test("rapid changes end on the last, and the address restores the run, the time and the view", async (context) => {
  const page = await open(context, path, "", DISRUPTION);
  await reach(page, 1);
  await drag(page, "haloRadius", 0.3);
  await drag(page, "pericentre", 1);
  await page.locator("input[name=innerSlope]").press("ArrowLeft");
  await drag(page, "pericentre", 0.65);
  await drag(page, "beta", 0.4);
  // The pericentre has pushed the apocentre along.
  expect(await expectRunOf(page)).toMatchObject({ apocentre: 200, innerSlope: expect.closeTo(0.95) });
  expect(await page.getByLabel("Preset").inputValue()).toBe("Your own");

  await press(page, "Pin");
  await page.locator("input[name=amplitude]").press("Home");
  await drag(page, "amplitude", 0.55);
  await drag(page, "time", 0.25);
  await page.getByLabel("Frame").selectOption("host");
  await page.locator(".tidelab-surface").press("ArrowUp");
  await page.getByLabel("Show").selectOption("dark matter");
  const fragment = await settledAddress(page, /view.show=dark/);
  const shared = await visit(context, path, fragment, DISRUPTION);
  expect(await plotted(shared)).toEqual(await plotted(page));
  expect(await plotted(shared, "pinned")).toEqual(await plotted(page, "pinned"));
  expect(await shared.textContent(".tidelab-pins")).toMatch(/^1 M = .* γ = 0.95.* at 12 Gyr/);
  expect((await galaxy(shared)) === (await galaxy(page))).toBe(true);

  await shared.evaluate(() => (location.hash = location.hash.replace(/time=[\d.]+/, "time=12")));
  await reach(shared, 12);
});

test("a real dwarf has its own stars and host, says where it ends, and is restored by the address", async (context) => {
  const page = await open(context, path, "", CAPPED);
  const view = page.locator(".tidelab-surface svg");
  await page.getByLabel("Preset").selectOption("Fornax");
  await page.locator("input[name=index]").press("ArrowRight");
  const { state } = await plotted(page);
  expect(state).toMatchObject({ progenitor: "Fornax", host: "lmc" });
  expect(await page.textContent(".tidelab-laboratory")).toMatch(
    /This run.*Observed.*ends [\d.]+° from Fornax/s,
  );
  await view.getByText(/^LMC/).waitFor();

  await page.getByRole("combobox", { name: /^Host/ }).selectOption("Milky Way alone");
  await plotted(page);
  const shared = await visit(context, path, await settledAddress(page, /host=alone/), CAPPED);
  expect(await plotted(shared)).toEqual(await plotted(page));
  expect(await view.textContent()).not.toContain("LMC");

  await shared.evaluate(() => (location.hash = "#progenitor=Fornax&beta=7"));
  await shared.getByText(/damaged/).waitFor();
  await page.getByLabel("Preset").selectOption("Your own");
  await page.waitForURL(/beta=.*pericentre=61.1/);
  await page.locator("input[name=pericentre]").waitFor();
});

test("the clock stops at the address's time while the run goes on", async (context) => {
  const page = await open(context, path, "#time=0.25");
  await page.waitForFunction(() => document.querySelector("input[name=time]").max > 8);
  expect(await page.textContent(".tidelab-time")).toBe("0.25 Gyr");
});

test("every control is reached by keyboard, and the button shows the set-up as code", async (context) => {
  const options = { script: holdRuns, permissions: ["clipboard-read", "clipboard-write"] };
  const page = await open(context, path, "#haloMass=90000000&beta=7&view.frame=sky", options);
  await reach(page, 0.25);
  const { controls, reached } = await tabStops(page);
  expect(controls).toEqual(expect.arrayContaining(["Preset", "M", "r₊", "Notebook code", "Play", "β"]));
  expect(reached).toEqual(controls);
  await page.getByRole("button", { name: "Notebook code" }).press("Enter");
  expect(await page.textContent("pre")).toMatch(
    /hernquist\(\{ mass: 9e7,.*beta: 7,.*frame: "sky".*time: 12,/s,
  );
  await press(page, "Python");
  await press(page, "Copy");
  await page.getByText("Copied.").waitFor();
  expect(await page.evaluate(() => navigator.clipboard.readText())).toMatch(/tl.hernquist\(mass=9e7,/);
  await page.keyboard.press("Escape");
  await page.locator("dialog").waitFor({ state: "detached" });
  expect(await page.evaluate(() => document.activeElement.textContent)).toBe("Notebook code");
});

test("titles and the address stay text, and nothing overflows a phone", async (context) => {
  const text = `</script><img src=x onerror="alert(1)"> &amp; $& '`;
  const titled = await t.saveLaboratory(join(folder, "text.html"), { title: text, description: text });
  const page = await open(
    context,
    titled,
    `#haloMass=90000000&view.frame=${encodeURIComponent(text)}`,
    PHONE,
  );
  for (const selector of ["title", "h1", "#description"]) expect(await page.textContent(selector)).toBe(text);
  expect(await page.textContent("#trouble")).toMatch(/damaged/);
  expect(await page.getByLabel("Preset").inputValue()).toBe("The published satellite");
  expect([await page.locator("img").count(), await page.locator("script").count()]).toEqual([0, 2]);
  await reach(page, 0.25);
  await press(page, "Notebook code");
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(320);
  await press(page, "Close");
  await page.locator("input[name=haloMass]").tap();
  expect(await page.getByLabel("Preset").inputValue()).toBe("Your own");
});
