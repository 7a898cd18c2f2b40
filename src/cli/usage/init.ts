import type { Usage } from "../usage.js";

export default {
  name: "init",
  description: "write a working solver adapter to start from",
  declare(command) {
    command
      .argument("<language>", "typescript, python, octave or r")
      .argument("[dir]", "where to write it (default: here)")
      .option("--force", "overwrite files that are there");
  },
  examples: ["init python"],
  load: () => import("../commands/init.js"),
} satisfies Usage;
