import { execFile } from "node:child_process";
import { hostname } from "node:os";
import { promisify } from "node:util";
import type { Processes } from "../contract.js";
import { builtPath } from "./built.js";
import { systemFile } from "./disk.js";

export const processes: Processes = {
  environment: process.env,
  own: () => ({ pid: process.pid, host: hostname(), uptimeSeconds: process.uptime() }),
  ownCommand: () => [process.execPath, builtPath("cli/main.js")],

  isAlive(pid) {
    try {
      process.kill(pid, 0);
    } catch (error) {
      return (error as NodeJS.ErrnoException).code === "EPERM";
    }
    // A killed process that nobody has waited for still answers.
    return !/\) Z /.test(systemFile(`/proc/${pid}/stat`));
  },

  async run(program, args, options) {
    return (await promisify(execFile)(program, args, { ...options, maxBuffer: 2 ** 28 })).stdout;
  },
};
