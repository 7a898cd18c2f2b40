/** Usage: claim-time.mjs ROOT OPTIONS. Prints the CPU seconds of a `check` by the build at ROOT, loading left out. */
import { join } from "node:path";
import { pathToFileURL } from "node:url";

const { check, defineClaim } = await import(pathToFileURL(join(process.argv[2], "dist/src/index.js")).href);
const { claims, ...options } = JSON.parse(process.argv[3]);
const idle = defineClaim({ id: "idle", statement: "Nothing.", hypotheses: [], check() {} });
const began = process.cpuUsage();
await check({ ...options, seed: 1, workers: 1, claims: claims.length > 0 ? claims : [idle] });
const { user, system } = process.cpuUsage(began);
console.log((user + system) / 1e6);
