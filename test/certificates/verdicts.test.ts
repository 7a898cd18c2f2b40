import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { audit, check, defineClaim, hypotheses, precise, preciseV, solve } from "../../src/index.js";
import { gaussian, seededRandom } from "../../src/numeric/random.js";
import { range } from "../../src/numeric/vector.js";
import { ball, claimOf, fejer, HALF_LINE, halfspace, ROOT, scratch } from "../support.js";

const path = (name) => `${ROOT}test/certificates/cases/${name}`;
const stored = (name) => JSON.parse(readFileSync(path(`${name}.json`), "utf8"));
const checked = (instance, options = {}) =>
  check({ instances: [instance], seed: 1, cases: 12, shrink: false, ...options });
const violated = ({ claims }) => claims.filter(({ verdict }) => verdict === "violated").map(({ id }) => id);
const hyperplane = (normal, offset) => ({ set: { kind: "hyperplane", normal, offset } });
const I2 = [
  [1, 0],
  [0, 1],
];

describe("an empty problem never holds", () => {
  const apart = (at, gap) => ({ A: [[1]], f: [halfspace([1], at), halfspace([-1], -at - gap)], start: [at + 5] });

  test.each([
    ["far from the origin", stored("far-empty")],
    ["farther", apart(1e14, 1)],
    ["by a tiny gap", apart(1, 1e-13)],
    ["with a stated solution between the two", { ...apart(1e9, 1), solution: [1e9 + 0.5] }],
    ["with two equations", { A: [[1]], f: [hyperplane([1], 1e13), hyperplane([1], 1e13 + 1)] }],
    ["in an affine X", { A: [[1]], X: { kind: "affine", normals: [[1], [1]], offsets: [1e12, 1e12 + 1] } }],
    ["beside a huge coordinate", { A: I2, f: [hyperplane([1, 0], 1e20), halfspace([0, 1]), halfspace([0, -1], -1)] }],
    ["with two discs", { A: I2, f: [ball([0, 0], 1), ball([2 + 1e-10, 0], 1)], solution: [1, 0], start: [1, 3] }],
    [
      "in code",
      {
        ...apart(0, 1e-3),
        g: [{ value: ([y]) => 1e-3 - y, subgradient: () => [-1] }],
        f: [halfspace([1])],
        L: 1e30,
        solution: [0],
      },
    ],
  ])("%s", async (_, instance) => {
    const { verdict, reason } = await checked(instance, { cases: 2 });
    expect([verdict, reason]).toEqual([
      "inconclusive",
      expect.stringMatching(/inconsistent|No point was found|No solution could be certified/),
    ]);
    expect(solve(instance, { iterations: 10, tolerance: 0 }).diagnosis ?? "").not.toContain("is consistent");
  });

  test.each([1e10, 1e30])("a miss of 50 is not hidden by an entry of %d elsewhere in A", async (entry) => {
    const { solution, ...bare } = {
      ...stored("stretched-empty"),
      A: [
        [entry, 0],
        [0, 1],
      ],
    };
    await expect(checked({ ...bare, solution })).rejects.toThrow("solution: is not feasible: g[0] is 50 there");
    expect((await checked(bare, { cases: 2 })).verdict).toBe("inconclusive");
  });
});

describe("a problem with a solution is checked", () => {
  const random = seededRandom("equations", 1);
  const x = range(6).map(() => 100 * gaussian(random));
  const A = range(40).map(() => x.map(() => gaussian(random)));
  const b = A.map((row) => row.reduce((sum, entry, i) => sum + entry * x[i], 0));
  const printed = (value) => Number(value.toPrecision(15));

  test.each([
    ["40 equations in 6 unknowns", { A, g: [{ set: { kind: "box", lower: b, upper: b } }] }],
    ["the same as an affine set", { A, f: [{ set: { kind: "affine", normals: A, offsets: b } }] }],
    ["the same printed to 15 digits", { A, f: A.map((row, i) => hyperplane(row.map(printed), printed(b[i]))) }],
    [
      "two discs that touch",
      { A: I2, f: [ball([-1, 0], 1)], g: [ball([1, 0], 1)], solution: [1e-7, 0], start: [1, 2] },
    ],
    ["rows that are nearly parallel", stored("close-rows")],
  ])("%s", async (_, instance) => {
    const report = await checked(instance);
    expect([report.verdict, claimOf(report, "lemma-3.1-i").verdict]).toEqual(["holds", "holds"]);
  });

  test.each([1e-2, 1e-6, 1e-9, 1e-12])("rows of an affine set that differ by %d accuse nothing", async (tilt) => {
    const set = {
      kind: "affine",
      normals: [
        [1, 2, 3],
        [1, 2, 3 + tilt],
      ],
      offsets: [6, 6 + tilt],
    };
    expect(violated(await checked({ ...stored("close-rows"), f: [{ set }] }))).toEqual([]);
  });

  test("a solution typed to three digits is refined", async () => {
    const report = await checked({
      A: I2,
      f: [hyperplane([3, 0], 1), ball([0, 0], 2)],
      solution: [0.333, 1],
      start: [2, 2],
    });
    expect(report.notes[0]).toBe("Its solution was only roughly right, so it was refined to one 0.00033 away.");
    expect(claimOf(report, "lemma-3.1-i").verdict).toBe("holds");
  });
});

