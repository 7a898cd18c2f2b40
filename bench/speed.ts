import { execFileSync, spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { cpus, tmpdir } from "node:os";
import { join } from "node:path";
import { alea } from "seedrandom";

/** `npm run bench [-- PART…]`: the tables of docs/performance.md. It needs Linux, gcc, NumPy and Hypothesis. */

const PYTHON = process.env.FEJER_PYTHON ?? "/usr/bin/python3";
const ROUNDS = 21;
const scratch = mkdtempSync(join(tmpdir(), "fejer-bench-"));
const here = (path: string): string => new URL(path, import.meta.url).pathname;
const FEJER = [process.execPath, here("../dist/src/cli/bin.js")];
const ONE_CORE = ["taskset", "-c", "0"];
const env = { ...process.env, OPENBLAS_NUM_THREADS: "1", OPENBLAS_CORETYPE: undefined, OPENBLAS_L2_SIZE: undefined };

function output([program, ...args]: string[]): number[] {
  return execFileSync(program, args, { env, cwd: scratch, encoding: "utf8" }).trim().split(" ").map(Number);
}

/** Wall time, start-up included, and peak memory in MB. */
function timed([program, ...args]: string[]): { seconds: number; megabytes: number } {
  const began = performance.now();
  const { status, stderr } = spawnSync("/usr/bin/time", ["-f", "%M", program, ...args], {
    env,
    cwd: scratch,
    encoding: "utf8",
  });
  if (status !== 0) throw new Error(`${args.join(" ")} exited with ${status}: ${stderr}`);
  return { seconds: (performance.now() - began) / 1000, megabytes: Number(stderr.trim().split("\n").at(-1)) / 1024 };
}

/**
 * The least of each time, taken in turns. A shared machine can switch between two speeds, and then one program's median
 * may fall in a fast spell and its rival's in a slow one.
 */
function interleaved(measurements: (() => number)[], rounds = ROUNDS): number[] {
  const table = Array.from({ length: rounds }, () => measurements.map((measure) => measure()));
  return measurements.map((_, i) => Math.min(...table.map((row) => row[i])));
}

function report(
  work: string,
  ours: string,
  theirs: string,
  ratio: number,
  target: string,
  met: boolean | undefined,
): void {
  console.log(
    `| ${work} | ${ours} | ${theirs} | ${ratio.toFixed(2)} | ${target} | ${met === undefined ? "" : met ? "met" : "**missed**"} |`,
  );
}

const check = (...flags: (string | number)[]): string[] => [
  ...FEJER,
  "check",
  "--seed",
  "1",
  "--no-save",
  ...flags.map(String),
];
const LEMMA = ["--claim", "lemma-3.1-i", "--workers", 1];

function property(): void {
  const cases = 30_000;
  const [ours, theirs] = interleaved(
    [
      () => timed([...ONE_CORE, ...check(...LEMMA, "--iterations", 100, "--cases", cases)]).seconds / cases,
      () => 1 / output([...ONE_CORE, PYTHON, here("baselines/lemma_property.py"), "1500"])[0],
    ],
    3,
  ).map((seconds) => 1 / seconds);
  report(
    "Lemma 3.1(i), 100 steps, one core",
    `${ours.toFixed(0)} cases/s`,
    `Hypothesis ${theirs.toFixed(0)}`,
    ours / theirs,
    "≥ 5",
    ours / theirs >= 5,
  );
}

/** An instance with no solution, so that both sides are violated at every step. */
function writeStepData(n: number): string {
  const random = alea(`step ${n}`);
  const unit = (): number[] => {
    const row = Array.from({ length: n }, () => random() - 0.5);
    const length = Math.hypot(...row);
    return row.map((entry) => entry / length);
  };
  const opposed = (): number[] =>
    Array.from({ length: n / 2 }, unit).flatMap((row) => [...row, ...row.map((entry) => -entry)]);
  const offsets = (): number[] => Array.from({ length: n }, () => -1 - random());
  const path = join(scratch, `step-${n}.bin`);
  writeFileSync(
    path,
    Float64Array.from(
      [Array.from({ length: n }, unit).flat(), opposed(), opposed(), offsets(), offsets(), unit(), 0.1].flat(),
    ),
  );
  return path;
}

function steps(): void {
  const compiled = join(scratch, "step");
  execFileSync("gcc", ["-O2", "-o", compiled, here("baselines/step.c"), "-lm"]);
  const programs = [[process.execPath, here("step.mjs")], [PYTHON, here("baselines/step.py")], [compiled]];
  for (const [n, count, target] of [
    [8, 100_000, 8],
    [32, 20_000, 1.5],
    [256, 500, undefined],
  ] as const) {
    const data = writeStepData(n);
    const run = (program: string[], length: number): number[] => output([...program, data, String(n), String(length)]);
    const norms = programs.map((program) => run(program, 200)[1]);
    if (norms.some((norm) => !(Math.abs(norm / norms[0] - 1) < 1e-9)))
      throw new Error(`the three steps differ at n = ${n}: ${norms}`);
    const [ours, numpy, c] = interleaved(programs.map((program) => () => 1e6 * run(program, count)[0]));
    const [work, time] = [`one step, n = ${n}`, `${ours.toFixed(2)} µs`];
    report(
      work,
      time,
      `NumPy ${numpy.toFixed(2)}`,
      numpy / ours,
      target ? `≥ ${target} times faster` : "none",
      target && numpy / ours >= target,
    );
    report(work, time, `C ${c.toFixed(2)}`, ours / c, "≤ 3 times slower", ours / c <= 3);
  }
}

function workers(): void {
  const commands = [check("--workers", 2), check("--workers", 1), [...ONE_CORE, ...check("--workers", 1)]];
  const [two, one, pinned] = interleaved(
    commands.map((command) => () => timed(command).seconds),
    5,
  );
  const [work, time] = ["the default check, two workers", `${two.toFixed(1)} s`];
  report(work, time, `one worker ${one.toFixed(1)}`, one / two, "≥ 1.6", one / two >= 1.6);
  // A lone worker has the other core for its compiler and garbage collector.
  report(work, time, `one worker on one core ${pinned.toFixed(1)}`, pinned / two, "none", undefined);
}

function scaling(): void {
  const [few, many] = [10_000, 100_000].map((cases) => timed(check("--cases", cases, "--workers", 2)));
  const time = many.seconds / few.seconds;
  report(
    "100,000 cases, time",
    `${many.seconds.toFixed(0)} s`,
    `10,000: ${few.seconds.toFixed(1)}`,
    time,
    "≤ 11",
    time <= 11,
  );
  const [memory, before] = [many.megabytes, few.megabytes];
  report(
    "100,000 cases, peak memory",
    `${memory.toFixed(0)} MB`,
    `10,000: ${before.toFixed(0)}`,
    memory / before,
    "< 500 MB",
    memory < 500,
  );
  const [short, long] = [200, 2000].map(
    (length) => timed(check("--cases", 1000, "--workers", 1, "--iterations", length)).seconds,
  );
  report(
    "2,000 steps a case, time",
    `${long.toFixed(1)} s`,
    `200: ${short.toFixed(1)}`,
    long / short,
    "≤ 11",
    long / short <= 11,
  );
}

function help(): void {
  const [ours, bare] = interleaved(
    [
      [...FEJER, "--help"],
      [process.execPath, "-e", ""],
    ].map((command) => () => 1000 * timed(command).seconds),
  );
  report("`fejer --help`", `${ours.toFixed(0)} ms`, `bare Node ${bare.toFixed(0)}`, ours / bare, "none", undefined);
}

const parts = { property, steps, workers, scaling, help };
console.log(`${cpus().length} × ${cpus()[0].model}, Node ${process.version}\n`);
console.log("| work | fejer | baseline | ratio | target | |\n|---|---:|---:|---:|---|---|");
try {
  for (const [name, measure] of Object.entries(parts))
    if (process.argv.length === 2 || process.argv.includes(name)) measure();
} finally {
  rmSync(scratch, { recursive: true });
}
