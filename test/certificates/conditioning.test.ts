import { describe, expect, test } from "vitest";
import cq from "../../examples/solvers/cq.js";
import kaczmarz from "../../examples/solvers/kaczmarz.js";
import { audit, check, defineSolver, verify } from "../../src/index.js";
import { caseFor, claimOf, fejer, scratch } from "../support.js";
import { blur, equations, FACTORISING_METHODS, PLAIN_METHODS, PROBLEMS, traceOf } from "../zoo/ill-conditioned.js";

const CLAIM = "lemma-3.1-ii";
const audited = (instance, trace, plainRounding = false) =>
  audit(instance, trace, { promises: "fejer", plainRounding });

describe.each(Object.entries(PROBLEMS))("%s", (_, make) => {
  const instance = make(1);

  test.each(Object.entries(PLAIN_METHODS))("a trace of %s holds", async (_, method) => {
    expect((await audited(instance, traceOf(instance, method, 12))).verdict).toBe("holds");
  });

  test.each([1, 1e-5, 1e-10])(
    "a step away by %d never holds, and plain rounding makes it a violation",
    async (size) => {
      const trace = traceOf(instance, PLAIN_METHODS.Landweber, 12, { step: 7, size });
      const report = await audited(instance, trace);
      const { counterexample, inconclusiveAt } = claimOf(report, CLAIM);
      expect(report.verdict).not.toBe("holds");
      expect(counterexample?.failure.step ?? inconclusiveAt["beyond-plain-rounding"].step).toBe(7);
      if (report.verdict === "inconclusive") expect(report.reason).toMatch(/Step 7 misses.*--plain-rounding/);
      const plain = claimOf(await audited(instance, trace, true), CLAIM);
      expect(plain.counterexample).toMatchObject({ confirmed: true, failure: { step: 7 } });
    },
  );
});

describe.each(Object.entries(FACTORISING_METHODS))("a method that uses %s is not accused", (_, method) => {
  test.each([
    ["a blur", blur(1, 2, 0, 32)],
    ["a wider blur", blur(2, 3, 0, 32)],
    ["more rows than unknowns", equations(1, [30, 20], 20, 1e10)],
    ["a deficient rank", equations(2, [30, 20], 12, 1e6)],
    ["fewer rows than unknowns", equations(3, [20, 30], 15, 1e12)],
  ])("on %s", async (_, instance) => {
    const report = await audited(instance, traceOf(instance, method, 8));
    expect(report.verdict).not.toBe("violated");
    if (report.verdict === "inconclusive") expect(report.reason).toContain("beyond-plain-rounding");
  });
});

test.each([cq, kaczmarz])(
  "$name is not accused when it declares plain rounding",
  { tags: ["sweep"] },
  async (solver) => {
    const report = await check({ solver: { ...solver, rounding: "plain" }, seed: 3, claims: [CLAIM] });
    expect(report).toMatchObject({ verdict: "holds", solver: { rounding: "plain" } });
  },
);

describe("one bad step is not outweighed by good ones", () => {
  const instance = blur(1, 3, 1e-3, 16);
  const trace = traceOf(instance, PLAIN_METHODS.Landweber, 10, { step: 10, size: 1e-6 });

  test("in audit, which exits with 3, or with 1 under --plain-rounding", async () => {
    const { write } = scratch();
    const command = ["audit", write("blur.json", instance), write("x.json", trace), "--promises", "fejer"];
    const { status, stdout } = await fejer(command);
    expect([status, stdout]).toEqual([3, expect.stringMatching(/Step\s+10 misses.*--plain-rounding/s)]);
    expect((await fejer([...command, "--plain-rounding"])).status).toBe(1);
  });

  test("in verify", async () => {
    const report = await verify(caseFor(instance), trace, { promises: "fejer" });
    expect(report.verdict).toBe("inconclusive");
  });

  test("in a check of the user's own instance, when the other runs hold", async () => {
    let runs = 0;
    const solver = defineSolver({
      name: "slips once",
      promises: "fejer",
      solve({ start }, harness) {
        const planted = { step: runs++ === 0 ? 3 : 0, size: 1e-6 };
        for (const x of traceOf({ ...instance, start }, PLAIN_METHODS.Landweber, 5, planted).slice(1))
          harness.iterate(x);
        return "budget";
      },
    });
    const report = await check({ solver, instances: [instance], cases: 5, iterations: 5, seed: 1, claims: [CLAIM] });
    expect(claimOf(report, CLAIM)).toMatchObject({ held: 4, inconclusiveBecause: { "beyond-plain-rounding": 1 } });
    expect(report.verdict).toBe("inconclusive");
  });
});
