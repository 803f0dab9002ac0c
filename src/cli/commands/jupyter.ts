import { type Command, Option } from "commander";
import { dataFolder, install, type Place, uninstall, whatIsMissing } from "../../kernel/install.js";
import { runLab } from "../../kernel/lab.js";

function withPlace(command: Command): Command {
  return command
    .option("--user", "for this user, in every Jupyter (the default)")
    .option("--sys-prefix", "in the Python environment of the jupyter on the PATH")
    .option("--prefix <folder>", "in the Python environment at this folder");
}

export function register(program: Command): void {
  withPlace(program.command("install"))
    .description("register the kernel and its chart extension with your own Jupyter")
    .action((place: Place) => {
      const data = dataFolder(place);
      const [kernel, extension] = install(data);
      console.log(`The kernel is in ${kernel}\nThe extension is in ${extension}`);
      for (const sentence of whatIsMissing(data)) console.error(`tidelab: ${sentence}`);
    });

  withPlace(program.command("uninstall"))
    .description("undo tidelab install")
    .action((place: Place) => {
      const data = dataFolder(place);
      const removed = uninstall(data).map((folder) => `Removed ${folder}`);
      console.log(removed.join("\n") || `tidelab is not installed in ${data}`);
    });

  program
    .command("lab")
    .description("copy the course into a folder, set up a private JupyterLab there, and open the tour")
    .option("--folder <folder>", "where the notebooks and JupyterLab go", ".")
    .addOption(new Option("--steps-done <count>").argParser(Number).hideHelp())
    .argument("[jupyter options...]", "passed on to JupyterLab, such as --no-browser or --port=8890")
    .allowUnknownOption()
    .action(
      async (jupyterArguments: string[], { folder, stepsDone }: { folder: string; stepsDone?: number }) => {
        process.exitCode = await runLab(folder, jupyterArguments, stepsDone);
      },
    );
}
