// What differs between sites and between users' shells, each against a real controller.

import { appendFileSync, existsSync, readFileSync, utimesSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as delay } from "node:timers/promises";
import { expect, test, vi } from "vitest";
import { Survey } from "../../dist/index.js";
import { readRecord } from "../../dist/files/storage/run-folder.js";
import { scratch } from "../support/tools.js";
import { digestsOf } from "../simulate/surveys/folders.js";
import { startSlurm, waitFor } from "../simulate/surveys/slurm-cluster.js";

const RUN = {
  model: { kind: "hernquist", mass: 4.5e7, scaleRadius: 0.9, truncationRadius: 17 },
  particles: 200,
  until: 0.01,
};
const surveyOf = (runs, more) =>
  new Survey({ ...RUN, folder: scratch(), seed: Array.from({ length: runs }, (_, i) => i), ...more });
const states = async (survey) => (await survey.status()).array("state");
const sizes = (submissions) => submissions.map(({ runs }) => runs.length);
const setVariables = (variables) =>
  Object.entries(variables).forEach(([name, value]) => vi.stubEnv(name, value));

/** A cluster that this process's own commands go to. Nothing starts in its partition "held". */
async function useSlurm(context, extra = "") {
  const { env, slurm } = await startSlurm(context, `PartitionName=held Nodes=node State=DOWN\n${extra}`);
  for (const name of Object.keys(process.env)) if (!(name in env)) vi.stubEnv(name, undefined);
  setVariables(env);
  const queue = (format) => slurm("squeue", "--noheader", "--array", `--format=${format}`).split("\n");
  /** Puts a site's own script in front of one of Slurm's commands, which it may call as "$real". */
  const wrap = (command, body) => {
    const bin = scratch();
    const script = `#!/bin/bash\nreal=$(PATH='${env.PATH}' command -v ${command})\n${body}\n`;
    writeFileSync(join(bin, command), script, { mode: 0o755 });
    vi.stubEnv("PATH", `${bin}:${process.env.PATH}`);
  };
  return { env, slurm, queue, wrap, drain: () => waitFor("the queue to empty", () => queue("%i")[0] === "") };
}

test("the shell's variables neither beat what is asked nor hide what is queued", async (context) => {
  const { slurm, queue, wrap } = await useSlurm(context);
  setVariables({
    SBATCH_PARTITION: "usual",
    SBATCH_ACCOUNT: "other",
    SBATCH_TIMELIMIT: "1",
    SBATCH_MEM_PER_CPU: "7",
    SBATCH_ARRAY_INX: "5-9",
    SBATCH_OUTPUT: "elsewhere.log",
    SBATCH_ERROR: "elsewhere.log",
    SBATCH_WAIT: "1",
  });
  const survey = surveyOf(2, { slurm: { partition: "held", account: "file", time: 20 } });
  const [{ job }] = await survey.submit({ account: "mine", memory: "300M" });
  expect(queue("%i %P %a %l %m")).toEqual([0, 1].map((task) => `${job}_${task} held mine 20:00 300M`));
  expect(slurm("scontrol", "show", "job", job)).not.toContain("elsewhere.log");

  const hiding = { STATES: "RUNNING", PARTITION: "usual", ACCOUNT: "other", NAMES: "x", USERS: "nobody" };
  for (const [name, value] of Object.entries({ ...hiding, FORMAT: "%u", FORMAT2: "username" }))
    vi.stubEnv(`SQUEUE_${name}`, value);
  expect(await states(survey)).toEqual(["queued", "queued"]);
  expect(await survey.submit()).toEqual([]);

  // What is left open is still the shell's to choose. Slurm adds the cluster's name only where it has a database.
  wrap("sbatch", 'echo "2 days until maintenance"; echo "$("$real" "$@");scratch"');
  const second = surveyOf(1);
  const [{ job: named }] = await second.submit({ partition: "held" });
  expect(queue("%i %a %l")).toContain(`${named}_0 other 1:00`);
  expect(await states(second)).toEqual(["queued"]);
  expect(await second.submit()).toEqual([]);
});

