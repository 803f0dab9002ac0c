// The course in JupyterLite, below a sub-path of Python's plain file server, in real Chromium.

import { spawn } from "node:child_process";
import { once } from "node:events";
import { join } from "node:path";
import { kernelIsIdle, launchChromium, stopBoth } from "./lab.js";
import { PATIENCE } from "./patience.js";

const SUB_PATH = "some/where/course";

/** Where `buildLite` must build, for a server of `root`. */
export const liteFolder = (root) => join(root, SUB_PATH);

export async function serveLite(root) {
  const server = spawn("python3", ["-u", "-m", "http.server", "0", "--bind", "127.0.0.1"], {
    cwd: root,
    stdio: ["ignore", "pipe", "ignore"],
  });
  const [port] = /(?<=port )\d+/.exec(await once(server.stdout, "data"));
  const site = `http://127.0.0.1:${port}/${SUB_PATH}/`;
  const browser = await launchChromium();
  return {
    site,
    /**
     * A first visit to a notebook, with its kernel ready. `page.errors` gathers what scripts throw, and any request that
     * leaves the site.
     */
    async open(notebook, viewport = { width: 1366, height: 768 }) {
      const context = await browser.newContext({ viewport });
      const page = Object.assign(await context.newPage(), { errors: [] });
      page.setDefaultTimeout(PATIENCE);
      page.on("pageerror", (error) => page.errors.push(error.stack || error.message));
      context.on("request", (request) => {
        const address = request.url();
        if (/^(http|ws)/.test(address) && !address.startsWith(site))
          page.errors.push(`A request left the site: ${address}`);
      });
      await page.goto(`${site}lab/index.html?path=${notebook}`);
      await kernelIsIdle(page);
      return page;
    },
    stop: () => stopBoth(browser, server),
  };
}

/** The outputs of each code cell, as they would be saved. */
export const outputsOf = (page) =>
  page.evaluate(() =>
    window.jupyterapp.shell.currentWidget.content.model
      .toJSON()
      .cells.filter((cell) => cell.cell_type === "code")
      .map(({ outputs, execution_count: count }) => ({ outputs, count })),
  );
