import { readFileSync } from "node:fs";
import { Command, CommanderError } from "commander";
import { packageFile } from "../adapters/package-files.js";
import { InputError } from "../model/input-error.js";
import { printable } from "../report/terminal.js";
import { type Console, EXIT } from "./console.js";
import {
  collect,
  toExpectation,
  toNumber,
  toShard,
  withCaseFlags,
  withControlFlags,
  withInstanceFlags,
  withJsonFlag,
  withLoadFlag,
  withOutFlags,
  withReportFlags,
  withSolverFlags,
} from "./options.js";

/** A command's work. It is loaded only when it runs, so that `--help` stays quick. */
// biome-ignore lint/suspicious/noExplicitAny: commander hands over untyped flags, and each action declares its own
type Action = (io: Console, operands: string[], flags: any) => Promise<number> | number;

const EXIT_HELP = `
Exit status:
  0  every claim held        2  bad usage or input
  1  a violation was found   3  no verdict`;

function examples(...lines: string[]): string {
  return `\nExamples:\n${lines.map((line) => `  fejer ${line}`).join("\n")}`;
}

function defineCommands(
  program: Command,
  act: (load: () => Promise<{ default: Action }>) => (this: Command) => Promise<void>,
): void {
  const check = withLoadFlag(
    program
      .command("check")
      .description("check the claims on generated cases, or on the given instances")
      .argument("[instance...]", "instance files")
      .option("--claim <id>", "check this claim only (repeatable)", collect)
      .option("--cases <n>", "how many (default: 12000, or 200 with a solver or instances)", toNumber)
      .option("--case <index>", "run this one case of the seed", toNumber)
      .option("--workers <n>", "threads, or solver processes (default: all cores, or 1 process)", toNumber)
      .option("--shard <i/n>", "run part I of N, for `fejer merge`", toShard)
      .option("--no-shrink", "report failures as they were found")
      .option("--expect-failure <id=reason>", "let this claim fail (repeatable)", toExpectation),
  );
  withOutFlags(withReportFlags(withCaseFlags(withSolverFlags(check))))
    .addHelpText(
      "after",
      examples(
        "check",
        "check --claim lemma-3.1 --seed 7 --html report.html",
        'check --solver-cmd "python3 solver.py"',
        "check problem.json",
      ),
    )
    .action(act(() => import("./commands/check.js")));

  const audit = program
    .command("audit")
    .description("check iterates that any program saved")
    .argument("<instance>", "the instance file")
    .argument("<trace>", "the iterates, as text; - is standard input")
    .requiredOption("--promises <level>", "feasible, fejer or algorithm-3.1");
  withLoadFlag(withControlFlags(audit, "most-violated, cyclic, parallel or stochastic"))
    .option("--tolerance <number>", "for the last iterate, at the level feasible (default: 1e-6)", toNumber)
    .option("--precision <kind>", "of the program's arithmetic: double or single (default: double)")
    .option("--claim <id>", "check this claim only (repeatable)", collect)
    .optionsGroup("The trace file, where it is ambiguous:")
    .option("--layout <kind>", "one iterate in each of its: rows or columns")
    .option("--delimiter <text>", "what separates the fields")
    .option("--decimal <mark>", "the decimal mark: . or ,")
    .option("--columns <list>", "the fields that hold x, such as 2-4 or x,y")
    .option("--header", "its first row is a header")
    .option("--no-header", "its first row is data")
    .option("--digits <n>", "the significant digits that it was saved with", toNumber);
  withReportFlags(audit)
    .addHelpText(
      "after",
      examples(
        "audit problem.json trace.csv --promises fejer",
        "audit problem.json trace.csv --promises algorithm-3.1 \\\n    --control cyclic --stepsize 0.1",
      ),
    )
    .action(act(() => import("./commands/audit.js")));

  const solve = program
    .command("solve")
    .description("run Algorithm 3.1 on an instance")
    .argument("<instance>", "the instance file");
  withControlFlags(
    solve,
    "most-violated (default), cyclic, parallel, intermittent, blocks, shuffled, alternating or stochastic",
  )
    .option("--window <s>", "s of the intermittent control", toNumber)
    .option("--block-size <n>", "the size of a block, for the blocks control", toNumber)
    .option("--iterations <n>", "the most steps (default: 100000)", toNumber)
    .option("--tolerance <number>", "stop at this violation (default: 1e-6)", toNumber)
    .option("--seed <n>", "for the stochastic and shuffled controls (default: 0)", toNumber)
    .option("--trace <file>", "save every iterate, as CSV or .jsonl");
  withJsonFlag(solve)
    .addHelpText(
      "after",
      examples("solve problem.json", "solve problem.json --control parallel --stepsize 0.02 --trace x.csv"),
    )
    .action(act(() => import("./commands/solve.js")));

  const generate = program
    .command("generate")
    .description("print random instances, as JSON lines")
    .option("--count <n>", "how many (default: 1)", toNumber);
  withInstanceFlags(withLoadFlag(generate).option("--json", "changes nothing: the output is JSON already"))
    .addHelpText("after", examples("generate --count 100 --accepts linear --seed 1"))
    .action(act(() => import("./commands/generate.js")));

  const explore = program
    .command("explore")
    .description("search for the case that presses a claim hardest")
    .option("--claim <id>", "the claim")
    .option("--drop <hypothesis>", "lift this hypothesis; `fejer claims` lists them", collect)
    .option("--threshold <parameter>", "find where it starts to fail: stepsize or modulus")
    .option("--norm <number>", "with --threshold: hold ‖A‖ at this", toNumber)
    .option("--cases <n>", "the budget in cases (default: 20000, or 20 seconds)", toNumber)
    .option("--seconds <n>", "the budget in time", toNumber);
  withOutFlags(withReportFlags(withCaseFlags(withSolverFlags(withLoadFlag(explore)))))
    .addHelpText(
      "after",
      examples(
        "explore --claim lemma-4.2",
        "explore --claim lemma-3.1-i --drop quasi-convexity",
        "explore --claim lemma-3.1-ii --threshold stepsize --norm 3",
        "explore --load conjecture.ts",
      ),
    )
    .action(act(() => import("./commands/explore.js")));

  const replay = program
    .command("replay")
    .description("run saved counterexamples again")
    .argument("<file...>", "counterexample files, or folders of them");
  withReportFlags(withSolverFlags(withLoadFlag(replay)))
    .addHelpText("after", examples('replay .fejer --solver-cmd "python3 solver.py"'))
    .action(act(() => import("./commands/replay.js")));

  withJsonFlag(program.command("errata").description("run the witnesses against the paper's printed forms")).action(
    act(() => import("./commands/errata.js")),
  );
  withJsonFlag(withLoadFlag(program.command("claims").description("list the claims and their hypotheses"))).action(
    act(() => import("./commands/claims.js")),
  );

  withReportFlags(
    program
      .command("merge")
      .description("join the reports of shards")
      .argument("<report...>", "what `check --shard I/N --json` printed"),
  )
    .addHelpText("after", examples("merge shard-*.json --html report.html"))
    .action(act(() => import("./commands/merge.js")));

  program
    .command("init")
    .description("write a working solver adapter to start from")
    .argument("<language>", "typescript, python or octave")
    .argument("[dir]", "where to write it (default: here)")
    .option("--force", "overwrite files that are there")
    .addHelpText("after", examples("init python"))
    .action(act(() => import("./commands/init.js")));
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
  defineCommands(
    program,
    (load) =>
      async function (this: Command) {
        status = await (await load()).default(io, this.args, this.opts());
      },
  );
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
