// Runs a program that imports tidelab in a real browser. The page posts its result back, so no driver is needed.

import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdirSync, readFileSync, statSync, symlinkSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { extname, join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { build as esbuild } from "esbuild";
import { build as vite } from "vite";
import { findOnPath } from "../../dist/kernel/python.js";
import { CHROMIUM } from "./lab.js";

const ROOT = fileURLToPath(new URL("../..", import.meta.url));
const TYPES = {
  ".html": "text/html",
  ".js": "text/javascript",
  ".css": "text/css",
  ".svg": "image/svg+xml",
  ".wasm": "application/wasm",
};
const ISOLATION = {
  "Cross-Origin-Opener-Policy": "same-origin",
  "Cross-Origin-Embedder-Policy": "require-corp",
};

export const BROWSERS = {
  Chromium: {
    program: CHROMIUM,
    flags: (profile) => [
      "--headless",
      "--no-sandbox",
      "--disable-background-networking",
      `--user-data-dir=${profile}`,
    ],
  },
  Firefox: {
    program: process.env.FIREFOX ?? ["firefox-esr", "firefox"].map(findOnPath).find(Boolean),
    flags: (profile) => ["--headless", "--no-remote", "--profile", profile],
  },
};

/** Firefox calls no server of its own. */
const QUIET_FIREFOX = [
  ["network.dns.disabled", true],
  ["network.captive-portal-service.enabled", false],
  ["network.connectivity-service.enabled", false],
  ["datareporting.policy.dataSubmissionEnabled", false],
];

/** Makes `folder` a project with tidelab installed. Its page calls `main` of `program`, with the arguments in its address. */
export function writeProject(folder, program) {
  mkdirSync(join(folder, "node_modules"), { recursive: true });
  symlinkSync(ROOT, join(folder, "node_modules/tidelab"), "junction");
  writeFileSync(join(folder, "program.mjs"), program);
  writeFileSync(
    join(folder, "entry.js"),
    `import { main } from "./program.mjs";
    const { report, options } = JSON.parse(decodeURIComponent(location.hash.slice(1)));
    main(options)
      .then((result) => ({ result }), (error) => ({ error: error + "\\n" + error.stack }))
      .then((answer) => fetch(report, { method: "POST", mode: "no-cors", body: JSON.stringify(answer) }));`,
  );
}

/** Each gives the page's path in the project, and is given no configuration but where its files are. */
export const BUNDLERS = {
  async esbuild(folder) {
    const { warnings } = await esbuild({
      entryPoints: [join(folder, "entry.js")],
      bundle: true,
      outfile: join(folder, "bundle.js"),
    });
    if (warnings.length > 0) throw new Error(warnings[0].text);
    writeFileSync(join(folder, "esbuild.html"), '<meta charset="utf-8"><script src="bundle.js"></script>');
    return "esbuild.html";
  },
  async Vite(folder) {
    writeFileSync(
      join(folder, "index.html"),
      '<meta charset="utf-8"><script type="module" src="entry.js"></script>',
    );
    await vite({ root: folder, base: "./", configFile: false, logLevel: "error" });
    return "dist/index.html";
  },
};

/** A plain file server on loopback. `onPost` hears the text that is posted to it. */
export async function serveFolder(folder, { headers = {}, onPost } = {}) {
  const server = createServer(async (request, response) => {
    const path = join(folder, decodeURIComponent(new URL(request.url, "http://host").pathname));
    if (request.method === "POST") {
      onPost(Buffer.concat(await request.toArray()).toString());
      response.end();
    } else if (path.startsWith(folder) && existsSync(path) && statSync(path).isFile())
      response
        .writeHead(200, { ...headers, "Content-Type": TYPES[extname(path)] ?? "" })
        .end(readFileSync(path));
    else response.writeHead(404).end();
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  return {
    address: `http://127.0.0.1:${server.address().port}/`,
    close: () => server.close().closeAllConnections(),
  };
}

/** `from` is "a disk", "a plain server" or "an isolating server". Gives what `main` returns. */
export async function runPage({ folder, page, browser, from, options = {} }) {
  let onPost;
  const answer = new Promise((resolve) => (onPost = resolve));
  const server = await serveFolder(folder, {
    headers: from === "an isolating server" ? ISOLATION : {},
    onPost,
  });
  const profile = join(folder, `profile-${crypto.randomUUID()}`);
  mkdirSync(profile);
  writeFileSync(
    join(profile, "user.js"),
    QUIET_FIREFOX.map((pair) => `user_pref(${JSON.stringify(pair).slice(1, -1)});\n`).join(""),
  );
  const base = from === "a disk" ? pathToFileURL(join(folder, page)).href : server.address + page;
  const address = `${base}#${encodeURIComponent(JSON.stringify({ report: server.address, options }))}`;
  const { program, flags } = BROWSERS[browser];
  const child = spawn(program, [...flags(profile), address], { stdio: "ignore", detached: true });
  const ended = once(child, "exit");
  try {
    const died = ended.then(() => JSON.stringify({ error: `${browser} ended by itself.` }));
    const { result, error } = JSON.parse(await Promise.race([answer, died]));
    if (error) throw new Error(error);
    return result;
  } finally {
    if (child.exitCode === null) process.kill(-child.pid, "SIGKILL");
    await ended;
    server.close();
  }
}
