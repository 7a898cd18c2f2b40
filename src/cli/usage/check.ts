import {
  collect,
  toExpectation,
  toNumber,
  toShard,
  withCaseFlags,
  withConjectureFlags,
  withLoadFlag,
  withOutFlags,
  withReportFlags,
  withSolverFlags,
} from "../options.js";
import type { Usage } from "../usage.js";

export default {
  name: "check",
  description: "check the claims on generated cases, or on the given instances",
  declare(command) {
    command
      .argument("[instance...]", "instance files")
      .option("--claim <id>", "check this claim only (repeatable)", collect)
      .option("--cases <n>", "how many (default: 12000, or 200 with a solver or instances)", toNumber)
      .option("--case <index>", "run this one case of the seed", toNumber)
      .option("--workers <n>", "threads, or solver processes (default: all cores, or 1 process)", toNumber)
      .option("--shard <i/n>", "run part I of N, for `fejer merge`", toShard)
      .option("--no-shrink", "report failures as they were found")
      .option("--expect-failure <id=reason>", "let this claim fail (repeatable)", toExpectation);
    withOutFlags(withReportFlags(withCaseFlags(withSolverFlags(withLoadFlag(withConjectureFlags(command))))));
  },
  examples: [
    "check",
    "check --claim lemma-3.1 --seed 7 --html report.html",
    'check --solver-cmd "python3 solver.py"',
    "check problem.json",
  ],
  reports: true,
  load: () => import("../commands/check.js"),
} satisfies Usage;
