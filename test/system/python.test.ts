import { beforeAll, describe, expect, test } from "vitest";
import { packageFile } from "../../src/adapters/package-files.js";
import { shellQuote } from "../../src/adapters/shell.js";
import { AWKWARD_NUMBERS, caseMessage, converse, DONE, LINEAR_CASE } from "./scripted.js";
import { type Checked, packageText, replaced, requirePython, Workspace } from "./workspace.js";

beforeAll(requirePython);

/** -S leaves out site-packages, and NumPy with them. */
const WITHOUT_NUMPY = "python3 -S";

const example = (name: string): string => `python3 ${shellQuote(packageFile("examples", "python", name))}`;

function withAdapter(source: string): Workspace {
  const workspace = new Workspace();
  workspace.write("fejer_client.py", packageText("clients", "fejer_client.py"));
  workspace.write("solver.py", source);
  return workspace;
}

describe("correct solvers pass", () => {
  test("the adapter from init, by the command that is printed, and without NumPy", () => {
    const workspace = new Workspace();
    const command = workspace.init(`python "it's new"`);
    expect(workspace.shell(`${command} --seed 1 --cases 20`)).toMatchObject({ status: 0, stderr: "" });
    expect(workspace.shell(`${WITHOUT_NUMPY} -c "import numpy"`).status).toBe(1);
    const { status, claim } = workspace.check(`${WITHOUT_NUMPY} "it's new/solver.py"`, "--cases 20");
    expect([status, claim("solver-steps").verdict]).toEqual([0, "holds"]);
  });

  test("Algorithm 3.1 under all five controls", () => {
    const { status, report, claim } = new Workspace().check(example("algorithm_3_1.py"), "--cases 40 --iterations 12");
    expect([status, report.solver.controls.length]).toEqual([0, 5]);
    for (const id of ["solver-steps", "solver-choices", "lemma-4.1", "lemma-4.2", "lemma-4.3"])
      expect(claim(id).verdict, id).toBe("holds");
  });

  test.each(["cq.py", "kaczmarz.py"])("%s", (name) => {
    const { status, claim } = new Workspace().check(example(name), "--cases 30");
    expect([status, claim("lemma-3.1-ii").verdict, claim("solver-feasible").verdict]).toEqual([0, "holds", "holds"]);
  });
});

