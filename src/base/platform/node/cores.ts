import { availableParallelism } from "node:os";
import { posix } from "node:path";
import { systemFile } from "./disk.js";

/** The CPUs that Linux control groups allow this process: the tightest quota on it or an ancestor. */
export function cpuQuota(read: (path: string) => string = systemFile): number {
  const version1 = ["quota", "period"].map((name) => read(`/sys/fs/cgroup/cpu/cpu.cfs_${name}_us`)).join(" ");
  const limits = [version1];
  for (
    let group = /^0::(\/.*)$/m.exec(read("/proc/self/cgroup"))?.[1] ?? "/";
    ;
    group = posix.dirname(group)
  ) {
    limits.push(read(posix.join("/sys/fs/cgroup", group, "cpu.max")));
    if (group === "/") break;
  }
  const quotas = limits
    .map((limit) => limit.trim().split(/\s+/).map(Number))
    .map(([quota, period]) => quota / period);
  return Math.min(...quotas.filter((quota) => quota > 0));
}

export const cores = (): number => Math.max(1, Math.min(availableParallelism(), Math.round(cpuQuota())));
