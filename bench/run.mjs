/** Runs a benchmark written in TypeScript: `node bench/run.mjs NAME [ARGUMENT…]`. */
import { createJiti } from "jiti";

const [name] = process.argv.splice(2, 1);
// jiti's interop would put a proxy on every call between modules.
await createJiti(import.meta.url, { interopDefault: false }).import(`./${name}.ts`);
