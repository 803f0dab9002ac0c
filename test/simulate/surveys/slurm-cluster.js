// A Slurm cluster of one node, run from a scratch folder and reachable from this machine alone.

import { execFileSync } from "node:child_process";
import { lookup } from "node:dns/promises";
import { chmodSync, existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { createServer } from "node:net";
import { hostname, userInfo } from "node:os";
import { join } from "node:path";
import { setTimeout } from "node:timers/promises";
import { expect, onTestFinished } from "vitest";
import { need, run, scratch } from "../../support/tools.js";

const PATH = `${process.env.PATH}:/usr/sbin`;

/** Slurm's commands are not run to find out: without a configuration they search the network for one. */
const isInstalled = (name) => PATH.split(":").some((folder) => existsSync(join(folder, name)));

export async function waitFor(what, isSo) {
  for (const end = Date.now() + 240_000; !(await isSo()); await setTimeout(100)) {
    if (Date.now() > end) throw new Error(`Gave up waiting for ${what}.`);
  }
}

async function freePorts(count) {
  const servers = Array.from({ length: count }, () => createServer());
  await Promise.all(
    servers.map((server) => new Promise((resolve) => server.listen(0, "127.0.0.1", resolve))),
  );
  const ports = servers.map((server) => server.address().port);
  await Promise.all(servers.map((server) => new Promise((resolve) => server.close(resolve))));
  return ports;
}

/** The addresses at which something listens on `port`, in the kernel's reversed hexadecimal. */
const listeners = (port) =>
  ["/proc/net/tcp", "/proc/net/tcp6"]
    .flatMap((table) => (existsSync(table) ? readFileSync(table, "utf8").split("\n") : []))
    .map((line) => line.trim().split(/[\s:]+/))
    .filter((cells) => cells[5] === "0A" && parseInt(cells[2], 16) === port)
    .map((cells) => cells[1]);

const configuration = (folder, address, ports, extra) => `ClusterName=scratch
SlurmctldHost=${hostname().split(".")[0]}(${address})
SlurmctldPort=${ports[0]}
SlurmdPort=${ports[1]}
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
SlurmUser=${userInfo().username}
SlurmdUser=${userInfo().username}
AuthType=auth/munge
AuthInfo=socket=${folder}/munge.socket
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
MailProg=/bin/true
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SchedulerParameters=sched_interval=1,batch_sched_delay=0
SlurmdParameters=config_overrides
ReturnToService=2
StateSaveLocation=${folder}/state
SlurmdSpoolDir=${folder}/spool
SlurmctldPidFile=${folder}/slurmctld.pid
SlurmdPidFile=${folder}/slurmd.pid
SlurmctldLogFile=${folder}/slurmctld.log
SlurmdLogFile=${folder}/slurmd.log
NodeName=node NodeHostname=${hostname().split(".")[0]} NodeAddr=${address} CPUs=4 RealMemory=8000
PartitionName=usual Nodes=node Default=YES State=UP
PartitionName=dwarfs Nodes=node State=UP
${extra}
`;

/**
 * Starts the daemons, with `extra` lines in slurm.conf, and stops them when the test ends. Gives their environment,
 * and a way to run commands in it.
 */
export async function startSlurm(context, extra = "") {
  need(
    context,
    ["mungekey", "munged", "slurmctld", "slurmd", "sbatch"].every(isInstalled),
    "Slurm and munge",
  );
  // The daemons listen at whatever address the host's name stands for.
  const { address } = await lookup(hostname(), 4);
  need(context, address.startsWith("127."), "a host name that stands for a loopback address");

  const folder = scratch(),
    ports = await freePorts(2);
  chmodSync(folder, 0o755);
  for (const name of ["state", "spool"]) mkdirSync(join(folder, name));
  writeFileSync(join(folder, "slurm.conf"), configuration(folder, address, ports, extra));
  const inherited = Object.entries(process.env).filter(([name]) => !/^(SLURM|SBATCH|SQUEUE)_/.test(name));
  const env = { ...Object.fromEntries(inherited), PATH, SLURM_CONF: join(folder, "slurm.conf") };
  const slurm = (command, ...args) =>
    execFileSync(command, args, { env, encoding: "utf8", stdio: "pipe" }).trim();

  const daemons = [];
  let isUp = false;
  onTestFinished(async () => {
    try {
      if (isUp) slurm("scancel", `--user=${userInfo().username}`);
      if (isUp) await waitFor("the jobs to end", () => slurm("squeue", "--noheader") === "");
    } finally {
      for (const daemon of daemons.reverse()) {
        daemon.child.kill();
        await daemon;
      }
    }
  });
  const files = ["socket", "key-file", "pid-file", "seed-file"].map(
    (name) => `--${name}=${folder}/munge.${name}`,
  );
  slurm("mungekey", "--create", `--keyfile=${folder}/munge.key-file`);
  daemons.push(run("munged", ["--foreground", "--force", ...files], { env }));
  await waitFor("munge", () => existsSync(join(folder, "munge.socket")));
  daemons.push(run("slurmctld", ["-D"], { env }), run("slurmd", ["-D", "-N", "node"], { env }));
  await waitFor("the daemons", async () => {
    const dead = daemons.find(({ child }) => child.exitCode !== null);
    if (dead) throw new Error((await dead).stderr);
    return ports.every((port) => listeners(port).length > 0);
  });
  expect(ports.flatMap(listeners)).toEqual(ports.map(() => expect.stringMatching(/^\w{6}7F$/)));
  await waitFor("the node", () => slurm("sinfo", "--noheader", "--format=%T") === "idle");
  isUp = true;
  return { env, slurm };
}
