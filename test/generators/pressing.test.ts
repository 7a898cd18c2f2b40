import { describe, expect, test } from "vitest";
import { fan } from "../../generators/families/fan.js";
import { folded, zigzag } from "../../generators/families/zigzag.js";
import { PAPER_CLAIMS } from "../../properties/index.js";
import { judge } from "../../src/judge/judge.js";
import { caseFor, runOf, vector } from "../support.js";

const OPTIONS = { minDimension: 1 };
const runIn = ({ run, ...instance }) => runOf(caseFor(instance, run));

function tightnessOf(id, run) {
  const claim = PAPER_CLAIMS.find((candidate) => candidate.id === id);
  const { verdict, tightness } = judge(claim, run);
  expect(verdict).toBe("holds");
  return tightness;
}

describe("the fan", () => {
  test.each([
    [2, 0.5],
    [5, 0.9],
    [40, 0.25],
  ])("of %i lines at λ = %d loses only λ(2 − λ) V / (1 + λ²(s − 1)) in its first window", (s, stepsize) => {
    const run = runIn(fan(OPTIONS, s, stepsize, false));
    const gain = (stepsize * (2 - stepsize)) / (1 + stepsize ** 2 * (s - 1));
    const fall = run.distance(1).upper ** 2 - run.distance(1 + s).lower ** 2;
    expect((gain * run.V(1)) / fall).toBeCloseTo(1, 3);
  });

  test("on both sides uses (1 + 4λ²(s − 1)) / (2 + 8s) of the printed Lemma 4.2", () => {
    const [s, stepsize] = [40, 63 / 64];
    const share = (1 + 4 * stepsize ** 2 * (s - 1)) / (2 + 8 * s);
    expect(tightnessOf("lemma-4.2", runIn(fan(OPTIONS, s, stepsize, true)))).toBeCloseTo(share, 3);
  });
});

describe("the zigzag", () => {
  test.each([1 / 16, 0.3, 0.5])(
    "takes its half-planes in order, and λ(2 − λ) off d² with each, at λ = %d",
    (stepsize) => {
      const run = runIn(zigzag(OPTIONS, 30, stepsize));
      for (let k = 1; k <= 30; k++) expect(run.choice(k).I).toEqual([k - 1]);
      for (let k = 1; k < 30; k++)
        expect(run.distance(k).upper ** 2 - run.distance(k + 1).lower ** 2).toBeCloseTo(stepsize * (2 - stepsize), 3);
    },
  );

  test("of 200 uses 0.93 of the printed Theorem 4.2", () => {
    expect(tightnessOf("theorem-4.2", runIn(zigzag(OPTIONS, 200, 0.07)))).toBeCloseTo(0.934, 2);
  });

  test("takes the same steps when it is folded into the last of three constraints", () => {
    const sketch = zigzag(OPTIONS, 8, 0.25);
    const [plain, cyclic] = [runIn(sketch), runIn(folded(sketch, 3, "cyclic"))];
    for (let k = 0; k <= 8; k++) expect(cyclic.x(1 + 3 * k)).toEqual(plain.x(1 + k));
  });
});

test.each([
  ["fan", fan(OPTIONS, 2, 63 / 64, true)],
  ["fan", fan(OPTIONS, 7, 0.5, false)],
  ["zigzag", zigzag(OPTIONS, 2, 0.5)],
  ["zigzag", zigzag(OPTIONS, 8, 1 / 16)],
])("the κ of a %s is the least there is", (_, sketch) => {
  const { problem, solutions } = runIn(sketch);
  // Directions are packed near the start's, where the lines of a fan are.
  const ratios = Array.from({ length: 4001 }, (_, i) => {
    const angle = Math.PI * (i / 2000 - 1) ** 5;
    const x = vector(problem.reach * Math.cos(angle), problem.reach * Math.sin(angle));
    return solutions.bracket(x).lower / (problem.violation(x) || 1);
  });
  const share = Math.max(...ratios) / sketch.truth.kappa;
  expect(share).toBeLessThanOrEqual(1);
  expect(share).toBeGreaterThan(0.99);
});

test.each([
  ["lemma-4.2-sharp", fan(OPTIONS, 5, 0.9, false), 0.999],
  ["theorem-4.2-sharp", zigzag(OPTIONS, 8, 0.5), 0.999],
  ["theorem-4.5-sharp", folded(zigzag(OPTIONS, 8, 1 / 16), 3, "cyclic"), 0.99],
  ["theorem-4.6-sharp", folded(zigzag(OPTIONS, 8, 1 / 16), 3, "cyclic"), 0.99],
  ["theorem-4.10-step", folded(zigzag(OPTIONS, 8, 1 / 16), 3, "stochastic"), 0.96],
])("a member small enough for the default check presses %s", (id, sketch, least) => {
  expect(tightnessOf(id, runIn(sketch))).toBeGreaterThan(least);
});
