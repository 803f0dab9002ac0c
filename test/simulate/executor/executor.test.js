import { readdirSync } from "node:fs";
import { join } from "node:path";
import { setImmediate as nextTurn } from "node:timers/promises";
import { afterEach, beforeEach, describe, expect, onTestFinished, test, vi } from "vitest";
import { platform } from "../../../src/base/platform/node/index.js";
import { observeJobs } from "../../../src/base/progress.js";
import { warn } from "../../../src/base/warnings.js";
import { collectWarnings, Survey, UnphysicalError } from "../../../src/index.js";
import { execute } from "../../../src/simulate/executor/executor.js";
import { scratch } from "../../support/tools.js";
import { digestsOf } from "../surveys/folders.js";

const SMALL = { particles: 1000 },
  LARGE = { particles: 2e6 };
const executorWith = (more) => ({ signal: new AbortController().signal, onProgress() {}, ...more });

beforeEach(() => {
  vi.spyOn(platform.threads, "cores").mockReturnValue(4);
  vi.spyOn(platform, "memoryLimit").mockReturnValue(64e9);
});
afterEach(() => vi.restoreAllMocks());

/** The threads that each task is given, the most tasks at once, and the most threads. */
async function scheduled(sizes, threads) {
  const given = [],
    running = new Set(),
    most = { tasks: 0, threads: 0 };
  async function run(own) {
    given.push(own.threads);
    running.add(own);
    most.tasks = Math.max(most.tasks, running.size);
    most.threads = Math.max(
      most.threads,
      [...running].reduce((total, one) => total + one.threads, 0),
    );
    await nextTurn();
    running.delete(own);
  }
  const tasks = sizes.map((size) => ({ ...size, run }));
  expect(await execute(tasks, executorWith({ threads }))).toEqual([]);
  return [given, most.tasks, most.threads];
}

test.for([
  ["small runs go one to a core", Array(8).fill(SMALL), undefined, [Array(8).fill(1), 4, 4]],
  ["threads caps the total", Array(4).fill(SMALL), 2, [[1, 1, 1, 1], 2, 2]],
  ["more threads than cores are not used", Array(4).fill(SMALL), 16, [[1, 1, 1, 1], 4, 4]],
  ["a run alone has all the threads", [SMALL], undefined, [[4], 1, 4]],
  ["runs that fill no round share them", Array(6).fill(SMALL), undefined, [[2, 2, 1, 1, 1, 1], 4, 4]],
  ["a large run waits for them all", [SMALL, LARGE, SMALL, SMALL], undefined, [[1, 4, 1, 1], 2, 4]],
  // Each holds 19 GB of the 45 that can be spared.
  ["memory limits them", Array(4).fill({ particles: 1e5, snapshots: 8000 }), undefined, [[2, 2, 2, 2], 2, 4]],
])("%s", async ([, sizes, threads, expected]) => {
  expect(await scheduled(sizes, threads)).toEqual(expected);
});

test("failures hold up nothing, and come back as they are, in the order of the tasks", async () => {
  const [slow, quick] = [new UnphysicalError("slow"), new TypeError("quick")];
  const runs = [
    () => nextTurn().then(() => Promise.reject(slow)),
    () => Promise.reject(quick),
    () => nextTurn().then(() => warn("longStep", "heard")),
    () => nextTurn(),
  ];
  const tasks = runs.map((run) => ({ ...SMALL, run })),
    onProgress = vi.fn();
  const { result, warnings } = await collectWarnings(() =>
    execute(tasks, executorWith({ threads: 2, onProgress })),
  );
  expect(result.map(({ task }) => tasks.indexOf(task))).toEqual([0, 1]);
  expect(result[0].error).toBe(slow);
  expect(warnings).toEqual([{ code: "longStep", message: "heard" }]);
  expect(onProgress).toHaveBeenLastCalledWith({ fraction: 0.5, detail: "2 of 4 runs done" });
});

test("a task that has tasks of its own keeps to its threads, and no job waits for another", async () => {
  const given = [];
  const inner = { ...SMALL, run: ({ threads }) => nextTurn().then(() => given.push(threads)) };
  const outer = { ...SMALL, run: (own) => execute([{ ...inner }, { ...inner, ...LARGE }], own) };
  await Promise.all([1, 2].map(() => execute([{ ...outer }, { ...outer }], executorWith({ threads: 2 }))));
  expect(given).toEqual(Array(8).fill(1));
});

describe("a survey of small runs", () => {
  const surveyOf = () =>
    new Survey({
      folder: join(scratch(), "runs"),
      model: { kind: "plummer", mass: 2e7, scaleRadius: 1 },
      seed: [1, 2, 3, 4],
      particles: 200,
      until: 0.1,
      snapshotEvery: 0.025,
    });

  test("is one job, whose interrupt ends every run and frees its folder; it goes on to the same bits", async () => {
    const [survey, jobs] = [surveyOf(), []];
    onTestFinished(observeJobs((job) => (jobs.push(job), { update() {}, finish() {} })));
    const onProgress = ({ time }) => time > 0.05 && jobs[0].abort(new Error("enough"));
    await expect(survey.run({ threads: 2, onProgress })).rejects.toThrow(/^enough$/);
    expect(jobs.map(({ label }) => label)).toEqual(["Evolving 4 runs"]);
    const status = await survey.status();
    const halted = expect.stringMatching(/^(stopped|new)$/);
    expect(status.array("state")).toEqual([halted, halted, "new", "new"]);
    expect(Math.max(...status.array("time"))).toBeGreaterThanOrEqual(0.05);
    expect(readdirSync(survey.folder, { recursive: true }).join()).not.toMatch(/writer\.lock|failure/);

    const last = new Map();
    await survey.run({ threads: 2, onProgress: (progress) => last.set(progress.run, progress) });
    for (const run of survey.runs.array("run"))
      expect(last.get(run)).toMatchObject({ fraction: 1, time: 0.1, detail: "0.10 of 0.1 Gyr" });
    expect(digestsOf(survey.folder)).toEqual(digestsOf((await surveyOf().run({ threads: 1 })).folder));
  });
});
