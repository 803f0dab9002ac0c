// The subcommands and flags of the `tidelab` command, read from its help, so that its code may be anywhere.

import { execFile } from "node:child_process";
import { promisify } from "node:util";

/** An entry of the help, with its wrapped lines joined. */
const entriesOf = (help) => help.replace(/\n {3,}/g, "  ").match(/(?<=^ {2})\S.*/gm) ?? [];
/** The words in brackets only explain. */
const unnamed = (usage) => usage.replace(/(?<=[<[])[^>\]]*?(?=(\.\.\.)?[>\]])/g, "_");

function flagsOf(command, help) {
  return entriesOf(help)
    .filter((entry) => entry.startsWith("-"))
    .flatMap((entry) => {
      const [, flags, value = ""] = /^(-[\w-]+(?:, -[\w-]+)*)( [<[]\S+)?/.exec(entry);
      const choices = /choices:((?:\s+"[^"]*",?)+)/.exec(entry)?.[1].match(/"[^"]*"/g) ?? [];
      const forms = [unnamed(value), ...choices.map((choice) => ` ${choice}`)];
      return flags.split(", ").flatMap((flag) => forms.map((form) => `${command} ${flag}${form}`));
    });
}

/** A line for each subcommand with its arguments, for each flag, and for each of a flag's choices. */
export async function commandLineOf(script) {
  const helpOf = async (...words) =>
    (await promisify(execFile)(process.execPath, [script, ...words, "--help"])).stdout;
  const top = await helpOf();
  const usages = entriesOf(top)
    .filter((entry) => !/^(-|help )/.test(entry))
    .map((entry) => unnamed(entry.split("  ")[0].replace(" [options]", "")));
  const commands = await Promise.all(
    usages.map(async (usage) => {
      const [name] = usage.split(" ");
      return [`tidelab ${usage}`, ...flagsOf(`tidelab ${name}`, await helpOf(name))];
    }),
  );
  return [...flagsOf("tidelab", top), ...commands.flat()];
}
