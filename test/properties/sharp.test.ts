import { describe, expect, test } from "vitest";
import { lawOf } from "../../properties/forms/law.js";
import { PAPER_CLAIMS } from "../../properties/index.js";
import { Run } from "../../src/claim/run.js";
import { examineNow } from "../../src/judge/examine.js";
import { judge } from "../../src/judge/judge.js";
import { BUILT_IN } from "../../src/solver/built-in.js";
import { caseFor, HALF_LINE, halfspace, runOf } from "../support.js";

const claim = (id) => PAPER_CLAIMS.find((entry) => entry.id === id);
const stochastic = { control: { kind: "stochastic" }, iterations: 40 };
/** One violated half-space among W. */
const among = (W) => ({
  ...HALF_LINE,
  f: [...Array.from({ length: W - 1 }, (_, i) => halfspace([1], 5 + i)), halfspace([1])],
});
const MANY_STATES = {
  A: [[0, 0]],
  f: [halfspace([1, 0]), halfspace([1, 2]), halfspace([3, 1]), halfspace([2, 3])],
  start: [3, 2],
  solution: [-1, -1],
};

describe("expectations", () => {
  test.each([
    [1, 0.5],
    [3, 0.1],
    [8, 0.9],
  ])("with one violated half-space among %d and λ = %d they are exact", (W, stepsize) => {
    const run = runOf(caseFor(among(W), { ...stochastic, stepsize }));
    const { exact, mean, missing, states } = lawOf(run);
    const share = 1 - (stepsize * (2 - stepsize)) / W;
    expect(exact).toBe(true);
    for (const k of [1, 2, 12]) {
      expect(mean((state) => states[state][0] ** 2, k, 1) / share ** (k - 1)).toBeCloseTo(1, 9);
      expect(missing((state) => states[state][0] < 1, 1)[k - 1]).toBeCloseTo((1 - 1 / W) ** (k - 1), 12);
    }
    const promised = Math.log(1 - (2 * stepsize * (1 - stepsize)) / W);
    expect(judge(claim("theorem-4.10-i"), run).tightness).toBeCloseTo(promised / Math.log(share), 6);
  });

  test("with many states a case is sampled, or else skipped", () => {
    expect(lawOf(runOf(caseFor(MANY_STATES, { ...stochastic, runs: 64 }))).exact).toBe(false);
    for (const id of ["theorem-4.8", "theorem-4.9", "theorem-4.10-i"])
      expect(judge(claim(id), runOf(caseFor(MANY_STATES, stochastic))).skipReason).toBe("known-law");
  });

  test("the exact law carries over to an outside solver only if its steps conform and its draws look uniform", () => {
    const outside = (edit) => {
      const { case: testCase, problem, replicas } = runOf(caseFor(among(4), { ...stochastic, iterations: 60 }), edit);
      return lawOf(new Run(testCase, problem, replicas, { promises: "algorithm-3.1", unit: 5e-15 }))?.exact;
    };
    const short = (trace) => ({ ...trace, points: trace.points.map((x) => x.map((entry) => entry ** 0.99)) });
    const idle = ({ points, steps }) => ({
      points: points.map(() => points[0]),
      steps: steps.map((step) => ({ ...step, I: [0] })),
    });
    expect([undefined, short, idle].map(outside)).toEqual([true, undefined, undefined]);
  });

  test("Lemma 4.3 passes over a step with thousands of outcomes", () => {
    const many = Array.from({ length: 100 }, (_, i) => halfspace([1], i / 1000));
    const run = runOf(caseFor({ ...HALF_LINE, f: many, g: many }, { ...stochastic, stepsize: 0.01, iterations: 2 }));
    let brackets = 0;
    run.solutions.bracket = () => brackets++;
    expect([judge(claim("lemma-4.3"), run).verdict, brackets]).toEqual(["inconclusive", 0]);
  });
});

describe("a follow-up", () => {
  function followed(id, first) {
    const circumstances = { undecided: true, mayChooseCase: true };
    const asking = claim(id).moreRuns(first, circumstances);
    let step = asking.next();
    while (!step.done) step = asking.next(BUILT_IN.run(...step.value));
    return { ...examineNow(first.case, [claim(id)], BUILT_IN, circumstances).outcomes[0], run: step.value.run };
  }
  const slow = (kind) => runOf(caseFor(HALF_LINE, { control: { kind }, stepsize: 0.1, iterations: 2 }));

  test.each([
    ["equation-3.5", "cyclic"],
    ["theorem-4.1", "most-violated"],
    ["theorem-4.2", "most-violated"],
    ["theorem-4.4", "cyclic"],
    ["theorem-4.5", "cyclic"],
    ["theorem-4.8", "stochastic"],
    ["theorem-4.9", "stochastic"],
  ])("decides %s where the case could not, on a case that catches a wrong run", (id, kind) => {
    expect(judge(claim(id), slow(kind)).verdict).toBe("inconclusive");
    const { verdict, run } = followed(id, slow(kind));
    expect(verdict).toBe("holds");
    if (claim(id).sampled) return;
    const creep = id === "equation-3.5" ? 1e-9 : 0;
    const wrong = (trace) => ({
      ...trace,
      points: trace.points.map((_, k) => trace.points[0].map((entry) => entry - k * creep)),
    });
    expect(judge(claim(id), runOf(run.case, wrong)).verdict).toBe("violated");
  });

  test("ends as soon as it has arrived", () => {
    const { run } = followed("theorem-4.5", slow("cyclic"));
    expect([run.steps, run.case.iterations > 55]).toEqual([1, true]);
  });
});

test("a bound that is met at x_1 is not reported as tight", () => {
  const { verdict, tightness } = judge(claim("theorem-4.2-sharp"), runOf(caseFor(HALF_LINE)));
  // At k = 2, ε is ½: 2 ≤ 1 + (4 − 1)/0.75.
  expect([verdict, tightness]).toEqual(["holds", expect.closeTo(0.4, 9)]);
});
