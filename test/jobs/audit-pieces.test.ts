/** An audit reads a trace in pieces, and no verdict may depend on where they are cut. */

import { describe, expect, test } from "vitest";
import { audit, defineClaim, iterate } from "../../src/index.js";
import { ball, halfspace } from "../support.js";

const LINE = { A: [[1]], f: [halfspace([1])], start: [10000], solution: [0] };
const falling = (length, changes = {}) => Array.from({ length }, (_, i) => [changes[i + 1] ?? 10000 - i]);

/** The findings of an audit, which must be the same for every size of piece. */
async function findings(instance, trace, options, sizes = [1, 2, 3, 7]) {
  const [whole, ...cut] = await Promise.all(
    [undefined, ...sizes].map(async (pieceSize) => {
      const { verdict, claims } = await audit(instance, trace, { ...options, pieceSize });
      const summaries = claims.map(({ id, verdict, counterexample, skippedBecause, inconclusiveBecause }) => ({
        id,
        verdict,
        step: counterexample?.failure.step,
        because: Object.keys({ ...skippedBecause, ...inconclusiveBecause })[0],
      }));
      return { verdict, claims: summaries };
    }),
  );
  for (const [i, pieces] of cut.entries()) expect(pieces, `pieces of ${sizes[i]}`).toEqual(whole);
  return whole;
}

const conjecture = async (formula, trace, assuming = undefined, sizes = undefined) =>
  (await findings(LINE, trace, { promises: "feasible", conjectures: [formula], assuming }, sizes)).claims[0];

test("a violation across the usual seam is found", async () => {
  const trace = falling(5000, { 4096: 5906.5, 4097: 5906.25 });
  expect(await conjecture("r(k+2) <= r(k)", trace, undefined, [])).toMatchObject({ verdict: "violated", step: 4095 });
});

describe.each([6, 7, 8, 14, 15])("with x_%d out of line", (at) => {
  const trace = falling(20, { [at]: 10000 - at + 6.5 });

  test.each([
    ["r(k+5) <= r(k)", at - 5],
    ["r(k) <= r(k-4)", at],
    ["r(k+3) <= min(j, k-2, k, r(j))", at - 3],
    ["r(k) <= r(1) - (k - 1)", at],
    ["k*r(k) <= sum(j, 1, k, r(j))", at <= 8 ? at : undefined],
  ])("%s", async (formula, step) => {
    const found = await conjecture(formula, trace);
    expect(found).toMatchObject({ verdict: step === undefined ? "holds" : "violated", step });
  });

  test("an assumption that fails anywhere skips the claim, even one that is violated elsewhere", async () => {
    for (const formula of ["r(k) >= 1", "r(k) <= 9999"])
      expect((await conjecture(formula, trace, ["r(k+5) <= r(k)"])).verdict).toBe("skipped");
  });

  test("an undefined part in one piece is not outranked by the pieces that hold", async () => {
    expect(await conjecture("sqrt(r(k) - r(k+1)) <= 10", trace)).toMatchObject({
      verdict: "inconclusive",
      because: "undefined",
    });
  });
});

test("a claim in code sees the whole run", async () => {
  const claim = defineClaim({
    id: "ends-far-below-its-start",
    statement: "r falls by 19 over the run.",
    hypotheses: [],
    needs: "feasible",
    check: (run, tally) =>
      tally.compare(
        { text: "19 ≤ the fall" },
        { left: 19, right: run.radius(1) - run.radius(run.steps + 1), slack: 0 },
      ),
  });
  expect((await findings(LINE, falling(20), { promises: "feasible", claims: [claim] })).verdict).toBe("holds");
});

describe.each(["most-violated", "cyclic", "parallel"])("the catalogue, under the control %s", (kind) => {
  const instance = {
    A: [[1, 2]],
    f: [ball([0, 0], 1), halfspace([1, -1])],
    g: [halfspace([1], 0.5)],
    start: [9, 4],
    solution: [-0.5, 0],
  };
  const method = { control: { kind }, stepsize: 0.1 };
  const trace = [];
  for (const { x } of iterate(instance, method)) if (trace.push([...x]) === 30) break;
  const options = { promises: "algorithm-3.1", ...method };

  test("holds on a sound trace", async () => {
    expect((await findings(instance, trace, options)).verdict).toBe("holds");
  });

  test("finds the same wrong step", async () => {
    const { verdict } = await findings(instance, trace.with(14, [trace[14][0] + 0.3, trace[14][1]]), options);
    expect(verdict).toBe("violated");
  });
});
