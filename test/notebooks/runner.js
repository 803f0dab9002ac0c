// Runs notebooks on a real Jupyter server, for the tests and the benchmark.

import { execFile, spawn } from "node:child_process";
import { randomUUID } from "node:crypto";
import { once } from "node:events";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";
import { untilListening } from "../support/address.js";

export const COURSE = fileURLToPath(new URL("../../notebooks", import.meta.url));
export const NOTEBOOKS = readdirSync(COURSE)
  .filter((name) => name.endsWith(".ipynb"))
  .sort();

/** JupyterLab on the loopback address, serving `root`. `wrapper` is a command to run it under, such as taskset. */
export async function startServer({ python, env }, root, wrapper = []) {
  const token = randomUUID();
  const [command, ...args] = [
    ...[...wrapper, python, "-m", "jupyterlab", "--no-browser", "--allow-root", "--ip=127.0.0.1", "--port=0"],
    // Or it would ask the network for news and extensions.
    "--LabApp.news_url=None",
    "--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate",
    "--LabApp.extension_manager=readonly",
  ];
  const child = spawn(command, args, {
    cwd: root,
    env: { ...env, JUPYTER_TOKEN: token },
    stdio: ["ignore", "ignore", "pipe"],
  });
  const ended = once(child, "exit");
  const url = await new Promise((resolve, reject) => {
    let log = "";
    child.stderr.on("data", (text) => {
      const [found] = /http:\/\/127\.0\.0\.1:[1-9]\d*\//.exec((log += text)) ?? [];
      if (found) resolve(found);
    });
    ended.then(() => reject(new Error(`JupyterLab did not start:\n${log}`)), reject);
  });
  await untilListening(new URL(url));
  return {
    url,
    token,
    pid: child.pid,
    /** Runs a file of the course in the server's folder `notebooks`; see run-notebook.py. */
    async run(name, folder = COURSE) {
      const script = fileURLToPath(new URL("run-notebook.py", import.meta.url));
      const given = [script, url, token, join(folder, name), `notebooks/${name}`];
      const { stdout } = await promisify(execFile)(python, given, { env, maxBuffer: 2 ** 28 });
      const explainsUnresolved = readFileSync(join(folder, name), "utf8").includes("*unresolved*");
      return { ...JSON.parse(stdout), explainsUnresolved };
    },
    stop: () => (child.kill(), ended),
  };
}

/**
 * Every error or warning that a cell's tags do not announce, and every announced one that did not come. Which cell is
 * unresolved depends on the sliders, so a notebook announces that warning once, in its prose.
 */
export function faultsIn({ cells, drags, explainsUnresolved }) {
  const unexplained = (warnings) =>
    warnings
      .flatMap((text) => text.split(/^(?=tidelab warning:)/m))
      .filter((text) => !(explainsUnresolved && /The result is unresolved/.test(text)));
  return [...cells, ...drags].flatMap(({ code, tags, errors, warnings }) =>
    Object.entries({ "raises-exception": errors, "expects-warning": unexplained(warnings) }).flatMap(
      ([tag, found]) =>
        tags.includes(tag) === found.length > 0
          ? []
          : [`${found.join("") || `Tagged ${tag} in vain`}\nin: ${code}`],
    ),
  );
}
