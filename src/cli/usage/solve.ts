import { toNumber, withControlFlags, withJsonFlag } from "../options.js";
import type { Usage } from "../usage.js";

export default {
  name: "solve",
  description: "run Algorithm 3.1 on an instance",
  declare(command) {
    command.argument("<instance>", "the instance file");
    withControlFlags(
      command,
      "most-violated (default), cyclic, parallel, intermittent, blocks, shuffled, alternating or stochastic",
    )
      .option("--window <s>", "s of the intermittent control", toNumber)
      .option("--block-size <n>", "the size of a block, for the blocks control", toNumber)
      .option("--iterations <n>", "the most steps (default: 100000)", toNumber)
      .option("--tolerance <number>", "stop at this violation (default: 1e-6)", toNumber)
      .option("--seed <n>", "for the stochastic and shuffled controls (default: 0)", toNumber)
      .option("--trace <file>", "save every iterate, as CSV or .jsonl");
    withJsonFlag(command);
  },
  examples: ["solve problem.json", "solve problem.json --control parallel --stepsize 0.02 --trace x.csv"],
  streams: true,
  load: () => import("../commands/solve.js"),
} satisfies Usage;
