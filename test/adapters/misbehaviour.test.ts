/** @module-tag sweep */

import { spawn } from "node:child_process";
import { once } from "node:events";
import { PassThrough } from "node:stream";
import { describe, expect, test } from "vitest";
import { hostModule } from "../../src/adapters/module-host.js";
import { assert, check, defineSolver } from "../../src/index.js";
import { BIN, claimOf, HALF_LINE, halfspace, scratch, until } from "../support.js";
import { command, isRunning, PLANE, pidsIn } from "./processes.js";

/** The cases alternate between a line, where the solver behaves, and a plane. */
const alternating = { instances: [HALF_LINE, PLANE], cases: 3, iterations: 3, seed: 1, shrink: false };

test.each([
  ["crash", "it exited with status 9", "Traceback: boom"],
  ["hang", "did not end the case within 1 s"],
  ["nan", "the iterate x[0] is NaN"],
  ["null", "the iterate x[0] is null"],
  ["short", "1 entries where 2 are needed"],
  ["truncated", "not valid JSON"],
  ["status", 'got "converged"'],
  ["side", 'side must be "f" or "g", got "h"'],
  ["index", "holds 99, but indices run from 0 to 0"],
  ["hello", "said hello again"],
  ["iterates", "more than the 3 iterates"],
  ["chatter", "its output does not end", "spam spam"],
  ["line", "a line of more than", "xxxx"],
])("%s is a finding, and the run goes on", async (mode, message, output = undefined) => {
  const report = await check({ ...alternating, solver: { command: command(mode) }, timeout: mode === "hang" ? 1 : 60 });
  const protocol = claimOf(report, "solver-protocol");
  expect([report.verdict, protocol.held, protocol.violated]).toEqual(["violated", 2, 1]);
  expect(protocol.counterexample.failure.details[0]).toContain(message);
  expect(protocol.counterexample.instance.A).toEqual(PLANE.A);
  if (output) expect(protocol.counterexample.failure.output).toContain(output);
});

test("warnings on either stream are no fault, with one process or two", async () => {
  const options = { ...alternating, cases: 6, solver: { command: command("noisy") } };
  const report = await check(options);
  expect(report.verdict).toBe("holds");
  expect(await check({ ...options, workers: 2 })).toEqual(report);
});

test("a crash is shrunk like any other failure, and the solver never sees the solution", async () => {
  const report = await check({
    solver: { command: command("short-and-done") },
    seed: 1,
    cases: 12,
    maxDimension: 3,
    iterations: 2,
    claims: ["equation-3.5"],
  });
  const { A, f, g } = claimOf(report, "solver-protocol").counterexample.instance;
  expect(A).toEqual([[0, 0]]);
  expect([...f, ...g]).toHaveLength(1);
  expect(report.endings.misbehaved).toBe(report.claims[0].violated);
  expect(report.endings.budget).toBeGreaterThan(3);
});

test("a solver that always hangs ends the run early", async () => {
  const report = await check({ ...alternating, cases: 50, solver: { command: command("hang-always") }, timeout: 0.05 });
  expect(report).toMatchObject({
    verdict: "violated",
    partial: true,
    cases: 5,
    reason: "the solver hung on 5 cases in a row",
  });
});

test.each([
  ["echo no such module >&2; exit 1", /exited with status 1.*flush.*no such module/s],
  ["exec sleep 60", /nothing came within 5 s.*flush/s],
])("a command that never says hello gets no verdict: %s", async (silent, reason) => {
  expect(await check({ solver: { command: silent }, timeout: 0.1 })).toMatchObject({
    verdict: "inconclusive",
    cases: 0,
    reason: expect.stringMatching(reason),
  });
});

test.each([
  ['{"type":"hello","protocol":2}', "speaks protocol 2"],
  ['{"type":"hello","protocol":1,"promises":"fejér"}', 'did you mean "fejer"?'],
  ['{"type":"hello","protocol":1,"promises":"algorithm-3.1","controls":[]}', "at least one is needed"],
])("a wrong hello is bad input: %s", async (hello, message) => {
  await expect(check({ solver: { command: `echo '${hello}'; cat` } })).rejects.toThrow(message);
});

