import { withLoadFlag, withReportFlags, withSolverFlags } from "../options.js";
import type { Usage } from "../usage.js";

export default {
  name: "replay",
  description: "run saved counterexamples again",
  declare(command) {
    command.argument("<file...>", "counterexample files, or folders of them");
    command.option("--trace <file>", "write every iterate of the run, as CSV or .jsonl, for audit to read");
    command.option("--svg <file>", "write the counterexample's picture");
    withReportFlags(withSolverFlags(withLoadFlag(command)));
  },
  examples: [
    'replay .fejer --solver-cmd "python3 solver.py"',
    "replay found.json --trace iterates.csv --svg figure.svg",
  ],
  reports: true,
  load: () => import("../commands/replay.js"),
} satisfies Usage;
