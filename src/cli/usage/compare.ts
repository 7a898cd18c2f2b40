import { toNumber, withCaseFlags, withLoadFlag, withOutFlags, withReportFlags, withRoundingFlag } from "../options.js";
import type { Usage } from "../usage.js";

export default {
  name: "compare",
  description: "run several solvers on the same cases, or check that they take the same steps",
  declare(command) {
    // Two flags fill one list, so that the solvers keep the order in which they were named.
    const adding = (entrant: (text: string) => unknown) => (text: string) => {
      command.setOptionValue("solvers", [...(command.getOptionValue("solvers") ?? []), entrant(text)]);
    };
    command
      .argument("[instance...]", "instance files")
      .option("--cases <n>", "how many (default: 200)", toNumber)
      .optionsGroup("The solvers, in order:")
      .option(
        "--solver <module>",
        "a TypeScript or JavaScript file, or built-in (repeatable)",
        adding((module) => (module === "built-in" ? module : { module })),
      )
      .option(
        "--solver-cmd <command>",
        "a shell command that speaks protocol 1 (repeatable)",
        adding((text) => ({ command: text })),
      )
      .option("--timeout <seconds>", "the time limit for one case (default: 10)", toNumber)
      .optionsGroup("A differential test:")
      .option("--same", "find the first step at which a solver parts from the first one")
      .option("--case <index>", "run this one case of the seed", toNumber)
      .option("--replay <file>", "run this saved counterexample")
      .option("--no-shrink", "report a failure as it was found");
    withReportFlags(withLoadFlag(withCaseFlags(withOutFlags(withRoundingFlag(command)))));
  },
  examples: [
    'compare --solver built-in --solver-cmd "python3 cq.py" --html race.html',
    'compare --same --solver-cmd "octave cq.m" --solver-cmd "python3 cq.py"',
  ],
  reports: (flags) => flags.same === true,
  streams: true,
  load: () => import("../commands/compare.js"),
} satisfies Usage;
