import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { Survey } from "../../dist/index.js";
import { readRecord } from "../../dist/files/storage/run-folder.js";
import { scratch, tidelab } from "../support/tools.js";
import { digestsOf } from "../simulate/surveys/folders.js";
import { startSlurm, waitFor } from "../simulate/surveys/slurm-cluster.js";

const SURVEY = `
model: { kind: hernquist, mass: [4.5e7, 9e7], scaleRadius: 0.9, truncationRadius: 17 }
host: johnston95
position: [35.814, 0, 137.389]
velocity: [-94.875, -77.81, 2.901]
particles: 2000
seed: [1, 2]
until: 3
snapshotEvery: 0.25
timeStep: 0.004
slurm: { partition: usual, time: 5 }
`;

test("a real Slurm runs a survey; a task that is cancelled midway is finished by the next submission, bit for bit", async (context) => {
  const { env, slurm } = await startSlurm(context);
  const top = scratch();
  const folder = join(top, `it's "my" $(touch owned) \`touch owned\` survey; 100%`);
  mkdirSync(folder);
  const file = join(folder, "two $HOME masses.yaml");
  writeFileSync(file, SURVEY);
  const survey = await Survey.open(file);
  const command = async (...args) => {
    const { status, stdout, stderr } = await tidelab(args, { env, cwd: top });
    expect(status, stderr).toBe(0);
    return stdout;
  };
  const submit = () =>
    command("survey", file, "--slurm", "--partition", "dwarfs", "--time", "20:00", "--cpus", "2");
  const drain = () => waitFor("the queue to empty", () => slurm("squeue", "--noheader") === "");

  const refused = await tidelab(["survey", file, "--slurm", "--partition", "absent"], { env });
  expect(refused).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/sbatch failed.*[Ii]nvalid partition/s),
  });

  // The partition is held, so that the queue can be looked at in peace.
  slurm("scontrol", "update", "PartitionName=dwarfs", "State=DOWN");
  const [, job] = /Submitted 4 of 4 runs as Slurm job (\d+)/.exec(await submit());
  expect(slurm("squeue", "--noheader", "--array", "--format=%P %l %C").split("\n")).toEqual(
    Array(4).fill("dwarfs 20:00 2"),
  );
  expect(await submit()).toMatch(/Nothing to submit.*4 queued/s);
  slurm("scontrol", "update", "PartitionName=dwarfs", "State=UP");

  const victim = survey.runs.get("folder", 1);
  await waitFor("a checkpoint", () => readRecord(victim)?.times.length >= 3);
  slurm("scancel", `${job}_1`);
  await drain();
  const reached = readRecord(victim).times.at(-1);
  expect(reached).toBeLessThan(3);
  expect(await command("status", file)).toMatch(
    new RegExp(`stopped +${reached} of 3 +Slurm task ${job}_1 has ended.*3 done, 1 stopped`, "s"),
  );

  const [, second] = /Submitted 1 of 4 runs as Slurm job (\d+)/.exec(await submit());
  await drain();
  expect(await command("status", survey.folder)).toMatch(/4 done/);
  const log = readFileSync(join(survey.folder, "slurm", `${second}_0.log`), "utf8");
  expect(
    Math.min(...[...log.matchAll(/([\d.]+) of 3 Gyr/g)].map(([, time]) => Number(time))),
  ).toBeGreaterThanOrEqual(reached);

  await command("survey", file, "--folder", "local", "--threads", "1");
  const local = digestsOf(join(top, "local"));
  expect(Object.keys(local)).toHaveLength(4 * (13 + 4));
  expect(digestsOf(survey.folder)).toEqual(local);
  expect(readdirSync(top, { recursive: true }).filter((path) => path.endsWith("owned"))).toEqual([]);
  expect(existsSync(join(survey.folder, "slurm", `${job}_0.log`))).toBe(true);
});