describe("no child outlives the run", () => {
  test("when it ends", async () => {
    const pids = scratch().path("pids");
    await check({ ...alternating, solver: { command: command("crash", pids) } });
    // Each start writes two: the first, the one after the crash, and the one in which the failure is repeated.
    expect(pidsIn(pids)).toHaveLength(6);
    await until(() => !pidsIn(pids).some(isRunning));
  });

  test.each(["SIGINT", "SIGTERM", "SIGHUP"])("on %s, even if it hangs", async (signal) => {
    const pids = scratch().path("pids");
    const run = spawn(
      process.execPath,
      [BIN, "check", "--no-save", "--timeout", "600", "--solver-cmd", command("hang-always", pids)],
      { stdio: "ignore" },
    );
    await until(() => pidsIn(pids).length === 2);
    run.kill(signal);
    const [status, killedBy] = await once(run, "exit");
    expect(status ?? killedBy).toBe(130);
    await until(() => !pidsIn(pids).some(isRunning));
  });
});

describe("in this process", () => {
  const finding = async (solve, options = {}) => {
    const report = await check({
      ...alternating,
      cases: 1,
      solver: defineSolver({ name: "mine", promises: "algorithm-3.1", controls: ["cyclic"], solve }),
      ...options,
    });
    return report.claims.find(({ counterexample }) => counterexample)?.counterexample.failure.details[0];
  };

  test("a throw, a promise that never settles and an endless caller are findings", async () => {
    expect(await finding(() => JSON.parse("{"))).toContain("it threw SyntaxError");
    expect(await finding(() => new Promise(() => {}), { timeout: 0.05 })).toContain("did not end the case");
    const endless = (task, harness) => {
      for (;;) harness.evaluate("f", task.start);
    };
    expect(await finding(endless, { timeout: 0.05 })).toContain("did not end the case");
  });

  test("catching the harness's objection does not undo it", async () => {
    const swallowing = (_, harness) => {
      try {
        harness.iterate([0], { I: [0, 0] });
      } catch {}
      return "gave-up";
    };
    expect(await finding(swallowing)).toContain("holds an index twice");
  });

  test.each([
    [{ kind: "cyclic" }, { I: [] }, "the cyclic control takes [0]"],
    [{ kind: "cyclic" }, { mu: [0.5, 0.5] }, "for the 1 indices"],
    [{ kind: "stochastic" }, { I: [] }, "takes one index"],
    [{ kind: "stochastic" }, {}, "must report I"],
    [{ kind: "most-violated" }, { I: [1] }, "non-empty subset of [0]"],
  ])("under %j the report %j breaks the rules", async ({ kind }, said, message) => {
    const instances = [
      { ...HALF_LINE, f: [halfspace([1]), halfspace([1], 9)], X: { kind: "halfspace", normal: [-1], offset: 0 } },
    ];
    const solver = {
      name: "mine",
      promises: "algorithm-3.1",
      controls: [kind],
      solve: (task, harness) => harness.iterate(task.start, said) ?? "gave-up",
    };
    const report = await check({ ...alternating, instances, cases: 4, solver, claims: ["solver-choices"] });
    expect(claimOf(report, "solver-choices").counterexample.failure.details[0]).toContain(message);
  });

  test("a solver may project onto a constraint that is not a plain set", async () => {
    const nearest = [];
    const solver = {
      name: "",
      promises: "feasible",
      solve: (_, harness) => nearest.push(...harness.project("g", [0, 0], 0)) && "gave-up",
    };
    await check({
      solver,
      cases: 1,
      instances: [
        {
          A: [
            [1, 0],
            [0, 1],
          ],
          g: [{ kind: "cobb-douglas", exponents: [0.5, 0.5], floor: 2 }],
        },
      ],
    });
    expect(nearest).toEqual([expect.closeTo(2, 6), expect.closeTo(2, 6)]);
  });

  test("assert throws the report, and an expected failure does not fail the run", async () => {
    const options = {
      ...alternating,
      claims: ["lemma-3.1-ii"],
      solver: {
        name: "away",
        promises: "fejer",
        solve: (task, harness) => harness.iterate(task.start.map((x) => x + 9)) ?? "gave-up",
      },
    };
    await expect(assert(options)).rejects.toThrow(/✗ lemma-3.1-ii.*VIOLATED/s);
    const report = await assert({ ...options, expectedFailures: { "lemma-3.1": "it is a test" } });
    expect(claimOf(report, "lemma-3.1-ii")).toMatchObject({ verdict: "violated", expectedFailure: "it is a test" });
    await expect(check({ ...options, expectedFailures: { "lemma-3.1-ii": " " } })).rejects.toThrow("needs a reason");
  });
});

