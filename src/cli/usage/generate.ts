import { toNumber, withInstanceFlags, withLoadFlag } from "../options.js";
import type { Usage } from "../usage.js";

export default {
  name: "generate",
  description: "print random instances, as JSON lines",
  declare(command) {
    command.option("--count <n>", "how many (default: 1)", toNumber);
    withInstanceFlags(withLoadFlag(command).option("--json", "changes nothing: the output is JSON already"));
  },
  examples: ["generate --count 100 --accepts linear --seed 1"],
  load: () => import("../commands/generate.js"),
} satisfies Usage;
