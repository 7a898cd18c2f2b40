import {
  type ClaimReport,
  type Counterexample,
  check,
  type Instance,
  type Report,
  type Solver,
} from "../../src/index.js";

/** Tries to leave every context of HTML and XML in which text may stand. */
export const HOSTILE = `"'></title></pre></style><script>document.title=1</script><img src=x onerror=a>]]>&amp;<!--`;

/** Reflects in the first violated set of f, and half as far again, so that it moves away from solutions. */
function overshooting(name: string): Solver {
  return {
    name,
    promises: "fejer",
    accepts: "sets",
    solve({ start }, harness) {
      const { values, normals } = harness.evaluate("f", start);
      const index = values.findIndex((value) => value > 0);
      if (index >= 0) harness.iterate(start.map((entry, i) => entry - 3 * values[index] * normals[index][i]));
      return "gave-up";
    },
  };
}

export function passingReport(): Promise<Report> {
  return check({ seed: 2, cases: 100, claims: ["lemma-3.1-i", "lemma-3.1-ii", "theorem-4.2"] });
}

export function failingReport(name = "overshooting"): Promise<Report> {
  return check({ seed: 1, cases: 20, claims: ["lemma-3.1-ii", "theorem-4.2"], solver: overshooting(name) });
}

export function violatedClaim({ claims }: Report): ClaimReport & { counterexample: Counterexample } {
  const claim = claims.find(({ counterexample }) => counterexample !== undefined);
  if (claim?.counterexample === undefined) throw new Error("expected a report with a counterexample");
  return { ...claim, counterexample: claim.counterexample };
}

/** A failure at the last step of a path. */
export function counterexampleOn(instance: Instance, path: number[][]): Counterexample {
  return {
    instance: { beta: 1, L: 1, ...instance },
    start: path[0],
    control: { kind: "cyclic" },
    stepsize: 0.5,
    iterations: path.length - 1,
    tolerance: 1e-6,
    seed: 0,
    confirmed: true,
    failure: { inequality: "a ≤ b", left: 2, right: 1, tightness: 2, step: path.length - 1, details: [] },
    dropped: [],
    path,
  };
}

/** A failing report with `text` in every field that a user or a solver fills. */
export function withTextEverywhere(report: Report, text: string): Report {
  const claim = violatedClaim(report);
  const { failure } = claim.counterexample;
  const counterexample: Counterexample = {
    ...claim.counterexample,
    command: text,
    dropped: [text],
    failure: {
      ...failure,
      formula: text,
      inequality: text,
      details: [text],
      output: text,
      precise: { left: text, right: text },
    },
  };
  const mostSevere = { ...counterexample, command: undefined, file: text, failure };
  const spoilt = { ...claim, id: text, statement: text, skippedBecause: { [text]: 1 }, counterexample, mostSevere };
  return {
    ...report,
    partial: true,
    reason: text,
    solver: { ...report.solver, name: text },
    claims: [spoilt, { ...spoilt, expectedFailure: text }],
    classes: { [`${text}/${text}`]: 1, plain: 2 },
    lost: [{ index: 0, message: text }],
    notes: [text],
    search: { claim: text, dropped: [text], progress: [], threshold: { parameter: text, value: 1, fails: "above" } },
    figure: {
      case: counterexample,
      index: 0,
      interest: 1,
      points: [{ k: 1, distance: [1, 1], violation: 1, distanceEnvelope: 1, violationEnvelope: 1 }],
      distanceSource: text,
      violationSource: text,
    },
  };
}
