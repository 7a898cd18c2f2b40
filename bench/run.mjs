/** Runs a benchmark written in TypeScript: `node bench/run.mjs NAME [ARGUMENT…]`. */
import { createJiti } from "jiti";

const [name] = process.argv.splice(2, 1);
await createJiti(import.meta.url).import(`./${name}.ts`);
