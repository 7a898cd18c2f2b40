import { readdirSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { check, defineSolver, replay } from "../../src/index.js";
import { parameterRanges } from "../../src/plan/parameters.js";
import { claimOf, fejer, HALF_LINE, scratch } from "../support.js";

const [TRUE, FALSE] = ["norm(x(k+1) - z) <= norm(x(k) - z)", "norm(x(k+1) - x(k)) <= 0"];
const SMALL = { seed: 1, cases: 12, maxDimension: 2, iterations: 4 };
const FLAGS = ["--seed", 1, "--cases", 12, "--max-dimension", 2, "--iterations", 4, "--json"];

/** Relaxed projections onto each f in turn, which lose Fejér monotonicity above 2. */
const relaxed = defineSolver({
  name: "relaxed",
  promises: "fejer",
  accepts: "sets",
  parameters: { relaxation: { min: 0.1, max: 3 } },
  solve({ instance, start, iterations, parameters: { relaxation } }, harness) {
    let x = start;
    for (let k = 0; k < iterations; k++) {
      const nearest = harness.project("f", x, k % instance.f.length);
      x = x.map((entry, i) => entry + relaxation * (nearest[i] - entry));
      harness.iterate(x, { extra: { t: k } });
    }
    return "budget";
  },
});
const onRelaxed = (options) => check({ solver: relaxed, instances: [HALF_LINE], ...SMALL, ...options });

describe("--conjecture", () => {
  test("is saved with its formula, and run again only for the same formula", async () => {
    const { folder: out } = scratch();
    const both = ["--conjecture", TRUE, "--conjecture", FALSE, "--assuming", "k >= 1"];
    const { status, json } = await fejer(["check", ...both, ...FLAGS, "--out", out]);
    expect([status, ...json.claims.map(({ id, verdict, formula }) => [id, verdict, formula])]).toEqual([
      1,
      ["conjecture", "holds", TRUE],
      ["conjecture-2", "violated", FALSE],
    ]);
    expect(json.claims[1].mostSevere.command).toContain(`--conjecture '${FALSE}' --assuming 'k >= 1'`);
    expect([readdirSync(out).length, (await replay([out])).verdict]).toEqual([1, "violated"]);
    const savedFor = async (options) => (await check({ seed: 1, cases: 0, out, ...options })).saved[0].verdict;
    expect([
      await savedFor({ conjectures: [FALSE], assuming: ["k >= 1"] }),
      await savedFor({ conjectures: [TRUE, TRUE] }),
      await savedFor({}),
    ]).toEqual(["violated", "skipped", "skipped"]);
  });

  test("gives the same report on workers", async () => {
    const options = { ...SMALL, cases: 40, conjectures: [FALSE], shrink: false };
    expect(await check({ ...options, workers: 2 })).toEqual(await check(options));
  });

  test("audits a trace", async () => {
    const { write } = scratch();
    const files = [write("p.json", HALF_LINE), write("t.csv", "1.0000000000\n0.5000000000\n")];
    const status = async (formula) =>
      (await fejer(["audit", ...files, "--promises", "fejer", "--conjecture", formula])).status;
    expect([await status("d(k+1) <= 0.6 * d(k)"), await status("d(k+1) <= 0.4 * d(k)")]).toEqual([0, 1]);
  });

  test("that the solver's level rules out is said so, and no other claim passes for it", async () => {
    const report = await onRelaxed({ set: { relaxation: 1 }, conjectures: [TRUE, "lambda(k) <= 1"] });
    expect(report).toMatchObject({
      verdict: "inconclusive",
      reason: expect.stringMatching(/^no case decided conjecture-2\. It was skipped \(solver promises only fejer\)/),
    });
    expect(report.notes.join()).toContain(
      "conjecture-2 cannot be checked: it needs a solver that promises algorithm-3.1",
    );
  });

  test("may name a solver's sequences and parameters, and no others", async () => {
    expect((await onRelaxed({ conjectures: ["t(k) * relaxation <= 1"], shrink: false })).verdict).toBe("violated");
    await expect(onRelaxed({ conjectures: ["relaxatoin <= 1"] })).rejects.toThrow('"relaxation"');
    await expect(onRelaxed({ conjectures: ["tt(k) <= 1"] })).rejects.toThrow("tt");
  });

  test.each([
    [["--conjecture", "V(k+1) <= W(k"], "at character"],
    [["--conjecture", "y(k) <= 1"], "unknown"],
    [["--assuming", "stepsize"], "--assuming goes with --conjecture"],
    [["--claim", "V(k) <= 1"], "A formula goes with --conjecture"],
  ])("%j is status 2", async (args, message) => {
    expect(await fejer(["check", ...args])).toMatchObject({ status: 2, stderr: expect.stringContaining(message) });
  });
});

test("a loaded file may export a bare formula and import the schemas, and an exact id selects its claim alone", async () => {
  const load = scratch().write(
    "mine.mjs",
    `import schema from "fejer/schemas/instance.schema.json" with { type: "json" };
     export const claims = [{ id: "mine", formula: "${TRUE}", statement: schema.type }, { id: "mine-i", formula: "${FALSE}" }];`,
  );
  const { claims } = await check({ ...SMALL, load: [load], claims: ["mine"] });
  expect(claims).toMatchObject([{ id: "mine", statement: "object", verdict: "holds" }]);
});

test("claims that ignore the run vouch for no solver and no file", async () => {
  const options = { seed: 1, cases: 4, claims: ["lemma-2.2"] };
  expect((await check(options)).verdict).toBe("holds");
  expect(await check({ ...options, instances: [HALF_LINE] })).toMatchObject({
    verdict: "inconclusive",
    reason: "no claim that looks at the run was decided, only lemma-2.2",
  });
});

describe("a solver's parameters", () => {
  test("are drawn, and a saved failure counts only while its value is allowed", async () => {
    const { folder: out } = scratch();
    const claims = ["lemma-3.1-ii"];
    const { counterexample } = claimOf(await onRelaxed({ claims, out }), "lemma-3.1-ii");
    expect(counterexample.parameters.relaxation).toBeGreaterThan(2);
    expect(await onRelaxed({ claims, out, set: { relaxation: { min: 0.1, max: 1.9 } } })).toMatchObject({
      verdict: "holds",
      saved: [{ verdict: "skipped" }],
    });
    const fixed = await onRelaxed({ claims, set: { relaxation: 2.345 } });
    expect(claimOf(fixed, "lemma-3.1-ii").counterexample.parameters).toEqual({ relaxation: 2.345 });
  });

  test.each([
    [{ memry: 1 }, 'did you mean "memory"'],
    [{ memory: 9 }, "outside the solver's own range, 1..5"],
    [{ memory: 1.5 }, "only whole numbers"],
    [{ memory: { min: 3, max: 2 } }, "the range is empty"],
    [{ memory: "2" }, "expected a number"],
  ])("cannot be set to %j", (set, message) => {
    expect(() => parameterRanges({ memory: { min: 1, max: 5, integer: true } }, set)).toThrow(message);
  });

  test.each([
    ["relaxation", "NAME=VALUE"],
    ["relaxation=1...2", "NAME=VALUE"],
    ["relaxation=-1..2e0", "the solver declares no parameters"],
  ])("--set %s is refused", async (setting, message) => {
    expect((await fejer(["check", "--set", setting])).stderr).toContain(message);
  });
});
