import { execFileSync } from "node:child_process";
import { chmodSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import loadWabt from "wabt";

const require = createRequire(import.meta.url);
const compiler = join(dirname(require.resolve("typescript/package.json")), require("typescript/package.json").bin.tsc);

// The compiler leaves the output of deleted sources behind, and they would be packed.
rmSync("dist", { recursive: true, force: true });
execFileSync(process.execPath, [compiler], { stdio: "inherit" });

const source = "src/numeric/product.wat";
const kernel = (await loadWabt()).parseWat(source, readFileSync(source, "utf8"), { simd: true });
kernel.validate();
// Beside its loader in both trees, since the tests run the sources.
for (const root of [".", "dist"]) writeFileSync(join(root, "src/numeric/product.wasm"), kernel.toBinary({}).buffer);

// Without this `npx fejer` fails after a rebuild.
chmodSync("dist/src/cli/bin.js", 0o755);
