// Files that come as a web page gets them: from a server, or from an <input type="file">.

import { once } from "node:events";
import { readFileSync } from "node:fs";
import { createServer } from "node:http";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import * as t from "../../src/index.js";
import { smallSatellite } from "../support/physics.js";
import { scratch } from "../support/tools.js";

/** The address of a server that gives this one answer to every request. */
async function answering(type, text) {
  const server = createServer((_, response) => response.writeHead(200, { "content-type": type }).end(text));
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => void server.close().closeAllConnections());
  return `http://127.0.0.1:${server.address().port}`;
}

test.for(["<!doctype html><html></html>", '<meta charset="utf-8"><script src="main.js"></script>'])(
  "a server's front page, %s, is not taken for the missing file",
  async (page) => {
    const base = await answering("text/html; charset=utf-8", page);
    await expect(t.readTable(`${base}/a.csv`)).rejects.toThrow(/a\.csv: the server answers with a web page/);
    await expect(t.readSnapshot(`${base}/a.hdf5`)).rejects.toThrow(/answers with a web page/);
    await expect(t.Satellite.open(`${base}/run`)).rejects.toThrow(`There is no run in ${base}/run`);
  },
);

test("a table that its server only labels as HTML is read", async () => {
  const table = await t.readTable(await answering("text/html", "<v>,radius\n1,2\n"));
  expect(table.array("radius")[0]).toBe(2);
});

test("a damaged run is named by its whole address", async () => {
  const base = await answering("text/plain", "nonsense");
  await expect(t.Satellite.open(`${base}/run`)).rejects.toThrow(`${base}/run/run.json is damaged`);
});

test("the files of an input are a list of snapshots", async () => {
  const path = join(scratch(), "start.arrow");
  const satellite = smallSatellite({ particles: 200 });
  await t.writeSnapshot(satellite, path);
  const files = { 0: new File([readFileSync(path)], "start.arrow"), length: 1 };
  expect((await t.readSnapshot(files)).particles.numRows()).toBe(200);
  expect((await t.importSatellite(files, { madeFrom: satellite })).particles).toBe(200);
  for (const empty of [{ length: 0 }, [], null])
    await expect(t.readSnapshot(empty)).rejects.toThrow(/must be a path, a URL or a File/);
});

test("an error says that it was given a File or a Promise", async () => {
  await expect(t.Satellite.open(new File([], "run.json"))).rejects.toThrow(/but got a File\.$/);
  await expect(t.readTable(Promise.resolve("a.csv"))).rejects.toThrow(/but got a Promise\.$/);
});
