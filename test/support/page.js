// Drives a stand-alone page, opened from disk, or a page of the site, in Chromium.

import { pathToFileURL } from "node:url";
import { chromium } from "playwright-core";
import { expect, onTestFinished } from "vitest";
import { PATIENCE } from "./patience.js";
import { hasCommand, need } from "./tools.js";

const CHROMIUM = process.env.CHROMIUM ?? "/usr/bin/chromium";
export const PHONE = {
  viewport: { width: 320, height: 640 },
  isMobile: true,
  hasTouch: true,
  colorScheme: "dark",
};
let browser;

export const closeBrowser = () => browser?.close();

async function newPage(context, options) {
  need(context, hasCommand(CHROMIUM), "Chromium");
  browser ??= await chromium.launch({ executablePath: CHROMIUM, args: ["--disable-background-networking"] });
  const page = await browser.newPage(options);
  page.setDefaultTimeout(PATIENCE);
  return page;
}

/** A request that leaves the site or fails, or an error in the page, fails the test. */
export async function visitSite(context, base, path, options) {
  const page = await newPage(context, options);
  const trouble = [];
  await page.route(
    (url) => url.protocol.startsWith("http") && !url.href.startsWith(base),
    (route) => (trouble.push(route.request().url()), route.abort()),
  );
  // JupyterLab asks the server for a page's picture before it looks among its own files.
  const isFine = (response) => response.ok() || response.url().includes("course/lab/pictures/");
  page.on("response", (response) => isFine(response) || trouble.push(response.url()));
  page.on("pageerror", (error) => trouble.push(error.message));
  onTestFinished(async () => {
    await page.close();
    expect(trouble).toEqual([]);
  });
  await page.goto(base + path);
  return page;
}

/** Any request, dialog, error or warning fails the test, unless it matches `allowed`. `script` runs in the page first. */
export async function open(context, path, fragment = "", { allowed, script, ...options } = {}) {
  const page = await newPage(context, { viewport: { width: 1280, height: 720 }, ...options });
  if (script) await page.addInitScript(script);
  const address = pathToFileURL(path).href;
  const isOwn = (url) => url.startsWith(address) || /^(blob|data):/.test(url);
  const trouble = [];
  page.on("request", (request) => isOwn(request.url()) || trouble.push(request.url()));
  page.on("console", (message) => allowed?.test(message.text()) || trouble.push(message.text()));
  page.on("pageerror", (error) => trouble.push(error.message));
  page.on("dialog", (dialog) => trouble.push(dialog.message()));
  onTestFinished(async () => {
    await page.close();
    expect(trouble).toEqual([]);
  });
  await page.goto(address + fragment);
  return page;
}

/** Opens a page and waits until it is drawn. */
export async function visit(...where) {
  const page = await open(...where);
  await plotted(page);
  return page;
}

export const plotted = (page, table) => page.evaluate((name) => window.plotted(name), table);

export const press = (page, name) => page.getByRole("button", { name, exact: true }).click();

/**
 * Calls `play`, and has the page itself click Pause in the first frame in which `isDue` holds there. Play goes a step
 * further only from frame to frame, so it cannot end first, as it can while a click is on its way from here.
 */
export async function playUntil(page, play, isDue) {
  await page.evaluate(`(function watch() {
    const pause = [...document.querySelectorAll("button")].find((button) => button.textContent.trim() === "Pause");
    window.isPaused = Boolean(pause) && (${isDue})();
    if (window.isPaused) pause.click();
    else requestAnimationFrame(watch);
  })()`);
  await play();
  await page.waitForFunction(() => window.isPaused);
}

export async function drag(page, name, share) {
  const { x, y, width, height } = await page.locator(`input[name=${name}]`).boundingBox();
  await page.mouse.move(x + width / 2, y + height / 2);
  await page.mouse.down();
  await page.mouse.move(x + share * width, y + height / 2, { steps: 8 });
  await page.mouse.up();
}

/** The view's pixels once it has come to rest, when it is drawn at its finest. */
export const galaxy = (page) =>
  page.evaluate(async () => {
    for (let frame = 0; frame < 2; frame++) await new Promise(requestAnimationFrame);
    await new Promise((resolve) => setTimeout(resolve, 400));
    return document.querySelector(".tidelab-surface canvas").toDataURL();
  });

/** The fragment, once it matches. */
export async function settledAddress(page, pattern) {
  await page.waitForURL(pattern);
  return new URL(page.url()).hash;
}

/** The names of the controls that are on show, and of those among them that the Tab key reaches. */
export async function tabStops(page) {
  const all = page.locator("main :is(input, select, button, [role=application]):visible");
  await page.evaluate(() => addEventListener("focusin", ({ target }) => (target.wasReached = true)));
  // Other stops, such as a notice that scrolls, may lie between them.
  for (let count = (await all.count()) + 5; count > 0; count--) await page.keyboard.press("Tab");
  const found = await all.evaluateAll((controls) =>
    controls.map((one) => [one.ariaLabel ?? (one.labels[0]?.firstChild ?? one).textContent, one.wasReached]),
  );
  return {
    controls: found.map(([name]) => name),
    reached: found.flatMap(([name, was]) => (was ? name : [])),
  };
}