describe("a module from the command line", () => {
  test("is stopped in a bare endless loop", async () => {
    const module = scratch().write(
      "loop.ts",
      `export default { name: "loop", promises: "fejer", solve(task: { start: number[] }) { while (task.start.length === 2) {} return "gave-up"; } };`,
    );
    const protocol = claimOf(await check({ ...alternating, solver: { module }, timeout: 1 }), "solver-protocol");
    expect([protocol.held, protocol.violated]).toEqual([2, 1]);
  });

  test("may import fejer, other TypeScript files and CommonJS defaults", async () => {
    const { write } = scratch();
    write("status.cjs", 'module.exports = () => "gave-up";');
    const module = write(
      "mine.ts",
      `import status from "./status.cjs";\nimport { defineSolver } from "fejer";\nexport const solver = defineSolver({ name: "mine", promises: "feasible", solve: () => status() });`,
    );
    expect((await check({ ...alternating, solver: { module } })).endings.gaveUp).toBe(3);
  });

  test("is hosted by protocol 1", async () => {
    const host = async (path, ...tasks) => {
      let written = "";
      await hostModule(
        path,
        new PassThrough().end(tasks.map((task) => `${JSON.stringify(task)}\n`).join("")),
        (text) => {
          written += text;
        },
      );
      return written
        .split("\n")
        .filter(Boolean)
        .map((line) => JSON.parse(line));
    };
    const { write } = scratch();
    const task = {
      instance: HALF_LINE,
      start: [1],
      control: { kind: "cyclic" },
      stepsize: 0.5,
      iterations: 1,
      tolerance: 0,
      seed: 0,
    };
    const half = write(
      "half.mjs",
      `export default { promises: "fejer", solve(task, harness) { harness.iterate([task.start[0] / 2]); return "budget"; } };`,
    );
    expect((await host(half, task, { ...task, iterations: 0 })).slice(1)).toMatchObject([
      { type: "iterate", x: [0.5] },
      { type: "done", status: "budget" },
      { type: "error", kind: "overrun" },
    ]);
    expect(await host(write("empty.mjs", "export const other = 1;"))).toEqual([
      { type: "error", message: expect.stringContaining("it exports [other]") },
    ]);
    expect(await host(write("broken.ts", "export default {"))).toEqual([
      { type: "error", message: expect.stringContaining("could not be loaded") },
    ]);
  });
});

test("a run that diverges is not shrunk to a start next to the limit on numbers", async () => {
  const solver = {
    name: "diverges",
    promises: "feasible",
    solve({ start, iterations }, harness) {
      for (let k = 1; k <= iterations; k++) harness.iterate(start.map((entry) => entry * 1e10 ** k));
      return "budget";
    },
  };
  const report = await check({ solver, seed: 1, cases: 5, families: ["polyhedral"], maxDimension: 2, iterations: 20 });
  const { start, failure } = claimOf(report, "solver-protocol").counterexample;
  expect(Math.hypot(...start)).toBeLessThan(1e10);
  expect(failure.step).toBeGreaterThan(9);
});