describe("a wrong constant is the instance's fault", () => {
  test.each([
    ["κ", stored("wrong-kappa"), "at x = [0, 10], d_S^q is at least 10, but κ max(F⁺, G⁺) is 0.995037"],
    ["κ, by a little", { ...stored("wrong-kappa"), truth: { q: 1, kappa: 19 } }, "κ = 19, is wrong: at x = ["],
    [
      "q",
      { A: I2, f: [ball([-1, 0], 1), ball([1, 0], 1)], solution: [0, 0], start: [0, 1], truth: { q: 1, kappa: 100 } },
      "is wrong: at x = [",
    ],
  ])("%s", async (_, instance, note) => {
    const report = await checked(instance);
    expect(report.notes.join()).toContain(note);
    expect(violated(report)).toEqual([]);
    for (const id of ["proposition-4.1", "theorem-4.3-i", "theorem-4.6-i"])
      expect(claimOf(report, id).verdict).toBe("skipped");
  });

  test("a true κ is kept, and a wrong distance is named", async () => {
    const report = await checked({ ...stored("wrong-kappa"), truth: { q: 1, kappa: 21, distance: [3, 4] } });
    expect([report.verdict, claimOf(report, "proposition-4.1").verdict]).toEqual(["holds", "holds"]);
    expect(report.notes).toEqual([expect.stringContaining("truth.distance, [3, 4], is wrong")]);
  });

  test("an L that is too small fails Assumption 1 alone", async () => {
    const report = await checked({ ...HALF_LINE, solution: [-1], L: 0.01 });
    expect(report.notes.join()).toMatch(/The instance is wrong: β = 1 and L = 0.01 are refuted by a = \[/);
    expect([violated(report), claimOf(report, "proposition-4.1").verdict]).toEqual([["assumption-1"], "skipped"]);
  });

  test("so does one that only the run refutes", async () => {
    // Slope 1, but for a cliff too narrow for sampling to find.
    const value = ([y]) => y + 30 * Math.exp(-(((y - 1) / 1e-9) ** 2));
    const report = await checked({ ...HALF_LINE, f: [{ value, subgradient: () => [1] }], L: 1 });
    expect(report.notes.join()).toContain("they are assumed");
    expect(violated(report)).toEqual(["assumption-1"]);
  });

  test.each([
    ["with no solution", { f: [halfspace([1, 0], -100)] }],
    ["on a region that is too small", { region: { center: [50, 50], radius: 1 }, start: [1, 1] }],
  ])("a derived L is not refuted %s", async (_, extra) => {
    const output = { kind: "cobb-douglas", exponents: [1.5, 1.5], floor: 1000 };
    expect(violated(await checked({ A: I2, g: [output], start: [50, 50], ...extra }, { cases: 30 }))).toEqual([]);
  });
});

describe("a claim of the user's own", () => {
  const TWO = { A: I2, f: [hyperplane([0.3, 0.7], 50.1)], start: [100.3, 77.7] };
  const own = (check, needs = undefined) =>
    defineClaim({ id: "own", statement: "own", hypotheses: hypotheses.standing, needs, check });
  const outcome = (check, options = {}) => checked(TWO, { claims: [own(check)], cases: 6, ...options });
  const comparing =
    (at, inequality = {}) =>
    (_, tally) =>
      tally.compare({ text: "a ≤ b", ...inequality }, at);

  test.each([
    [1 + 2 ** -52, true, "inconclusive", undefined],
    [1 + 2 ** -52, false, "inconclusive", undefined],
    [1 + 1e-9, true, "violated", true],
    [1 + 1e-9, false, "violated", false],
  ])("%d ≤ 1 with no slack, and 50 digits %s, is %s", async (left, hasPrecise, verdict, confirmed) => {
    const inequality = hasPrecise ? { precisely: () => [precise(left), precise(1)] } : {};
    const report = await outcome(comparing({ left, right: 1, slack: 0 }, inequality));
    expect([report.verdict, report.claims[0].counterexample?.confirmed]).toEqual([verdict, confirmed]);
  });

  test("a violation far beyond its slack is still evaluated again", async () => {
    const precisely = () => [precise(1), precise(1)];
    expect((await outcome(comparing({ left: 2, right: 1, slack: 1e-15 }, { precisely }))).verdict).toBe("inconclusive");
  });

  test("with no slack, the rounding of the iterates refutes nothing, and a false statement still falls", async () => {
    const falls = (factor) => (run, tally) => {
      for (let step = 1; step <= run.steps; step++) {
        const precisely = () => [preciseV(run, step + 1).times(factor), preciseV(run, step)];
        tally.compare(
          { text: "V falls", precisely },
          { left: factor * run.V(step + 1), right: run.V(step), slack: 0, step },
        );
      }
    };
    const long = { iterations: 400, controls: ["cyclic"] };
    expect((await outcome(falls(1.0001), long)).verdict).toBe("holds");
    expect((await outcome(falls(1e4), long)).verdict).toBe("violated");
  });

  test.each([
    [comparing({ left: Number.NaN, right: 1, slack: 0 }), `in "a ≤ b", the comparison's left is NaN`],
    [comparing({ left: 0, rigth: 1, slack: 0 }), "the comparison's right is undefined; it has rigth"],
    [comparing({ left: 0, right: 1, slack: 0, couldfail: false }), 'has "couldfail"; did you mean "couldFail"?'],
    [(run) => range(run.step), 'unknown member of run "step"; did you mean "steps"?'],
    [(run) => run.constants.lamdaLow, 'unknown member of run.constants "lamdaLow"; did you mean "lambdaLow"?'],
  ])("has mistake %# named", async (check, message) => {
    expect((await outcome(check)).notes.join()).toContain(message);
  });

  test("is given no steps that the solver did not take", async () => {
    const trace = [[1], [0.5]];
    const asking = own((run) => run.choice(1), "fejer");
    await expect(audit(HALF_LINE, trace, { promises: "fejer", claims: [asking] })).rejects.toThrow(
      /run.choice: .* only "fejer"/,
    );
    const constants = own((run, tally) => tally.require("W", run.constants.W === 1 ? undefined : "wrong"), "fejer");
    expect((await audit(HALF_LINE, trace, { promises: "fejer", claims: [constants] })).verdict).toBe("holds");
  });
});

describe("audit", () => {
  const audited = (trace, ...flags) => fejer(["audit", path("two-lines.json"), trace, ...flags]);

  test("takes single precision from the numbers, and judges a cut file by its whole lines", async () => {
    expect((await audited(path("single.txt"), "--promises", "fejer", "--json")).json).toMatchObject({
      verdict: "holds",
      solver: { precision: "single" },
    });
    expect((await audited(path("cut-short.csv"), "--promises", "fejer")).status).toBe(0);
    expect((await audited(path("cut-short.csv"), "--promises", "feasible")).status).toBe(2);
  });

  test("does not call a point feasible on the strength of having one digit", async () => {
    expect((await audit(HALF_LINE, scratch().write("t.txt", "9\n0.04\n3"), { promises: "feasible" })).verdict).not.toBe(
      "holds",
    );
  });

  const creeping = (count) => range(count).map((k) => [1 / (k + 1)]);

  test("holds a conjecture about x_1 to the trace's own x_1, however long the trace", async () => {
    const verdict = async (formula) =>
      (await audit(HALF_LINE, creeping(5000), { promises: "feasible", conjectures: [formula] })).verdict;
    expect(await verdict("norm(x(k)) <= 1.01 * norm(x(1)) / k")).toBe("holds");
    expect(await verdict("norm(x(k)) >= norm(x(1)) / 4500")).toBe("violated");
  });

  test("shows progress, offers each finding, and stops when asked", async () => {
    const [stop, progress, offers] = [new AbortController(), [], []];
    const report = await audit(HALF_LINE, creeping(9000).with(3, [2]), {
      promises: "fejer",
      signal: stop.signal,
      onProgress(done) {
        progress.push(done);
        if (done > 4096) stop.abort();
      },
      onPartial: (partial, urgent) => urgent && offers.push(violated(partial())),
    });
    expect([report.verdict, report.partial, offers]).toEqual(["violated", true, [["lemma-3.1-ii"]]]);
    expect(progress).toEqual(progress.toSorted((a, b) => a - b));
    expect(progress.at(-1)).toBeLessThan(8192);
  });
});

test.each([
  [1e-4, "holds"],
  [1e-7, "inconclusive"],
  [1e-10, "inconclusive"],
])("the jitter from solving two equations tilted by %d at once is not accused: %s", async (tilt, expected) => {
  const [first, second] = [
    [0.3, 0.7],
    [0.3, 0.7 + tilt],
  ];
  const z = [1.1, 2.3];
  const at = (row, x) => row[0] * x[0] + row[1] * x[1];
  const instance = { A: I2, f: [first, second].map((row) => hyperplane(row, at(row, z))), solution: z, start: [5, -3] };
  // One rounding of a residual moves the answer this far along the lines.
  const jitter = (size) => [z[0] + (0.7 * size) / tilt, z[1] - (0.3 * size) / tilt];
  const verdict = async (size) =>
    (await audit(instance, [instance.start, jitter(size), jitter(-3 * size)], { promises: "fejer" })).verdict;
  expect([await verdict(2e-16), await verdict(0.1 * tilt)]).toEqual([expected, "violated"]);
});
