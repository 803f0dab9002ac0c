import { expect, test } from "vitest";
import { cpuQuota } from "../../src/base/platform/node/cores.js";

test.each([
  ["no control groups", {}, Infinity],
  ["version 2 without a limit", { "/sys/fs/cgroup/cpu.max": "max 100000\n" }, Infinity],
  ["version 2", { "/sys/fs/cgroup/cpu.max": "100000 100000\n" }, 1],
  [
    "a limit on an ancestor",
    { "/proc/self/cgroup": "0::/a/b\n", "/sys/fs/cgroup/a/cpu.max": "250000 100000" },
    2.5,
  ],
  [
    "version 1",
    { "/sys/fs/cgroup/cpu/cpu.cfs_quota_us": "50000\n", "/sys/fs/cgroup/cpu/cpu.cfs_period_us": "100000\n" },
    0.5,
  ],
])("the CPU quota with %s", (_, files, quota) => {
  expect(cpuQuota((path) => files[path] ?? "")).toBe(quota);
});
