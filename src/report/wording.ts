import { UTTERLY_VIOLATED } from "../claim/tally.js";
import type { ClaimReport, Counterexample, Report, Threshold } from "../engine/report.js";
import type { Case } from "../model/case.js";
import { digitsToTellApart, showNumber, showVector } from "../numeric/digits.js";

/** The sentences that every kind of report shares, as plain text. */

export function plural(count: number, noun: string): string {
  return `${count.toLocaleString("en-US")} ${noun}${count === 1 ? "" : "s"}`;
}

/** Rounded towards 1 only as far as leaves it on its own side of 1. */
export function showTightness(tightness: number | null): string {
  if (tightness === null) return "-";
  if (tightness >= UTTERLY_VIOLATED) return "inf";
  if (tightness > 1) return tightness < 1.001 ? ">1" : showNumber(tightness, 4);
  return tightness > 0 && tightness < 0.001
    ? tightness.toExponential(0)
    : (Math.floor(1e4 * tightness + 1e-6) / 1e4).toFixed(4);
}

export function verdictWord({ verdict, expectedFailure }: ClaimReport): string {
  return verdict === "violated" && expectedFailure !== undefined ? "expected" : verdict;
}

function thresholdSentence({ parameter, value, fails, normA, settled }: Threshold, claim: string): string {
  const name =
    parameter === "modulus"
      ? "(L / the derived modulus)^(1/β)"
      : normA === undefined
        ? "stepsize × max(1, ‖A‖²)"
        : "stepsize";
  const where = normA === undefined ? "" : ` with ‖A‖ = ${normA}`;
  if (value === null)
    return `No value of the ${parameter} was found at which ${claim} fails${where}. That is not a proof that there is none.`;
  return `${claim} fails at ${name} = ${value}${where}. Nothing ${fails === "above" ? "below" : "above"} that was found to fail${settled ? "" : ", but the budget ended before the search had settled"}.`;
}

/** A reason may begin with a file's name, which keeps its case, or be several sentences already. */
function asSentence(reason: string): string {
  const capitalised = reason.replace(/^[a-z](?=[a-z]* )/, (letter) => letter.toUpperCase());
  return /\.$|\n/.test(reason) ? capitalised : `${capitalised}.`;
}

/** The verdict, in a sentence or two. */
export function verdictSentence(report: Report): string {
  const { verdict, reason, partial, claims, cases, search, command } = report;
  const cutShort = partial ? ` This report is partial: ${reason}.` : "";
  const failed = claims.filter((claim) => verdictWord(claim) === "violated").map(({ id }) => id);
  if (search?.threshold) return thresholdSentence(search.threshold, search.claim) + cutShort;
  if (verdict === "violated") return `${plural(failed.length, "claim")} failed: ${failed.join(", ")}.${cutShort}`;
  if (verdict === "inconclusive") return partial ? `Nothing failed so far.${cutShort}` : asSentence(reason ?? "");
  if (search) return `No counterexample was found in ${plural(cases, "case")}. That is not a proof that there is none.`;
  const held = claims.filter((claim) => claim.verdict === "holds").length;
  const on = command === "audit" ? "the trace" : plural(cases, "case");
  return `${plural(held, "claim")} held on ${on}. A pass is evidence, not proof.`;
}

export function verdictLabel({ verdict, search }: Report): string {
  if (verdict === "holds" && search) return "NOTHING FOUND";
  return { holds: "HOLDS", violated: "VIOLATED", inconclusive: "NO VERDICT" }[verdict];
}

export function headline({ command, solver, seed, cases, shard, search, claims }: Report): string {
  if (claims.length === 0) return `fejer ${command}: nothing was run`;
  const subject = solver.builtIn ? solver.name : `${solver.name} (promises ${solver.promises})`;
  const seeded = command === "check" || command === "explore" ? [`seed ${seed}`] : [];
  const parts = [
    subject,
    ...seeded,
    ...(command === "audit" ? [] : [plural(cases, "case")]),
    ...(shard ? [`shard ${shard.index}/${shard.count}`] : []),
  ];
  return `fejer ${command}: ${[...parts, ...(search?.dropped.length ? [`without ${search.dropped.join(", ")}`] : [])].join(", ")}`;
}

/** How an outside solver's runs ended. */
function endingsSentence({ endings, solver, command }: Report): string | undefined {
  if (solver.builtIn || command !== "check") return undefined;
  const { feasible, budget, gaveUp, misbehaved, infeasibleStarts, reached } = endings;
  if (feasible + budget + gaveUp + misbehaved === 0) return undefined;
  const ends = `The solver said feasible ${plural(feasible, "time")}, ran out of steps ${budget}, gave up ${gaveUp} and misbehaved ${misbehaved}.`;
  return `${ends} It became feasible from ${reached} of ${plural(infeasibleStarts, "infeasible start")}.`;
}

