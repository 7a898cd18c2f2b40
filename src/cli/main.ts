import { readFileSync } from "node:fs";
import { Command, CommanderError } from "commander";
import { packageFile } from "../adapters/package-files.js";
import { showValue } from "../model/input-error.js";
import { printable } from "../report/terminal.js";
import { complain, warn } from "./complain.js";
import { type Console, EXIT } from "./console.js";
import { COMMANDS } from "./usage/index.js";
import type { Invocation } from "./usage.js";

const EXIT_HELP = `
Exit status:
  0  every claim held        2  bad usage or input
  1  a violation was found   3  no verdict
  130  interrupted`;

function examples(...lines: string[]): string {
  return `\nExamples:\n${lines.map((line) => `  fejer ${line}`).join("\n")}`;
}

/** Of a flag that takes one value the last counts. For a solver, that silently leaves one unchecked. */
function warnOfSecondSolver(io: Console, command: Command): void {
  for (const option of command.options) {
    const { long = "", parseArg } = option;
    if (!["--solver", "--solver-cmd"].includes(long) || parseArg !== undefined) continue;
    option.argParser((value, earlier?: string) => {
      if (earlier !== undefined)
        warn(io, `${long} ${showValue(value)} replaces ${showValue(earlier)}. To run several, use fejer compare.`);
      return value;
    });
  }
}

/** Runs the command line, and returns its exit status. `runApart` takes the commands that may take long. */
export async function main(
  argv: readonly string[],
  io: Console,
  runApart?: (invocation: Invocation) => Promise<number>,
): Promise<number> {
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
  for (const usage of COMMANDS) {
    const command = program.command(usage.name).description(usage.description);
    usage.declare(command);
    if (usage.name !== "compare") warnOfSecondSolver(io, command);
    if (usage.examples !== undefined) command.addHelpText("after", examples(...usage.examples));
    command.action(async () => {
      const [operands, flags] = [command.args, command.opts()];
      const reports = typeof usage.reports === "function" ? usage.reports(flags) : usage.reports;
      status =
        (usage.reports || usage.streams) && runApart
          ? await runApart({ name: usage.name, operands, flags, reports })
          : await (await usage.load()).default(io, operands, flags);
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
