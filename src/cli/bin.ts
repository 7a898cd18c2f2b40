#!/usr/bin/env node
import { main } from "./main.js";

// A reader such as `head` may close the pipe, and that is no error.
process.stdout.on("error", (error: NodeJS.ErrnoException) => {
  if (error.code !== "EPIPE") throw error;
  process.exit(process.exitCode);
});
process.exitCode = await main(process.argv.slice(2), process);
// A loaded module may have left timers running.
process.stdout.write("", () => process.stderr.write("", () => process.exit()));
