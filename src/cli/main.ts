#!/usr/bin/env node
// The `tidelab` command. Each file in commands/ adds its own subcommands.

import { Command } from "commander";
import { readdirSync } from "node:fs";
import { messageIn } from "../base/advice.js";
import { version } from "../base/version.js";
import { AS_FLAGS } from "./flags.js";
import { INTERRUPTED, showJobs } from "./terminal.js";

const program = new Command("tidelab")
  .description("Effective N-body models of galaxies")
  .version(version)
  .showHelpAfterError("(Add --help for usage.)");
const commands = new URL("commands/", import.meta.url);
for (const file of readdirSync(commands)
  .filter((name) => name.endsWith(".js"))
  .sort()) {
  const { register } = (await import(new URL(file, commands).href)) as {
    register: (program: Command) => void;
  };
  register(program);
}

try {
  showJobs();
  await program.parseAsync();
} catch (error) {
  console.error(
    process.env.TIDELAB_DEBUG || !(error instanceof Error) ? error : `tidelab: ${messageIn(AS_FLAGS, error)}`,
  );
  process.exitCode = error === INTERRUPTED ? 130 : 1;
}
