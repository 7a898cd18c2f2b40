import { once } from "node:events";
import { instances } from "../../../generators/instances.js";
import { LIMITS } from "../../model/limits.js";
import { requireInteger } from "../../model/validate.js";
import { valueAt } from "../../numeric/sampling.js";
import { Catalogue } from "../../plan/catalogue.js";
import { chooseSeed } from "../../plan/plan.js";
import { type Console, EXIT } from "../console.js";
import { type SelectionFlags, selectionFrom } from "../flags.js";

export default async function run(
  io: Console,
  _: string[],
  flags: SelectionFlags & { count?: number },
): Promise<number> {
  const options = selectionFrom(flags);
  const seed = chooseSeed(options.seed);
  const count = requireInteger(flags.count ?? 1, 0, LIMITS.cases, ["count"]);
  const catalogue = await Catalogue.load(options);
  const arbitrary = instances({ ...options, families: catalogue.families(options.families) });
  if (options.seed === undefined && io.stderr.isTTY) io.stderr.write(`fejer: seed ${seed}\n`);
  let read = true;
  io.stdout.once("gone", () => {
    read = false;
  });
  for (let index = 0; index < count && read; index++) {
    if (!io.stdout.write(`${JSON.stringify(valueAt(arbitrary, seed, index))}\n`)) await once(io.stdout, "drain");
  }
  return EXIT.holds;
}
