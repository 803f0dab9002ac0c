// What the page does for the worker: it draws images, and reads and writes the files of JupyterLite's file browser.

import type { Contents } from "@jupyterlab/services";
import { svgToPng } from "../../src/base/platform/browser/pictures.js";
import { DRIVE, type Services } from "./protocol.js";

function inside(path: string): string {
  if (path.startsWith(`${DRIVE}/`)) return path.slice(DRIVE.length + 1);
  throw new Error("JupyterLite has only the folders of its file browser");
}

async function base64Of(bytes: Uint8Array): Promise<string> {
  const reader = new FileReader();
  await new Promise((resolve) => {
    reader.onloadend = resolve;
    reader.readAsDataURL(new Blob([bytes as BlobPart]));
  });
  return String(reader.result).split(",")[1] ?? "";
}

export function pageServices(contents: Contents.IManager): Services {
  const find = (path: string): Promise<Contents.IModel | undefined> =>
    contents.get(path, { content: false }).catch(() => undefined);

  async function makeFolder(path: string): Promise<void> {
    if (!path) return;
    const found = await find(path);
    if (found?.type === "directory") return;
    if (found) throw new Error(`${path} is a file`);
    const parent = path.split("/").slice(0, -1).join("/");
    await makeFolder(parent);
    await contents.rename((await contents.newUntitled({ path: parent, type: "directory" })).path, path);
  }

  return {
    svgToPng,
    async read(path) {
      const found = await find(inside(path));
      if (found?.type === "directory") throw new Error("it is a folder");
      if (!found) return undefined;
      // In the format that it has, since JupyterLite's own conversion to base64 spoils all but Latin-1.
      const { content, format } = await contents.get(found.path, { content: true });
      if (format === "base64") return Uint8Array.from(atob(content), (letter) => letter.charCodeAt(0));
      return new TextEncoder().encode(format === "json" ? JSON.stringify(content) : content);
    },
    async write(path, bytes) {
      const name = inside(path);
      await makeFolder(name.split("/").slice(0, -1).join("/"));
      await contents.save(name, { type: "file", format: "base64", content: await base64Of(bytes) });
    },
  };
}
