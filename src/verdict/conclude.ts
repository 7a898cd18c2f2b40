import { copyData } from "../model/instance.js";
import { doubtNotes, isSuspicious, noVerdictOn } from "../report/reasons.js";
import { type ClaimReport, REPORT_FORMAT, type Report, type Verdict } from "../results/report.js";
import { type ClaimTotals, emptyTotals, type Totals } from "../results/totals.js";
import type { Runner } from "../solver/solver.js";

export const INTERRUPTED = "the run was interrupted";

/** Whether a claim came from `--conjecture`. Its id is then only its place among that run's conjectures. */
export function isConjecture({ id, formula }: { id: string; formula?: unknown }): boolean {
  return formula !== undefined && /^conjecture(-\d+)?$/.test(id);
}

/**
 * Whether some cases keep a claim from holding, although others passed. Each file of a replay is a question of its own.
 * And on the user's own problem, a step that missed its inequality is not outweighed by runs in which none did.
 */
function isLeftOpen(
  counts: Pick<ClaimReport, "inconclusive" | "inconclusiveBecause">,
  { command, plan }: Heading,
): boolean {
  if (command === "replay") return counts.inconclusive > 0;
  return command !== "explore" && !plan?.generated && isSuspicious(counts);
}

function verdictOf(counts: ClaimTotals, heading: Heading): Verdict {
  if (counts.violated > 0) return "violated";
  if (counts.held > 0 && !isLeftOpen(counts, heading)) return "holds";
  return counts.inconclusive > 0 ? "inconclusive" : "skipped";
}

export function solverOf({ info, builtIn }: Pick<Runner, "info" | "builtIn">): Report["solver"] {
  return { ...info, builtIn };
}

export interface Heading extends Partial<Report> {
  command: Report["command"];
  seed: number;
  solver: Report["solver"];
}

/** A report on totals, whose verdict `conclude` has yet to give. Each claim's first failure stands as its smallest. */
export function draftReport(
  heading: Heading,
  claims: readonly (Pick<ClaimReport, "id" | "statement" | "expectedFailure" | "required"> & {
    formula?: string | { text: string };
  })[],
  totals: Totals,
): Report {
  const { command, seed, notes = [], ...rest } = heading;
  const reports = claims.map(({ id, statement, formula, required, expectedFailure }, i): ClaimReport => {
    const { first, mostSevere, fault, omission, ...counts } = totals.claims[i];
    return {
      id,
      statement,
      formula: typeof formula === "object" ? formula.text : formula,
      verdict: verdictOf(totals.claims[i], heading),
      ...counts,
      required: required || undefined,
      counterexample: first,
      mostSevere,
      expectedFailure,
    };
  });
  const remarks = totals.claims.flatMap(({ fault, omission }, i) => [
    ...(fault ? [`The claim ${claims[i].id} has a mistake: ${fault}`] : []),
    ...(omission ? [`In ${claims[i].id}, ${omission}.`] : []),
  ]);
  return {
    format: REPORT_FORMAT,
    command,
    seed,
    cases: totals.cases,
    verdict: "inconclusive",
    claims: reports,
    endings: totals.endings,
    classes: totals.classes,
    lost: totals.lost,
    saved: [],
    notes: [...notes, ...remarks, ...doubtNotes(reports)],
    figure: totals.figure,
    ...rest,
  };
}

/**
 * A solver that never moves breaks no inequality, and must still not pass a check of everything that it promises. But
 * one that takes every step of Algorithm 3.1 cannot be asked to arrive where that does not.
 */
function neverArrived({ plan, solver, endings }: Report): boolean {
  const excused = solver.promises === "algorithm-3.1" && endings.gaveUp === 0 && endings.reachedByBuiltIn === 0;
  const isOnTrial = plan?.generated === true && !plan.chosen && !solver.builtIn;
  return isOnTrial && !excused && endings.infeasibleStarts > 0 && endings.reached === 0;
}

/** Whether a claim went unchecked because the problem has no known solution. */
export function wantedSolution({ claims }: Report): boolean {
  return claims.some(({ skippedBecause }) => skippedBecause["known-solution"] > 0);
}

function whyNoVerdict(report: Report, decisive: readonly string[] | undefined): string | undefined {
  const { partial, reason, lost, claims, plan, solver, endings, command } = report;
  if (reason !== undefined) return reason;
  if (partial) return "the run was cut short";
  if (plan?.diagnosis !== undefined && (!plan.chosen || wantedSolution(report))) return plan.diagnosis;
  if (lost.length > 0) return `${lost.length} of the cases could not be judged`;
  if (neverArrived(report))
    return `the solver never became feasible, from any of ${endings.infeasibleStarts} infeasible starts`;

  const isDecided = ({ verdict }: ClaimReport): boolean => verdict === "holds" || verdict === "violated";
  // Each conjecture, and each claim that was asked for by name, is a question that no other claim answers.
  const isAsked = (claim: ClaimReport): boolean => claim.required === true || isConjecture(claim);
  const open = claims.find((claim) => !isDecided(claim) && (isAsked(claim) || isLeftOpen(claim, report)));
  if (open !== undefined) return noVerdictOn(open);
  const deciding = claims.filter(({ id }) => decisive?.includes(id) ?? true);
  if (deciding.some(isDecided)) return undefined;
  const neverSaid = endings.feasible === 0 && endings.budget + endings.gaveUp > 0;
  if (plan !== undefined && !plan.chosen && solver.promises === "feasible" && neverSaid)
    return 'the solver never said "feasible", and at this level there is nothing else to check';
  const idle = claims.filter((claim) => isDecided(claim) && claim.id !== "solver-protocol").map(({ id }) => id);
  if (command === "audit" && plan === undefined) return "no claim about the trace was decided";
  return idle.length === 0
    ? "no selected claim was decided"
    : `no claim that looks at the run was decided, only ${idle.join(", ")}`;
}

/** Gives a report its verdict. At least one of the `decisive` claims must be decided; by default those of its plan. */
export function conclude(report: Report, decisive: readonly string[] | undefined = report.plan?.decisive): Report {
  const failed = report.claims.some(
    ({ verdict, expectedFailure }) => verdict === "violated" && expectedFailure === undefined,
  );
  const reason = whyNoVerdict(report, decisive);
  const verdict = failed ? "violated" : reason === undefined ? "holds" : "inconclusive";
  return copyData({ ...report, verdict, reason: failed && !report.partial ? undefined : reason });
}

const UNKNOWN_SOLVER: Report["solver"] = {
  name: "unknown",
  promises: "feasible",
  accepts: "any",
  controls: [],
  precision: "double",
  builtIn: false,
};

/** The report of a run that ended before it knew its solver. */
export function emptyReport(heading: Omit<Heading, "solver"> & { reason: string }): Report {
  return conclude(draftReport({ solver: UNKNOWN_SOLVER, ...heading }, [], emptyTotals(0)));
}
