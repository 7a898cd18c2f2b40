import { Problem } from "../geometry/problem.js";
import { type AuditOptions, runAudit } from "../jobs/audit/audit.js";
import { InputError } from "../model/input-error.js";
import { Catalogue } from "../plan/catalogue.js";
import { compile, type InstanceSource, prepareAll } from "../plan/instances.js";
import type { Report } from "../results/report.js";

/** Checks iterates that any program saved: a trace file, or the iterates themselves from x_1 on. */
export async function audit(
  instance: InstanceSource,
  trace: string | readonly ArrayLike<number>[],
  options: AuditOptions,
): Promise<Report> {
  const catalogue = await Catalogue.load(options);
  const [stated, ...others] = await compile(instance);
  if (others.length > 0) throw new InputError(`${instance}: expected one instance, got ${others.length + 1}`);
  const [prepared] = prepareAll(instance, [stated]);
  const problem = new Problem(prepared.instance, prepared.instance.start, stated);
  return runAudit(catalogue, prepared, problem, trace, options);
}
