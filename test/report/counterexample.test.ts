import { existsSync, readFileSync } from "node:fs";
import { DOMParser } from "linkedom";
import { describe, expect, test } from "vitest";
import { withRunner } from "../../src/adapters/open-runner.js";
import { saveCounterexample } from "../../src/formats/counterexample-folder.js";
import { audit, defineClaim, replay } from "../../src/index.js";
import { examine } from "../../src/judge/examine.js";
import { judge } from "../../src/judge/judge.js";
import { caseLines } from "../../src/report/case-lines.js";
import { renderHtml } from "../../src/report/html/page.js";
import { renderSvg } from "../../src/report/html/svg.js";
import { iterateTable } from "../../src/report/iterate-table.js";
import { withoutLargeCopies } from "../../src/report/json.js";
import { renderJunit } from "../../src/report/junit.js";
import { formatReport } from "../../src/report/text.js";
import { counterexampleOf } from "../../src/results/counterexample.js";
import { withUnused } from "../../src/shrink/unused.js";
import { caseFor, fejer, HALF_LINE, halfspace, runOf, scratch } from "../support.js";
import { all, parse, textOf } from "./dom.js";

/** False once the first coordinate has fallen below `floor`. Each k is compared twice, and the second is the worse. */
const staysAbove = (floor) =>
  defineClaim({
    id: "stays-above",
    statement: "x_{k+1} stays high.",
    hypotheses: [],
    needs: "fejer",
    check(run, tally) {
      for (let step = 1; step <= run.steps; step++)
        for (const left of [floor - 1, floor])
          tally.compare({ text: "the floor ≤ x_{k+1}" }, { left, right: run.x(step + 1)[0], slack: 1e-12, step });
    },
  });

function refute(claim, run) {
  const { violation, tightness } = judge(claim, run);
  return counterexampleOf({ violation, tightness });
}

function halfSpaceIn(n) {
  const axis = Array.from({ length: n }, (_, i) => Number(i === 0));
  return { A: [axis], f: [halfspace(axis)], start: axis, solution: axis.map(() => 0) };
}

/** x_k = 0.99^(k − 1), which first falls below 0.05 at k = 300. */
const slowRun = (n = 1) => runOf(caseFor(halfSpaceIn(n), { stepsize: 0.01, iterations: 300 }));

function saved(counterexample) {
  const { folder, path } = scratch();
  return { file: saveCounterexample(folder, "stays-above", "built-in", counterexample), folder, path };
}

describe("the table of iterates", () => {
  test("has both sides of a claim written as code, up to the failure", () => {
    const found = refute(staysAbove(0.2), runOf(caseFor(HALF_LINE)));
    expect(found.failure.sides).toEqual([0.5, 0.25, 0.125].map((right, i) => ({ k: i + 1, left: 0.2, right })));
    const { head, rows } = iterateTable(found, 3, 4);
    expect([head, ...rows.map(({ cells }) => cells)].map(String)).toEqual([
      "k,x_k,left,right",
      "2,0.5,0.2,0.25",
      "3,0.25,0.2,0.125",
      "4,0.125,,",
    ]);
    expect(rows.map(({ fails }) => fails)).toEqual([false, true, false]);
  });

  test("keeps each extra beside its own iterate when the beginning is lost", () => {
    const run = slowRun();
    run.trace.extras = run.trace.points.map((x, i) => (i === 0 ? undefined : { t: i + 1, y: x }));
    const found = refute(staysAbove(0.05), run);
    expect([found.failure.step, found.pathFrom, found.path.length]).toEqual([299, 101, 200]);
    expect(found.extras[0]).toEqual({ t: 101, y: found.path[0] });
    expect(iterateTable(found, 1, 4).rows[0].cells).toEqual(["300", "0.0495363", "300", "0.0495363", "", ""]);
  });

  test("gives a solver that stands still one row", () => {
    const found = {
      ...refute(staysAbove(0.2), runOf(caseFor(HALF_LINE))),
      failure: {},
      path: [[2], ...Array(50).fill([1])],
    };
    expect(iterateTable(found, 6, 4).rows.map(({ cells }) => cells)).toEqual([
      ["1", "2"],
      ["2–51", "1"],
    ]);
  });

  test("shows a move that is small beside the distance from the origin", () => {
    const far = { A: [[1]], f: [halfspace([1], 1e9)], start: [1e9 + 1], solution: [1e9] };
    const { rows } = iterateTable(refute(staysAbove(1e9 + 0.3), runOf(caseFor(far))), 6, 4);
    expect(rows.map(({ cells }) => Number(cells[1]) - 1e9)).toEqual([1, 0.5, 0.25]);
  });

  test("counts k from the start of an audited trace, in whichever piece it fails", async () => {
    const trace = Array.from({ length: 4200 }, (_, i) => [5000 - i]);
    const { claims } = await audit({ ...HALF_LINE, start: [5000] }, trace, {
      promises: "fejer",
      claims: [staysAbove(850)],
    });
    const found = claims[0].counterexample;
    expect(iterateTable(found, 2, 4).rows[0]).toEqual({ cells: ["4151", "850", "850", "849"], fails: true });
    expect(caseLines(found, 400).join("\n")).not.toMatch(/A =|control|stepsize|tolerance|seed/);
  });
});

