import {
  collect,
  toNumber,
  withCaseFlags,
  withConjectureFlags,
  withLoadFlag,
  withOutFlags,
  withReportFlags,
  withSolverFlags,
} from "../options.js";
import type { Usage } from "../usage.js";

export default {
  name: "explore",
  description: "search for the case that presses a claim hardest",
  declare(command) {
    command
      .option("--claim <id>", "the claim")
      .option("--drop <hypothesis>", "lift this hypothesis; `fejer claims` lists them", collect)
      .option(
        "--threshold <parameter>",
        "find where it starts to fail: stepsize, modulus, or a parameter of the solver",
      )
      .option("--norm <number>", "with --threshold: hold ‖A‖ at this", toNumber)
      .option("--cases <n>", "the budget in cases (default: 20000, or 20 seconds)", toNumber)
      .option("--seconds <n>", "the budget in time", toNumber);
    withOutFlags(withReportFlags(withCaseFlags(withSolverFlags(withLoadFlag(withConjectureFlags(command))))));
  },
  examples: [
    'explore --conjecture "V(k+1) <= V(k)"',
    "explore --claim lemma-4.2",
    "explore --claim lemma-3.1-i --drop quasi-convexity",
    "explore --claim lemma-3.1-ii --threshold stepsize --norm 3",
    "explore --load conjecture.ts",
  ],
  reports: true,
  load: () => import("../commands/explore.js"),
} satisfies Usage;
