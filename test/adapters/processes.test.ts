/** @module-tag sweep */

import { spawn } from "node:child_process";
import { once } from "node:events";
import { describe, expect, test } from "vitest";
import { withRunner } from "../../src/adapters/open-runner.js";
import { plainWords, shellQuote } from "../../src/adapters/shell.js";
import { Problem } from "../../src/geometry/problem.js";
import { check } from "../../src/index.js";
import { caseFor, HALF_LINE, ROOT, scratch, until } from "../support.js";
import { command, isRunning, PLANE, pidsIn } from "./processes.js";

const ENDLESS = { instances: [HALF_LINE], seed: 1, timeout: 1000 };

test.each(["SIGKILL", "SIGTERM"])(
  "a hung solver and its helper do not outlive a caller ended by %s",
  async (signal) => {
    const { path, write } = scratch();
    const options = { ...ENDLESS, solver: { command: command("hang-always", path("pids")) } };
    const library = JSON.stringify(`${ROOT}dist/src/index.js`);
    const program = write("caller.mjs", `import { check } from ${library}; await check(${JSON.stringify(options)});`);
    const caller = spawn(process.execPath, [program], { stdio: "ignore" });
    await until(() => pidsIn(path("pids")).length === 2);
    caller.kill(signal);
    expect(await once(caller, "exit")).toEqual([null, signal]);
    await until(() => !pidsIn(path("pids")).some(isRunning));
  },
);

describe("an abort ends the run, with no finding", () => {
  const interrupted = { partial: true, verdict: "inconclusive" };

  test("while a solver hangs, and the caller's signals are left alone", async () => {
    const pids = scratch().path("pids");
    const listeners = () => ["SIGINT", "SIGTERM", "SIGHUP", "exit"].map((name) => process.listenerCount(name));
    const before = listeners();
    const controller = new AbortController();
    const running = check({ ...ENDLESS, solver: { command: command("hang-always", pids) }, signal: controller.signal });
    await until(() => pidsIn(pids).length === 2);
    expect(listeners()).toEqual(before);
    controller.abort();
    expect(await running).toMatchObject(interrupted);
    await until(() => !pidsIn(pids).some(isRunning));
  });

  test.each([() => AbortSignal.abort(), () => AbortSignal.timeout(50)])("before hello: %s", async (signal) => {
    const report = await check({ ...ENDLESS, solver: { command: "sleep 1000" }, signal: signal() });
    expect(report).toMatchObject({ ...interrupted, reason: expect.stringContaining("interrupted") });
  });

  test.each([
    ["awaits for ever", () => new Promise(() => {})],
    [
      "keeps calling the harness",
      (task, harness) => {
        for (;;) harness.evaluate("f", task.start);
      },
    ],
  ])("while a solver in this thread %s", async (_, stall) => {
    const controller = new AbortController();
    const solve = (task, harness) => controller.abort() ?? stall(task, harness);
    const solver = { name: "mine", promises: "fejer", solve };
    expect(await check({ ...ENDLESS, solver, signal: controller.signal })).toMatchObject(interrupted);
  });
});

test.each([
  ["diverge", "at[0] is 1e+200", 1],
  ["status", 'got "converged"', 1],
  ["short", "1 entries where 2 are needed", 2],
])("after %s (%s), a solver has had %i processes", async (mode, finding, processes) => {
  const pids = scratch().path("pids");
  // The slow start earns it the time to end the case on a busy machine.
  const solver = { command: `sleep 0.5; ${command(mode, pids)}` };
  await withRunner({ solver }, async (runner) => {
    const run = (instance) => runner.run(caseFor(instance, { iterations: 2 }), new Problem(instance));
    const { misbehaviour, points } = await run(PLANE);
    expect([misbehaviour.message, points.length]).toEqual([expect.stringContaining(finding), 1]);
    expect(await run(HALF_LINE)).toMatchObject({ status: "budget", points: { length: 3 } });
  });
  expect(pidsIn(pids)).toHaveLength(2 * processes);
});

describe("on Windows", () => {
  test.each([
    ["C:\\work\\solver.py", "C:\\work\\solver.py"],
    ["it's new\\", `"it's new\\\\"`],
    ['python "a & b.py"', '"python ""a & b.py"""'],
    ["%PATH%", '""^%"PATH"^%""'],
    ["", '""'],
  ])("%s is quoted as %s", (word, quoted) => {
    expect(shellQuote(word, "win32")).toBe(quoted);
  });

  test("only a command that needs the shell gets one", () => {
    const words = ["C:\\Program Files (x86)\\R\\Rscript.exe", "--vanilla", "it's & so.R"];
    expect(plainWords(words.map((word) => shellQuote(word, "win32")).join("  "))).toEqual(words);
    for (const needy of ["cd a && solver", "solver 2>log", "%PYTHON% a.py", 'a "b""c"', 'a "b', 'a "b\\" c"', "a\nb"])
      expect(plainWords(needy), needy).toBeUndefined();
  });
});
