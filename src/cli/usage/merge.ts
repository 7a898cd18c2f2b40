import { withReportFlags } from "../options.js";
import type { Usage } from "../usage.js";

export default {
  name: "merge",
  description: "join the reports of shards",
  declare(command) {
    withReportFlags(command.argument("<report...>", "what `check --shard I/N --json` printed"));
  },
  examples: ["merge shard-*.json --html report.html"],
  reports: true,
  load: () => import("../commands/merge.js"),
} satisfies Usage;
