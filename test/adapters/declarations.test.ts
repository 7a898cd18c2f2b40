import { describe, expect, test } from "vitest";
import { withRunner } from "../../src/adapters/open-runner.js";
import { completeInfo } from "../../src/adapters/solver-info.js";
import { Problem } from "../../src/geometry/problem.js";
import { check, InputError } from "../../src/index.js";
import { caseFor, HALF_LINE, scratch, vector } from "../support.js";

const declared = (fields) => completeInfo({ promises: "fejer", ...fields });
const runOn = (solver, testCase) =>
  withRunner({ solver }, (runner) => runner.run(testCase, new Problem(testCase.instance)));

describe("hello", () => {
  test("what says nothing is left out, however MATLAB or R write it", () => {
    expect(declared({ converges: false, parameters: [], understands: [] })).toStrictEqual(declared({}));
    expect(declared({ converges: null, parameters: {}, understands: null })).toStrictEqual(declared({}));
    expect(declared({ understands: "sparse" }).understands).toEqual(["sparse"]);
  });

  test.each([
    [{ converges: "yes" }, 'converges: must be true or false, got "yes"'],
    [{ understands: ["l1ball"] }, 'did you mean "l1-ball"?'],
    [{ parameters: { w: 1.5 } }, 'w: expected an object such as {"min": 0.1, "max": 3}, got 1.5'],
    [{ parameters: { w: { min: 2, max: 1 } } }, "the lower bound 2 is above the upper bound 1"],
    [{ parameters: { w: { min: 0, max: Infinity } } }, "w.max: expected a finite number, got Infinity"],
    [{ parameters: { w: { min: 0 } } }, "w.max: expected a finite number"],
    [{ parameters: { w: { min: 0.5, max: 3, integer: true } } }, "w.min: must be a whole number"],
    [{ parameters: { w: { min: 0, max: 3, interger: true } } }, 'did you mean "integer"?'],
    [{ parameters: { "step-size": { min: 0, max: 1 } } }, 'got "step-size"'],
    [{ parameters: { theta: { min: 0, max: 1 } } }, '"theta" is a built-in term'],
  ])("%j is refused", (fields, message) => {
    expect(() => declared(fields)).toThrow(InputError);
    expect(() => declared(fields)).toThrow(message);
  });
});

const ECHO = `{
  name: "echo",
  promises: "fejer",
  parameters: { w: { min: 1, max: 2 }, sweeps: { min: 1, max: 4, integer: true } },
  solve({ parameters, seed }, harness) {
    const both = new Float64Array(Object.values(parameters));
    const extras = [{ y: both, one: [7], t: 0.5, none: null }, undefined, [{ y: both }, { y: 1 }, { d: 1 }, { w: 1 }, { y: [1, NaN] }][seed]];
    for (const extra of extras) harness.iterate([0], { extra });
    both.fill(0);
    return "gave-up";
  },
}`;

describe.each([
  ["in this thread", async () => (await import(scratch().write("echo.mjs", `export default ${ECHO}`))).default],
  ["over the protocol", () => ({ module: scratch().write("echo.mjs", `export default ${ECHO}`) })],
])("%s", (_, echo) => {
  test("parameters go in, and extras come out beside their iterates, under free names and with steady lengths", async () => {
    await withRunner({ solver: await echo() }, async (runner) => {
      const run = (seed) =>
        runner.run(caseFor(HALF_LINE, { seed, parameters: { w: 1.25, old: 9 } }), new Problem(HALF_LINE));
      const y = vector(1.25, 2);
      expect((await run(0)).extras).toEqual([undefined, { y, one: 7, t: 0.5 }, undefined, { y }]);
      await expect(run(1)).rejects.toThrow('"y" changed its length within a case: it was 2 with x_2 and 1 with x_4');
      await expect(run(2)).rejects.toThrow('"d" is a built-in term');
      await expect(run(3)).rejects.toThrow('"w" is the name of one of its parameters too');
      expect((await run(4)).misbehaviour.message).toContain("extra.y[1] is NaN");
    });
  });
});

test("a clash ends a check as bad input, even if the solver catches it", async () => {
  const solve = (_, harness) => {
    try {
      harness.iterate([0], { extra: { x: 1 } });
    } catch {}
    return "gave-up";
  };
  const checking = check({ solver: { name: "", promises: "feasible", solve }, instances: [HALF_LINE], cases: 3 });
  await expect(checking).rejects.toThrow(InputError);
});

test.each([
  [[], [[3]]],
  [["sparse"], { shape: [1, 1], rows: [0, 0], columns: [0, 0], values: [1, 2] }],
])("a solver that understands %j is sent A = %j", async (understands, sent) => {
  let seen: unknown;
  const solve = (task) => {
    seen = task.instance.A;
    return "gave-up";
  };
  const A = { shape: [1, 1], rows: [0, 0], columns: [0, 0], values: [1, 2] };
  await runOn({ name: "", promises: "feasible", understands, solve }, caseFor({ ...HALF_LINE, A }));
  expect(seen).toEqual(sent);
});
