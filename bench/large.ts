/**
 * `audit` and `check` on large problems, from the files to the verdict: `node bench/run.mjs large [SCALE…]`.
 * It needs NumPy and SciPy, in FEJER_PYTHON or python3.
 */
import { execFileSync, spawnSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

const here = (path: string): string => fileURLToPath(new URL(path, import.meta.url));
const count = (value: number): string => Math.round(value).toLocaleString("en-US");
const AUDIT = ["audit", "problem.json", "trace.npy", "--promises", "fejer"];
const WORK = [
  {
    name: "equalities",
    words: AUDIT,
    title: (scale: number) => `\`audit\`, 500 iterates, ${count(300 * scale)} variables, equalities and bounds`,
    target: "5 s",
  },
  {
    name: "scan",
    words: AUDIT,
    title: (scale: number) =>
      `\`audit\`, 100 iterates, ${count(20_000 * scale)} × ${count(16_384 * scale)} with ${count(1e6 * scale)} entries`,
    target: "15 s, 1 GB",
  },
  {
    name: "recovery",
    words: ["check", "problem.json", "--seed", "1", "--no-save"],
    title: (scale: number) =>
      `\`check\`, ${count(128 * Math.sqrt(scale))} × ${2 * Math.round(128 * Math.sqrt(scale))} with an ℓ1 ball, default cases`,
    target: "30 s",
  },
];
/** Has the command print what it used, threads included, as it exits. */
const REPORT_USAGE = `data:text/javascript,${encodeURIComponent(`
  import { isMainThread } from "node:worker_threads";
  if (isMainThread) process.on("exit", () => console.error(JSON.stringify(process.resourceUsage())));`)}`;

const scales = process.argv.length > 2 ? process.argv.slice(2).map(Number) : [1, 10];
console.log("| work | target | verdict | time | processor time | peak memory |\n|---|---|---|---:|---:|---:|");
for (const { name, words, title, target } of WORK) {
  for (const scale of scales) {
    const cwd = mkdtempSync(join(tmpdir(), "fejer-bench-"));
    execFileSync(process.env.FEJER_PYTHON ?? "python3", [here("large.py"), name, String(scale), cwd]);
    const command = ["--import", REPORT_USAGE, here("../dist/src/cli/bin.js"), ...words, "--json"];
    const began = performance.now();
    const { stdout, stderr } = spawnSync(process.execPath, command, { cwd, encoding: "utf8", maxBuffer: 2 ** 30 });
    const seconds = (performance.now() - began) / 1000;
    rmSync(cwd, { recursive: true });
    if (stdout === "") throw new Error(stderr);
    const { userCPUTime, systemCPUTime, maxRSS } = JSON.parse(stderr.slice(stderr.lastIndexOf("{")));
    const used = [seconds, (userCPUTime + systemCPUTime) / 1e6].map((time) => `${time.toFixed(1)} s`);
    const cells = [title(scale), scale === 1 ? target : "", JSON.parse(stdout).verdict, ...used];
    console.log(`| ${cells.join(" | ")} | ${count(maxRSS / 1024)} MB |`);
  }
}
