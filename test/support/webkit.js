// Drives WebKit through its WebDriver, on a virtual screen. Playwright needs a build of WebKit of its own, so it cannot.

import { spawn } from "node:child_process";
import { once } from "node:events";
import { createServer } from "node:net";
import { onTestFinished } from "vitest";
import { untilListening } from "./address.js";
import { PATIENCE } from "./patience.js";
import { hasCommand, need, scratch } from "./tools.js";

/** By which WebDriver names an element. */
const ELEMENT = "element-6066-11e4-a52e-4f735466cecf";

async function freePort() {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address();
  await once(server.close(), "close");
  return port;
}

/** A browser that ends with the test. */
export async function launchWebKit(context) {
  need(context, hasCommand("WebKitWebDriver") && hasCommand("xvfb-run"), "webkit2gtk-driver and xvfb");
  const port = await freePort(),
    home = scratch();
  const env = {
    ...process.env,
    HOME: home,
    XDG_CACHE_HOME: home,
    TMPDIR: home,
    WEBKIT_DISABLE_COMPOSITING_MODE: "1",
  };
  const driver = spawn(
    "xvfb-run",
    ["-a", "-s", "-screen 0 1400x900x24", "WebKitWebDriver", `--port=${port}`],
    {
      stdio: "ignore",
      detached: true,
      env,
    },
  );
  const ended = once(driver, "exit");
  onTestFinished(async () => {
    if (driver.exitCode === null) process.kill(-driver.pid, "SIGTERM");
    await ended;
  });
  await untilListening({ hostname: "127.0.0.1", port });

  async function ask(path, body) {
    const request = body && { method: "POST", body: JSON.stringify(body) };
    const { value } = await (await fetch(`http://127.0.0.1:${port}/session${path}`, request)).json();
    if (value?.error) throw new Error(`WebKit, ${path}: ${value.error}. ${value.message}`);
    return value;
  }
  const { sessionId } = await ask("", { capabilities: { alwaysMatch: { timeouts: { script: PATIENCE } } } });
  const order = (path, body) => ask(`/${sessionId}${path}`, body);
  const find = async (xpath) => (await order("/element", { using: "xpath", value: xpath }))[ELEMENT];
  await order("/window/rect", { width: 1300, height: 860 });
  return {
    goto: (url) => order("/url", { url }),
    /** Runs in the page, and may be async. */
    evaluate: (work, ...args) => order("/execute/sync", { script: `return (${work})(...arguments)`, args }),
    click: async (xpath) => order(`/element/${await find(xpath)}/click`, {}),
    type: async (xpath, text) => order(`/element/${await find(xpath)}/value`, { text }),
  };
}
