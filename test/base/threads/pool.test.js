import { AsyncLocalStorage } from "node:async_hooks";
import { afterEach, beforeEach, expect, test, vi } from "vitest";
import { platform } from "../../../src/base/platform/node/index.js";
import { borrowWorker, retireIdleWorkers } from "../../../src/base/threads/pool.js";
import { Team } from "../../../src/base/threads/team.js";
import { shareBodies } from "../../../src/physics/gravity/shared-bodies.js";

const SCRIPT = "physics/gravity/worker.js";
const SETTINGS = { totalMass: 1, softening: 0.1, accuracy: 0.003 };
const COUNT = 3000;

let start;
beforeEach(async () => {
  await retireIdleWorkers();
  start = vi.spyOn(platform.threads, "start");
});
afterEach(async () => {
  await retireIdleWorkers();
  vi.restoreAllMocks();
});

async function forces(threads, options) {
  const team = new Team(SCRIPT, shareBodies, { count: COUNT, threads });
  team.write([1, 2, 3, 0].map((k) => Array.from({ length: COUNT }, (_, i) => Math.cos(k * i) / COUNT)));
  await team.order(SETTINGS, options);
  return team.read().finally(() => team.close());
}

test("teams reuse workers in any rank, never share one, and get the same bits", async () => {
  const first = await forces(2);
  const later = [...(await Promise.all([forces(1), forces(1)])), await forces(2)];
  expect(start).toHaveBeenCalledTimes(2);
  later.push(...(await Promise.all([forces(2), forces(1)])));
  expect(start).toHaveBeenCalledTimes(3);
  for (const field of later) expect(field).toEqual(first);
});

test("a worker that works alone, as in a page without shared memory, is reused too", async () => {
  const shared = await forces(1);
  vi.spyOn(platform.threads, "canShareMemory", "get").mockReturnValue(false);
  expect([await forces(2), await forces(2)]).toEqual([shared, shared]);
  expect(start).toHaveBeenCalledTimes(1);
});

test("the workers of an aborted team are not lent again", async () => {
  await expect(forces(1, { signal: AbortSignal.abort(new Error("enough")) })).rejects.toThrow("enough");
  await forces(1);
  expect(start).toHaveBeenCalledTimes(2);
});

test("a worker is retired once it has idled, died or held much memory", async () => {
  const timers = [],
    stop = vi.fn(() => Promise.resolve());
  vi.spyOn(platform.threads, "later").mockImplementation((task) => (timers.push(task), () => {}));
  start.mockImplementation(() => ({ send() {}, listen() {}, keepAlive() {}, stop }));
  const use = (bytes) => borrowWorker(SCRIPT, () => {}).giveBack(bytes);
  await use(2e8);
  expect(stop).toHaveBeenCalledTimes(0);
  await use(2e8);
  expect(stop).toHaveBeenCalledTimes(1);
  await use(0);
  timers.at(-1)();
  expect(stop).toHaveBeenCalledTimes(2);
  await use(0);
  start.mock.lastCall[1]("exit code 1");
  await use(0);
  expect(start).toHaveBeenCalledTimes(4);
});

test("a warm worker is heard in the scope of the call that borrowed it", async () => {
  const scope = new AsyncLocalStorage();
  const heardIn = () =>
    new Promise((resolve) => {
      const worker = borrowWorker(SCRIPT, () => {});
      worker.listen(() => resolve(worker.giveBack().then(() => scope.getStore())));
      worker.send({ workAlone: { count: 1, threads: 1 } });
    });
  expect([await scope.run("first", heardIn), await scope.run("second", heardIn)]).toEqual([
    "first",
    "second",
  ]);
  expect(start).toHaveBeenCalledTimes(1);
});
