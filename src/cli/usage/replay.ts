import { withLoadFlag, withReportFlags, withSolverFlags } from "../options.js";
import type { Usage } from "../usage.js";

export default {
  name: "replay",
  description: "run saved counterexamples again",
  declare(command) {
    command.argument("<file...>", "counterexample files, or folders of them");
    withReportFlags(withSolverFlags(withLoadFlag(command)));
  },
  examples: ['replay .fejer --solver-cmd "python3 solver.py"'],
  reports: true,
  load: () => import("../commands/replay.js"),
} satisfies Usage;