describe("the printed case", () => {
  async function linesFor(factor, instance = HALF_LINE) {
    const solve = (task, harness) => {
      harness.iterate([task.start[0] * factor(task)]);
      return "gave-up";
    };
    return withRunner({ solver: { name: "mine", promises: "fejer", solve } }, async (runner) => {
      const claim = staysAbove(0.9);
      const { run } = await examine(caseFor({ ...instance, beta: 1, L: 1 }), [claim], runner);
      return caseLines(await withUnused(refute(claim, run), { claim, runner }), 400);
    });
  }

  test.each([
    ["iterations = 10", () => 0.5],
    ["stepsize = 0.5, iterations = 10", ({ stepsize }) => stepsize],
    ["iterations = 10, tolerance = 1e-9", ({ tolerance }) => tolerance],
    ["iterations = 10, seed = 1", ({ seed }) => seed / 4],
    ['control = {kind: "most-violated"}, iterations = 10', ({ control }) => control.kind.length / 100],
  ])("has only the settings that the solver read: %s", async (settings, factor) => {
    expect((await linesFor(factor)).at(-1)).toBe(settings);
  });

  test("has an A that no g uses only if something else does", async () => {
    const instance = { ...HALF_LINE, A: [[2]] };
    expect(await linesFor(() => 0.5, instance)).not.toContain("A = [[2]]");
    expect(await linesFor(({ instance }) => 0.5 / instance.A[0][0], instance)).toContain("A = [[2]]");
  });

  test("ends with the solver's parameters", () => {
    expect(caseLines(caseFor(HALF_LINE, { parameters: { inertia: 0.3 } }), 400).at(-1)).toBe("inertia = 0.3");
  });
});