describe("faulty solvers are caught", () => {
  const REPORT = "harness.iterate(x, I=I, J=J)";

  function checkEdited(from: string, to: string, flags = "--claim solver-protocol --cases 4"): Checked {
    const source = replaced(packageText("examples", "python", "algorithm_3_1.py"), from, to);
    return withAdapter(source).check("python3 solver.py", `${flags} --control parallel --iterations 3`);
  }

  test("A where Aᵀ belongs", () => {
    const square = "--claim solver-steps --cases 10 --min-dimension 2 --max-dimension 2";
    const { status, claim } = checkEdited("A.T @", "(A if len(A) == len(x) else A.T) @", square);
    expect(status).toBe(1);
    expect(claim("solver-steps").counterexample?.failure.cause).toBe("transpose");
  });

  test("an exception, with the line that raised it", () => {
    const { status, claim } = checkEdited(REPORT, "harness.iterate(x * (1 // 0))");
    const failure = claim("solver-protocol").counterexample?.failure;
    expect(status).toBe(1);
    expect(failure?.inequality).toBe("the solver must not crash");
    expect(failure?.details.join()).toContain("ZeroDivisionError");
    expect(failure?.output).toMatch(/solver\.py", line \d+, in solve\n.*1 \/\/ 0/);
  });

  test.each([
    ["NaN", "harness.iterate(x * np.nan)", "x[0] is NaN"],
    ["an infinity", "harness.iterate(x - np.inf)", "x[0] is -Infinity"],
    ["an overwritten start", `${REPORT}; task.start += 1`, "overwrote the caller's start"],
    ["an overwritten A", `${REPORT}; A[0, 0] += 1`, "overwrote the caller's A"],
  ])("%s", (_, faulty, finding) => {
    const { status, claim } = checkEdited(REPORT, faulty);
    expect(status).toBe(1);
    expect(claim("solver-protocol").counterexample?.failure.details.join()).toContain(finding);
  });

  test("no flush, without the client", () => {
    const hello = `print('{"type":"hello","protocol":1,"promises":"feasible"}')`;
    const workspace = withAdapter(`import sys\n${hello}\nsys.stdin.readline()\n`);
    const { status, stdout } = workspace.shell("fejer check --solver-cmd 'python3 solver.py' --seed 1 --timeout 1");
    expect(status).toBe(3);
    expect(stdout).toMatch(/never said hello.*flush/s);
  });
});

describe("the client", () => {
  function talk(body: string[], script: object[], python = "python3"): ReturnType<typeof converse> {
    const lines = [
      "import math, os, sys",
      "from fejer_client import numpy as np, serve",
      "def solve(task, harness):",
      ...[...body, 'return "gave-up"'].map((line) => `    ${line}`),
      'serve(solve, promises="algorithm-3.1")',
    ];
    return converse(withAdapter(lines.join("\n")), `${python} solver.py`, script);
  }

  test.each(["python3", WITHOUT_NUMPY])("keeps every digit, under %s", (python) => {
    const x = AWKWARD_NUMBERS;
    const body = ['harness.iterate(harness.project("X", task.start))'];
    const { afterHello } = talk(body, [caseMessage({}, x), { point: x }], python);
    expect(afterHello).toEqual([{ type: "project", onto: "X", at: x }, { type: "iterate", x }, DONE]);
  });

  test("gives float arrays of the right shapes", () => {
    const body = [
      "assert task.A.shape == (2, 1) and task.start.shape == (1,) and task.A.dtype == task.start.dtype == float",
      "assert task.X.lower[0] == -math.inf and task.f == [] and task.g[0].of[0].set.upper.tolist() == [2, math.inf]",
      "assert type(task.iterations) is type(task.seed) is int and task.control.alpha == 1",
      'values, normals = harness.evaluate("g", task.A @ task.start, [])',
      "assert values.shape == (0,) and normals.shape == (0, 2)",
    ];
    const g = [{ kind: "max", of: [{ set: { kind: "box", lower: [0, 0], upper: [2, null] } }] }];
    const instance = { A: [[1], [2]], X: { kind: "box", lower: [null], upper: [3] }, g };
    const { afterHello } = talk(body, [caseMessage(instance), { values: [], normals: [] }]);
    expect(afterHello).toEqual([{ type: "evaluate", side: "g", at: [1, 2], indices: [] }, DONE]);
  });

  test("takes columns, float32, NumPy scalars and ranges", () => {
    const body = [
      "harness.iterate(np.float32([[0.1], [2]]), stepsize=np.float32(0.5), I=np.int64(1), J=range(2), mu=1)",
      "harness.iterate([np.float32(1), np.array([2.0])], nu=np.matrix([[0.25, 0.75]]))",
    ];
    expect(talk(body, [caseMessage({})]).afterHello).toEqual([
      { type: "iterate", x: [Math.fround(0.1), 2], stepsize: 0.5, I: [1], J: [0, 1], mu: [1] },
      { type: "iterate", x: [1, 2], nu: [0.25, 0.75] },
      DONE,
    ]);
  });

  test.each(["python3", WITHOUT_NUMPY])("states a linear case as inequalities, under %s", (python) => {
    const body = [
      "G, b, lower, upper = harness.inequalities()",
      "assert [list(row) for row in G] == [[0.6, 0.8], [-2, 1]] and list(b) == [2, 3]",
      "assert list(lower) == [-1, -math.inf] and list(upper) == [math.inf, math.inf]",
    ];
    const curved = caseMessage({ f: [{ set: { kind: "ball", center: [0], radius: 1 } }] });
    expect(talk(body, [LINEAR_CASE, curved], python).afterHello).toEqual([
      DONE,
      expect.objectContaining({ type: "error", message: expect.stringContaining('accepts="linear"') }),
    ]);
  });

  test("keeps prints out of the protocol", () => {
    const body = [`print('{"type":"done","status":"feasible"}', end="")`, 'os.write(1, b"from C")'];
    const { afterHello, stderr } = talk(body, [caseMessage({})]);
    expect(afterHello).toEqual([DONE]);
    expect(stderr).toContain('"feasible"');
    expect(stderr).toContain("from C");
  });

  test.each([
    ["harness.iterate(np.eye(2))", "x must be a vector, but its shape is (2, 2)"],
    ["harness.iterate([(-1) ** 0.5])", "complex"],
    ["return task.start", "solve must return"],
    ["task.lambda_", "no field 'lambda_'"],
    ["sys.exit(4)", "SystemExit: 4"],
    ["input()", "EOFError"],
  ])("reports %s, and serves the next case", (line, finding) => {
    const error = expect.objectContaining({ type: "error", message: expect.stringContaining(finding) });
    expect(talk([line], [caseMessage({}), caseMessage({})])).toMatchObject({ status: 0, afterHello: [error, error] });
  });

  test("ends quietly when its input closes in the middle of a case", () => {
    const outcome = talk(['harness.project("X", task.start)'], [caseMessage({})]);
    expect(outcome).toMatchObject({ status: 0, stderr: "", afterHello: [{ type: "project" }] });
  });
});
