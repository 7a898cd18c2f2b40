import {
  collect,
  toNumber,
  withConjectureFlags,
  withControlFlags,
  withLoadFlag,
  withReportFlags,
  withRoundingFlag,
} from "../options.js";
import type { Usage } from "../usage.js";

export default {
  name: "audit",
  description: "check iterates that any program saved",
  declare(command) {
    command
      .argument("<instance>", "the instance file")
      .argument("<trace>", "the iterates, as text, .npy, .npz, .mat or .mtx; - is standard input")
      .requiredOption("--promises <level>", "feasible, fejer or algorithm-3.1");
    withConjectureFlags(
      withLoadFlag(withControlFlags(withRoundingFlag(command), "most-violated, cyclic, parallel or stochastic")),
    )
      .option("--tolerance <number>", "for the last iterate, at the level feasible (default: 1e-6)", toNumber)
      .option("--precision <kind>", "of the program's arithmetic: double or single (default: told from the numbers)")
      .option("--claim <id>", "check this claim only (repeatable)", collect)
      .optionsGroup("The trace file, where it is ambiguous:")
      .option("--variable <name>", "the array to read, if it holds several")
      .option("--layout <kind>", "one iterate in each of its: rows or columns")
      .option("--delimiter <text>", "what separates the fields")
      .option("--decimal <mark>", "the decimal mark: . or ,")
      .option("--columns <list>", "the fields that hold x, such as 2-4 or x,y")
      .option("--header", "its first row is a header")
      .option("--no-header", "its first row is data")
      .option("--digits <n>", "the significant digits that it was saved with", toNumber);
    withReportFlags(command);
  },
  examples: [
    "audit problem.json trace.csv --promises fejer",
    "audit problem.json trace.csv --promises algorithm-3.1 \\\n    --control cyclic --stepsize 0.1",
  ],
  reports: true,
  load: () => import("../commands/audit.js"),
} satisfies Usage;
