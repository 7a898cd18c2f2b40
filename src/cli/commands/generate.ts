import { once } from "node:events";
import { instances } from "../../../generators/instances.js";
import { resolveOptions } from "../../model/option.js";
import { valueAt } from "../../numeric/sampling.js";
import type { SelectionOptions } from "../../options/shared.js";
import { Catalogue } from "../../plan/catalogue.js";
import { chooseSeed } from "../../plan/plan.js";
import { EXIT, type Output } from "../console.js";
import { count as countOption } from "../options.js";

export default async function run(
  io: Output,
  _: string[],
  options: SelectionOptions & { count?: number },
): Promise<number> {
  const seed = chooseSeed(options);
  const { count } = resolveOptions({ count: countOption }, options);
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
