import { copyData } from "../model/instance.js";
import type { Runner } from "../solver/solver.js";
import { type ClaimReport, type Counts, REPORT_FORMAT, type Report, type Verdict } from "./report.js";
import { emptyTotals, type Totals } from "./totals.js";

export const INTERRUPTED = "the run was interrupted";

/** Whether a claim came from `--conjecture`. Its id is then only its place among that run's conjectures. */
export function isConjecture({ id, formula }: { id: string; formula?: unknown }): boolean {
  return formula !== undefined && /^conjecture(-\d+)?$/.test(id);
}

function verdictOf({ held, violated, inconclusive }: Counts): Verdict {
  return violated > 0 ? "violated" : held > 0 ? "holds" : inconclusive > 0 ? "inconclusive" : "skipped";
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
  claims: readonly (Pick<ClaimReport, "id" | "statement" | "expectedFailure"> & {
    formula?: string | { text: string };
  })[],
  totals: Totals,
): Report {
  const { command, seed, notes = [], ...rest } = heading;
  const faults = totals.claims.flatMap(({ fault }, i) =>
    fault ? [`The claim ${claims[i].id} has a mistake: ${fault}`] : [],
  );
  return {
    format: REPORT_FORMAT,
    command,
    seed,
    cases: totals.cases,
    verdict: "inconclusive",
    claims: claims.map(({ id, statement, formula, expectedFailure }, i) => {
      const { first, mostSevere, fault, ...counts } = totals.claims[i];
      return {
        id,
        statement,
        formula: typeof formula === "object" ? formula.text : formula,
        verdict: verdictOf(counts),
        ...counts,
        counterexample: first,
        mostSevere,
        expectedFailure,
      };
    }),
    endings: totals.endings,
    classes: totals.classes,
    lost: totals.lost,
    saved: [],
    notes: [...notes, ...faults],
    figure: totals.figure,
    ...rest,
  };
}

function whyNoVerdict({ partial, reason, lost, claims, plan, solver, endings }: Report): string | undefined {
  if (reason !== undefined) return reason;
  if (partial) return "the run was cut short";
  if (plan?.diagnosis !== undefined) return plan.diagnosis;
  if (lost.length > 0) return `${lost.length} of the cases could not be judged`;
  // A solver that never moves breaks no inequality, and must still not pass. But one that takes every step of
  // Algorithm 3.1 cannot be asked to arrive where that does not.
  const excused = solver.promises === "algorithm-3.1" && endings.gaveUp === 0 && endings.reachedByBuiltIn === 0;
  if (plan?.generated && !solver.builtIn && !excused && endings.infeasibleStarts > 0 && endings.reached === 0) {
    return `the solver never became feasible, from any of ${endings.infeasibleStarts} infeasible starts`;
  }
  if (
    plan !== undefined &&
    solver.promises === "feasible" &&
    endings.feasible === 0 &&
    endings.budget + endings.gaveUp > 0
  ) {
    return 'the solver never said "feasible", and at this level there is nothing else to check';
  }
  const decided = claims.filter(({ held, violated }) => held + violated > 0);
  // Each conjecture is a question of its own, which no other claim answers.
  const open = claims.find((claim) => isConjecture(claim) && !decided.includes(claim));
  if (decided.some(({ id }) => plan?.decisive.includes(id) ?? true)) return open && `no case decided ${open.id}`;
  const idle = decided.filter(({ id }) => id !== "solver-protocol").map(({ id }) => id);
  return idle.length === 0
    ? "no selected claim was decided"
    : `no claim that looks at the run was decided, only ${idle.join(", ")}`;
}

export function conclude(report: Report): Report {
  const failed = report.claims.some(
    ({ verdict, expectedFailure }) => verdict === "violated" && expectedFailure === undefined,
  );
  const reason = whyNoVerdict(report);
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
