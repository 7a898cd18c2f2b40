import { hostModule } from "./module-host.js";

await hostModule(process.argv[2], process.stdin, (text) => process.stdout.write(text));
// The module may have left timers running.
process.stdout.write("", () => process.exit(0));
