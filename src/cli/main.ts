import { readFileSync } from "node:fs";
import { Command, CommanderError } from "commander";
import { packageFile } from "../adapters/package-files.js";
import { printable } from "../report/terminal.js";
import { LONG_COMMANDS, QUICK_COMMANDS } from "./commands.js";
import { complain, warn } from "./complain.js";
import { type Console, EXIT } from "./console.js";
import { addFlags } from "./flags.js";
import type { Host } from "./perform.js";

const EXIT_HELP = `
Exit status:
  0  every claim held        2  bad usage or input
  1  a violation was found   3  no verdict
  130  interrupted`;

function examples(...lines: string[]): string {
  return `\nExamples:\n${lines.map((line) => `  fejer ${line}`).join("\n")}`;
}

/** Runs the command line, and returns its exit status. `host` is where the commands that may take long do their work. */
export async function main(argv: readonly string[], io: Console, host: Host): Promise<number> {
  let status: number = EXIT.holds;
  const program = new Command("fejer")
    .description("Property-based checks of solvers and convergence claims for split quasi-convex feasibility problems.")
    .version(JSON.parse(readFileSync(packageFile("package.json"), "utf8")).version)
    .exitOverride()
    .configureOutput({
      writeOut: (text) => io.stdout.write(text),
      writeErr: (text) => io.stderr.write(printable(text)),
    })
    .showHelpAfterError("(add --help for usage)")
    .addHelpText(
      "after",
      `${examples("check", "init python", "explore --claim lemma-3.1-ii --drop stepsize", "help check")}\n${EXIT_HELP}`,
    );
  for (const [name, usage] of Object.entries({ ...LONG_COMMANDS, ...QUICK_COMMANDS })) {
    const command = program.command(name).description(usage.description);
    for (const [syntax, help] of Object.entries(usage.operands ?? {})) command.argument(syntax, help);
    const options = addFlags(command, usage.options, (message) => warn(io, message));
    if (usage.examples !== undefined) command.addHelpText("after", examples(...usage.examples));
    command.action(async () => {
      const operands = command.args;
      status =
        name in QUICK_COMMANDS
          ? await (await QUICK_COMMANDS[name].load()).default(io, operands, options)
          : await (await import("./supervise.js")).supervise(io, { name, operands, options }, host);
    });
  }
  try {
    await program.parseAsync(argv, { from: "user" });
    return status;
  } catch (error) {
    if (error instanceof CommanderError) return error.exitCode === 0 ? EXIT.holds : EXIT.badInput;
    return complain(io, error);
  }
}
