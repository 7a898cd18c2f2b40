import { EventEmitter } from "node:events";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { Writable } from "node:stream";
import { fileURLToPath } from "node:url";
import { onTestFinished } from "vitest";
import { Run } from "../src/claim/run.js";
import { main } from "../src/cli/main.js";
import { perform } from "../src/cli/perform.js";
import { Problem } from "../src/geometry/problem.js";
import { UNIT_ROUNDOFF } from "../src/numeric/rounding.js";
import { runBuiltIn } from "../src/solver/built-in.js";

export const ROOT = fileURLToPath(new URL("..", import.meta.url));
export const BIN = join(ROOT, "dist/src/cli/bin.js");

export const halfspace = (normal, offset = 0, profile = undefined) => ({
  set: { kind: "halfspace", normal, offset },
  ...(profile && { profile }),
});
export const ball = (center, radius) => ({ set: { kind: "ball", center, radius } });
export const vector = (...entries) => Float64Array.from(entries);

/** x ≤ 0 on a line, from x = 1. */
export const HALF_LINE = { A: [[1]], f: [halfspace([1])], start: [1], solution: [0] };

export function caseFor(instance, settings = {}) {
  const defaults = { control: { kind: "most-violated" }, stepsize: 0.5, iterations: 10, tolerance: 1e-9, seed: 1 };
  return { instance, start: instance.start, ...defaults, ...settings };
}

/** A run of the built-in solver, whose traces `edit` may break. */
export function runOf(testCase, edit = (trace) => trace) {
  const problem = new Problem(testCase.instance, testCase.start);
  const replicas = Array.from({ length: testCase.runs ?? 1 }, (_, i) =>
    edit(runBuiltIn({ ...testCase, seed: testCase.seed + i }, problem)),
  );
  return new Run(testCase, problem, replicas, { promises: "algorithm-3.1", unit: UNIT_ROUNDOFF });
}

/** A folder that is removed after the test, with a way to put files in it. */
export function scratch() {
  const folder = mkdtempSync(join(tmpdir(), "fejer-test-"));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  const path = (name) => join(folder, name);
  const write = (name, content) => {
    writeFileSync(
      path(name),
      typeof content === "string" || Buffer.isBuffer(content) ? content : JSON.stringify(content),
    );
    return path(name);
  };
  return { folder, path, write };
}

/** Does a command's work in this thread. All that passes to and from it is copied, as it is between threads. */
function hostHere(assignment, post) {
  const controller = new AbortController();
  const copied = (dispatch) => post(structuredClone(dispatch));
  perform(structuredClone(assignment), copied, controller.signal).then((status) => post({ kind: "status", status }));
  return { interrupt: () => controller.abort(), end() {} };
}

/** Runs the command line in this process. `during` gets the stand-in for the process, to send it signals. */
export async function fejer(args, { env = {}, tty = false, during = (_io) => {} } = {}) {
  const printed = { stdout: "", stderr: "" };
  const stream = (name) => {
    const write = (chunk, _, done) => {
      printed[name] += chunk;
      done();
    };
    return Object.assign(new Writable({ write }), { isTTY: tty, columns: 80 });
  };
  const io = Object.assign(new EventEmitter(), { stdout: stream("stdout"), stderr: stream("stderr"), env, exit() {} });
  const running = main(args.map(String), io, hostHere);
  during(io);
  const status = await running;
  return {
    status,
    ...printed,
    get json() {
      return JSON.parse(printed.stdout);
    },
  };
}

export const claimOf = (report, id) => report.claims.find((claim) => claim.id === id);

export async function until(condition) {
  for (let tries = 0; !condition(); tries++) {
    if (tries > 3000) throw new Error(`never true: ${condition}`);
    await new Promise((resolve) => setTimeout(resolve, 20));
  }
}
