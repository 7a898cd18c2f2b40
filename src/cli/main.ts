import { readFileSync } from "node:fs";
import { Command, CommanderError } from "commander";
import { packageFile } from "../adapters/package-files.js";
import { InputError } from "../model/input-error.js";
import { printable } from "../report/terminal.js";
import { type Console, EXIT } from "./console.js";
import { COMMANDS } from "./usage/index.js";

const EXIT_HELP = `
Exit status:
  0  every claim held        2  bad usage or input
  1  a violation was found   3  no verdict`;

function examples(...lines: string[]): string {
  return `\nExamples:\n${lines.map((line) => `  fejer ${line}`).join("\n")}`;
}

/** Runs the command line, and returns its exit status. */
export async function main(argv: readonly string[], io: Console): Promise<number> {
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
    if (usage.examples !== undefined) command.addHelpText("after", examples(...usage.examples));
    command.action(async () => {
      status = await (await usage.load()).default(io, command.args, command.opts());
    });
  }
  try {
    await program.parseAsync(argv, { from: "user" });
    return status;
  } catch (error) {
    if (error instanceof CommanderError) return error.exitCode === 0 ? EXIT.holds : EXIT.badInput;
    const expected = error instanceof InputError || (error instanceof Error && error.name === "SilentSolver");
    // Anything else is a fault of ours or of a loaded file. It must not exit with 1, which means a violation.
    io.stderr.write(
      `fejer: ${printable(expected ? (error as Error).message : String((error as Error)?.stack ?? error))}\n`,
    );
    return error instanceof InputError ? EXIT.badInput : EXIT.inconclusive;
  }
}