/** The inequality with the values of its sides, and what bears it out. */
export function failureLines({ failure, confirmed, confidence, dropped }: Counterexample): string[] {
  const { inequality, left, right, slack = 0, step, witness, details } = failure;
  const at = step === undefined ? "" : `at step ${step}, `;
  if (left === undefined || right === undefined) return [`${at}this rule is broken: ${inequality}`, ...details];
  const digits = digitsToTellApart(left, right);
  const certainty =
    confidence !== undefined
      ? `statistical, with confidence ${confidence}`
      : confirmed
        ? "confirmed at 50 digits"
        : "not confirmed at 50 digits";
  return [
    `${at}this fails: ${inequality}`,
    `${showNumber(left, digits)} > ${showNumber(right, digits)}${slack > 0 ? `, where rounding explains ${showNumber(slack, 2)}` : ""} (${certainty})`,
    ...(witness ? [`z = ${showVector(witness)}`] : []),
    ...details,
    ...(dropped.length > 0 ? [`with ${dropped.join(" and ")} dropped`] : []),
  ];
}

/** A case, one part a line, in full precision. A part longer than `longest` characters is cut. */
export function caseLines(testCase: Case, longest = Infinity): string[] {
  const { instance, start, control, stepsize, iterations, tolerance, seed, runs, minStepsize, randomWeights, starved } =
    testCase;
  const json = (data: unknown): string => {
    const text = JSON.stringify(data)
      .replaceAll(/"(\w+)":/g, "$1: ")
      .replaceAll(",", ", ");
    return text.length > longest ? `${text.slice(0, longest)}…` : text;
  };
  const constraints = (side: "f" | "g"): string[] => {
    const list = instance[side] ?? [];
    const shown = list.length > 8 && longest < Infinity ? list.slice(0, 8) : list;
    return [
      ...shown.map((constraint, i) => `${side}[${i}] = ${json(constraint)}`),
      ...(shown.length < list.length ? [`… ${list.length - 8} more of ${side}`] : []),
    ];
  };
  const settings = Object.entries({
    control,
    stepsize,
    minStepsize,
    randomWeights,
    starved,
    iterations,
    tolerance,
    runs,
    seed,
  })
    .filter(
      ([name, value]) =>
        value !== undefined && (name !== "seed" || control.kind === "stochastic" || control.kind === "shuffled"),
    )
    .map(([name, value]) => `${name} = ${json(value)}`);
  return [
    `A = ${json(instance.A)}`,
    ...(instance.X && instance.X.kind !== "space" ? [`X = ${json(instance.X)}`] : []),
    ...constraints("f"),
    ...constraints("g"),
    `β = ${instance.beta}, L = ${instance.L}, start = ${json(start)}${instance.solution ? `, solution = ${json(instance.solution)}` : ""}`,
    settings.join(", "),
  ];
}

/** Why a whole claim was skipped; or, for one that ran, how many cases each reason accounts for. */
export function skippedReasons({ skippedBecause, verdict }: ClaimReport): string {
  const reasons = Object.entries(skippedBecause).sort(([, a], [, b]) => b - a);
  const worded = (reason: string): string => (reason.includes(" ") ? reason : `needs ${reason}`);
  if (verdict !== "skipped")
    return reasons.map(([reason, count]) => `${worded(reason)} (${count.toLocaleString("en-US")})`).join("; ");
  // Cases under other controls are skipped by any claim about one control, which does not explain why none was left.
  const telling = reasons.filter(([reason]) => !reason.endsWith("-control"));
  return (telling.length > 0 ? telling : reasons).map(([reason]) => worded(reason)).join("; ");
}

/** What else the reader should know, beside the verdict and the table. */
export function remarks(report: Report): string[] {
  const { claims, saved, lost, notes, command } = report;
  const endings = endingsSentence(report);
  const count = (verdict: string): number => saved.filter((entry) => entry.verdict === verdict).length;
  const reruns =
    command === "replay"
      ? saved.map(
          ({ file, verdict }) =>
            `${file}: ${{ violated: "still fails", holds: "no longer fails", skipped: "skipped", inconclusive: "undecided" }[verdict]}`,
        )
      : saved.length > 0
        ? [
            `Ran ${plural(saved.length, "saved counterexample")} first: ${count("violated")} failed, ${count("holds")} passed, ${count("skipped")} skipped.`,
          ]
        : [];
  return [
    ...(endings ? [endings] : []),
    ...reruns,
    ...notes,
    ...claims.flatMap(({ id, verdict, expectedFailure }) =>
      expectedFailure === undefined
        ? []
        : [
            `${id} ${verdict === "violated" ? "failed as expected" : "was expected to fail, and did not"}: ${expectedFailure}`,
          ],
    ),
    ...lost.slice(0, 10).map(({ index, message }) => `Case ${index} could not be judged: ${message}`),
    ...(lost.length > 10 ? [`${lost.length - 10} more cases could not be judged.`] : []),
  ];
}
