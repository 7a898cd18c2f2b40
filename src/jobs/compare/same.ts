import agree from "../../../properties/solver-conduct/agree.js";
import type { Plan } from "../../plan/plan.js";
import type { PreparedInstance } from "../../plan/prepare-instance.js";
import { allNames, commandLine, flag, pathArgument, selectionFlags } from "../../plan/repeat.js";
import type { Counterexample, Report } from "../../results/report.js";
import { emptyTotals } from "../../results/totals.js";
import { conclude } from "../../verdict/conclude.js";
import { runCheck } from "../check.js";
import { readReplayed, runReplay } from "../replay.js";
import { type CompareOptions, FREE_CONTROLS } from "./options.js";
import type { Entrant, SolverGroup } from "./solver-group.js";

/** None if a solver is an object, which no command can name. */
function solverFlags(solvers: readonly Entrant[]): string[] | undefined {
  const flags = solvers.map((solver) => {
    if (solver === "built-in") return flag("solver", solver);
    if ("solve" in solver) return undefined;
    return "module" in solver ? flag("solver", solver.module) : flag("solver-cmd", solver.command);
  });
  return flags.every((words) => words !== undefined) ? flags.flat() : undefined;
}

/** The failure, with the command that runs its file or generates its case again. */
function repeatable(found: Counterexample, seed: number, options: CompareOptions): Counterexample {
  const { instances = [], timeout, plainRounding, load } = options;
  const [solvers, selection] = [solverFlags(options.solvers), selectionFlags(options)];
  const drawing = selection && allNames(instances) ? [...instances.map(pathArgument), ...selection] : undefined;
  const which = found.file
    ? flag("replay", found.file)
    : drawing && [...drawing, ...flag("seed", seed), ...flag("case", found.index)];
  return {
    ...found,
    command:
      solvers && which && commandLine(["compare", "--same", ...solvers, ...which], { timeout, plainRounding, load }),
  };
}

/** Checks that the solvers take the same steps. */
export async function runSame(
  plan: Plan,
  group: SolverGroup,
  prepared: readonly PreparedInstance[],
  options: CompareOptions,
): Promise<Report> {
  const { controls = [] } = plan.caseOptions;
  const free = group.info.controls.filter((kind) => FREE_CONTROLS.includes(kind) && !controls.includes(kind));
  const notes =
    free.length > 0 && options.replay === undefined
      ? [`Skipped controls, under which two solvers may rightly differ: ${free.join(", ")}. --control asks for one.`]
      : [];
  // Whether the solvers ever become feasible is no part of the question, so their endings must not decide it.
  const restated = (report: Report): Report =>
    conclude({
      ...report,
      endings: emptyTotals(0).endings,
      figure: undefined,
      reason: report.partial ? report.reason : undefined,
      notes: [...notes, ...report.notes.filter((note) => !note.startsWith("Skipped controls"))],
      claims: report.claims.map((claim) => ({
        ...claim,
        counterexample: claim.counterexample && repeatable(claim.counterexample, report.seed, options),
        mostSevere: claim.mostSevere && repeatable(claim.mostSevere, report.seed, options),
      })),
    });
  const own = {
    ...options,
    claims: [agree],
    workers: 1,
    onPartial: (report: () => Report, urgent?: boolean) => options.onPartial?.(() => restated(report()), urgent),
  };
  const runner = group.joint(plan.parameters);
  if (options.replay === undefined) return restated(await runCheck(plan, runner, prepared, own));
  return restated(await runReplay(plan.catalogue, runner, readReplayed([options.replay], plan.catalogue, own), own));
}