describe("replay", () => {
  test("writes every iterate, and audit finds the same failure in them", async () => {
    const [claim, run] = [staysAbove(0.05), slowRun()];
    const { file, path } = saved(refute(claim, run));
    await replay([file], { claims: [claim], trace: path("t.csv") });
    const rows = readFileSync(path("t.csv"), "utf8").trim().split("\n").slice(1);
    expect(rows.map(Number)).toEqual(run.trace.points.map(([x]) => x));
    const { claims } = await audit(HALF_LINE, path("t.csv"), { promises: "fejer", claims: [claim] });
    expect(claims[0].counterexample.failure.step).toBe(299);
  });

  test.each([
    [1, "on the number line"],
    [2, "in the plane"],
    [5, "Both sides"],
  ])("draws %i dimensions in a file that needs no stylesheet", async (n, subject) => {
    const { file, path } = saved(refute(staysAbove(0.2), runOf(caseFor(halfSpaceIn(n)))));
    await replay([file], { claims: [staysAbove(0.2)], svg: path("f.svg") });
    const source = readFileSync(path("f.svg"), "utf8");
    const svg = new DOMParser().parseFromString(source, "image/svg+xml");
    expect(svg.querySelector("svg svg").getAttribute("aria-label")).toContain(subject);
    expect(source).toContain('stroke="#b8261c"');
    expect(source).not.toMatch(/currentColor|var\(|NaN|<clippath/);
  });

  test("says so when there is no failure to draw", async () => {
    const { file, path } = saved(refute(staysAbove(0.2), runOf(caseFor(HALF_LINE))));
    const { notes } = await replay([file], { claims: [staysAbove(-1)], svg: path("f.svg") });
    expect([notes, existsSync(path("f.svg"))]).toEqual([["No picture was written, since nothing failed."], false]);
  });

  test("refuses to write several counterexamples to one file", async () => {
    const { file, path } = saved(refute(staysAbove(0.2), runOf(caseFor(HALF_LINE))));
    const { status, stderr } = await fejer(["replay", file, file, "--trace", path("t.csv")]);
    expect([status, stderr]).toEqual([2, expect.stringContaining("but there are 2")]);
    expect((await fejer(["replay", file, "--trace", path("t"), "--svg", path("t")])).stderr).toContain("overwrite");
  });
});

describe("every form of a report", () => {
  const forms = (report) => [formatReport(report), renderJunit(report), renderHtml(report)];
  const audited = (floor) => audit(HALF_LINE, [[1], [0]], { promises: "fejer", claims: [staysAbove(floor)] });

  test("calls a violation that has no form at 50 digits not confirmed, and gives no infinite tightness", async () => {
    const report = await audited(0.5);
    report.claims[0].tightness = report.claims[0].counterexample.failure.tightness = 1e9;
    for (const form of forms(report)) {
      expect(form.match(/(not )?confirmed/g)).toContain("not confirmed");
      expect(form).not.toMatch(/(?<!not )confirmed|with tightness|\binf\b/);
    }
  });

  test("stays small for a large sparse problem", async () => {
    const report = await audited(0.5);
    const [n, entries] = [20_000, Array.from({ length: 200_000 }, (_, i) => i % 20_000)];
    const A = { shape: [n, n], rows: entries, columns: entries, values: entries };
    const start = entries.slice(0, n);
    const instance = { A, g: [{ set: { kind: "ball", center: start, radius: 1 } }] };
    const large = { ...report.claims[0].counterexample, instance, start, path: [start, start] };
    Object.assign(report.claims[0], { counterexample: large, mostSevere: large });
    report.figure = { case: large, index: 0, points: [{ k: 1, distance: [1, 1], violation: 1 }] };
    for (const form of forms(report)) {
      expect(form).toContain("A is 20,000 × 20,000, sparse with 200,000 entries");
      expect(form).toContain("[0, 1, 2, 3, … 19,996 more], radius: 1}");
      expect(form.length).toBeLessThan(50_000);
    }
    expect(JSON.stringify(withoutLargeCopies(report)).match(/"shape"/g)).toHaveLength(1);
    expect(refute(staysAbove(0.05), slowRun(1000)).path).toHaveLength(50);
  });

  test("the page draws the distances of a failure to converge, and so does the picture", async () => {
    const report = await audited(0.5);
    const found = refute({ ...staysAbove(0.05), about: "limit" }, slowRun(3));
    expect(found.distances.at(-1)).toEqual({
      k: 301,
      lower: expect.closeTo(0.99 ** 300, 9),
      upper: expect.closeTo(0.99 ** 300, 9),
    });
    report.claims[0].counterexample = found;
    const page = parse(renderHtml(report));
    expect(textOf(page, ".failure figcaption")).toContain("Distance to the solution set");
    expect(all(page, ".failure > div .iterates tbody tr")).toHaveLength(200);
    expect(renderSvg(found)).toContain("Distance to the solution set");
  });
});