test("arrays are cut to the site's limit, and keep to parallel together", async (context) => {
  const { env, slurm, queue, wrap } = await useSlurm(context, "MaxArraySize=100");
  const survey = surveyOf(250, { slurm: { partition: "held" } });
  expect(sizes(await survey.submit({ dryRun: true }))).toEqual([100, 100, 50]);
  const submissions = await survey.submit({ parallel: 4 });
  expect(submissions.flatMap(({ runs }) => runs)).toEqual(survey.runs.array("run"));
  expect([...new Set(queue("%F %E"))].sort()).toEqual(
    submissions.map(({ job }, i) =>
      expect.stringMatching(i ? `^${job} afterany:${submissions[i - 1].job}_\\*` : `^${job} .null.`),
    ),
  );
  expect(await states(survey)).toEqual(Array(250).fill("queued"));
  slurm("scancel", `${submissions[1].job}_7`);
  expect((await survey.submit())[0].runs).toEqual([survey.runs.get("run", 107)]);

  appendFileSync(env.SLURM_CONF, "SchedulerParameters=max_array_tasks=30\n");
  slurm("scontrol", "reconfigure");
  const held = { slurm: { partition: "held" } };
  expect(sizes(await surveyOf(50, held).submit())).toEqual([30, 20]);
  wrap("scontrol", "exit 1");
  expect(sizes(await surveyOf(50, held).submit())).toEqual([25, 25]);

  wrap(
    "sbatch",
    '[ -e once ] && { echo "QOSMaxSubmitJobPerUserLimit" >&2; exit 1; }; "$real" "$@" && touch once',
  );
  const limited = surveyOf(50, held);
  await expect(limited.submit()).rejects.toThrow(/PerUserLimit.*first 25 of the 50 runs were submitted/);
  expect(await states(limited)).toEqual([...Array(25).fill("queued"), ...Array(25).fill("new")]);
});

test("a site without arrays gets a plain job for each run", async (context) => {
  const { slurm, drain } = await useSlurm(context, "MaxArraySize=0");
  const survey = surveyOf(2);
  expect(sizes(await survey.submit({ partition: "held" }))).toEqual([1, 1]);
  expect(await states(survey)).toEqual(["queued", "queued"]);
  slurm("scontrol", "update", "PartitionName=held", "State=UP");
  await drain();
  expect(await states(survey)).toEqual(["done", "done"]);
});

test("a requeued task is not submitted again, and goes on to the same bits", async (context) => {
  // The task stays in the state COMPLETING for as long as the epilog waits.
  const bin = scratch(),
    epilog = join(bin, "epilog");
  writeFileSync(
    epilog,
    `#!/bin/bash\nfor _ in {1..300}; do [ -e ${bin}/go ] && break; /bin/sleep 0.1; done\n`,
    {
      mode: 0o755,
    },
  );
  const { slurm, queue, drain } = await useSlurm(context, `Epilog=${epilog}`);
  const long = { particles: 2000, until: 3, snapshotEvery: 0.25, timeStep: 0.002 };
  const survey = surveyOf(1, long),
    folder = survey.runs.get("folder", 0),
    lock = join(folder, "writer.lock");
  const [{ job }] = await survey.submit();
  await waitFor("a checkpoint", () => readRecord(folder)?.times.length >= 2);
  slurm("scontrol", "requeuehold", `${job}_0`);
  await waitFor("the task to stop", () => !existsSync(lock));
  expect(queue("%T")).toEqual(["COMPLETING"]);
  expect(await survey.submit()).toEqual([]);
  writeFileSync(join(bin, "go"), "");
  await waitFor("the task to be queued", () => queue("%T")[0] !== "COMPLETING");
  expect(await states(survey)).toEqual(["queued"]);
  expect(await survey.submit()).toEqual([]);
  expect(readRecord(folder).times.at(-1)).toBeLessThan(3);

  // slurmd refuses to start a job in the second in which it killed it. Slurm's own delay guards that, and is lifted below.
  await delay(1100);
  // Had its node died, the task would have left a lock, which lapses 30 s after its last heartbeat.
  writeFileSync(lock, JSON.stringify({ pid: 1, host: "another-node" }));
  utimesSync(lock, new Date(), new Date(Date.now() - 24_000));
  slurm("scontrol", "release", `${job}_0`);
  slurm("scontrol", "update", `JobId=${job}_0`, "StartTime=now");
  await drain();
  expect(await states(survey)).toEqual(["done"]);
  expect(
    readFileSync(join(survey.folder, "slurm", `${job}_0.log`), "utf8").match(/Run 1 of 1/g),
  ).toHaveLength(2);
  expect(digestsOf(survey.folder)).toEqual(digestsOf((await surveyOf(1, long).run({ threads: 1 })).folder));
});
