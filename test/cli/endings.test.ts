/** @module-tag sweep */

import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { BIN, claimOf, fejer, HALF_LINE, scratch, until } from "../support.js";

/** These start the real program, since signals, pipes and threads cannot be stood in for. */

/** A claim that fails on its first case, and does `next` on its second. */
function failingThen(next) {
  return `import { writeFileSync } from "node:fs";
    let calls = 0;
    const stuck = () => writeFileSync("stuck", "");
    export default { id: "mine", statement: "", hypotheses: [], needs: "feasible", check(run, tally) {
      console.log("chatter");
      if (calls++ > 0) { ${next} }
      tally.require("never", "it is so");
    } };`;
}

const CHECK = ["check", "--load", "mine.mjs", "--seed", 1, "--workers", 1, "--json", "--junit", "r.xml"];

function start(args, cwd) {
  const child = spawn(process.execPath, [BIN, ...args.map(String)], { cwd });
  const printed = { stdout: "", stderr: "" };
  for (const name of ["stdout", "stderr"]) child[name].on("data", (chunk) => (printed[name] += chunk));
  return { child, ended: once(child, "close").then(([status, signal]) => ({ status, signal, ...printed })) };
}

function shell(line, cwd) {
  return spawnSync("sh", ["-c", `fejer() { "${process.execPath}" "${BIN}" "$@"; }; ${line}`], {
    cwd,
    encoding: "utf8",
  });
}

describe.skipIf(process.platform === "win32")("a signal", () => {
  test("ends a case that would never end, and what was found before is printed, saved and written", async () => {
    const { folder, path, write } = scratch();
    write("mine.mjs", failingThen("stuck(); for (;;);"));
    const { child, ended } = start([...CHECK, "--html", "r.html"], folder);
    await until(() => existsSync(path("stuck")));
    child.kill("SIGTERM");
    const { status, stdout } = await ended;
    const report = JSON.parse(stdout);
    expect(status).toBe(130);
    expect(report).toMatchObject({ verdict: "violated", partial: true, reason: "the run was interrupted", cases: 1 });
    expect(claimOf(report, "mine").counterexample.command).toMatch(/replay \.fejer\/mine-\w+\.json --load mine\.mjs$/);
    expect(readdirSync(path(".fejer"))).toHaveLength(1);
    for (const name of ["r.xml", "r.html"]) expect(readFileSync(path(name), "utf8")).toContain("partial");
  });

  test("ends an audit that is waiting in a system call", async () => {
    const { folder, path, write } = scratch();
    write("mine.mjs", `import { openSync } from "node:fs"; ${failingThen("")} stuck(); openSync("pipe", "r");`);
    shell("mkfifo pipe", folder);
    const files = [write("p.json", HALF_LINE), write("t.csv", "1\n0.5\n")];
    const { child, ended } = start(
      ["audit", ...files, "--promises", "fejer", "--load", "mine.mjs", "--junit", "r.xml"],
      folder,
    );
    await until(() => existsSync(path("stuck")));
    child.kill("SIGINT");
    expect(await ended).toMatchObject({ signal: "SIGINT", stdout: expect.stringContaining("interrupted") });
    expect(readFileSync(path("r.xml"), "utf8")).toContain("<error");
  });

  test("leaves the trace of solve in whole lines", async () => {
    const { folder, path, write } = scratch();
    const slowly = ["--stepsize", 1e-12, "--iterations", 1e7, "--trace", "t.csv"];
    const { child, ended } = start(["solve", write("p.json", HALF_LINE), ...slowly], folder);
    await until(() =>
      readdirSync(folder).some((name) => name !== "p.json" && shell(`test -s ${name}`, folder).status === 0),
    );
    child.kill("SIGINT");
    expect((await ended).status).toBe(130);
    expect(readdirSync(folder).sort()).toEqual(["p.json", "t.csv"]);
    expect(readFileSync(path("t.csv"), "utf8").slice(-40)).toMatch(/\n0\.9+\d*\n$/);
  });
});

test("a loaded file that exits with 0 neither hides a violation nor prints into the JSON", async () => {
  const { folder, write } = scratch();
  write("mine.mjs", failingThen("process.exit(0);"));
  const { status, stdout } = await start(CHECK, folder).ended;
  expect([status, JSON.parse(stdout).reason]).toEqual([1, expect.stringContaining("process.exit(0)")]);
});

test("a violation exits with 1 and writes its files when nobody reads the output", async () => {
  const { folder, path, write } = scratch();
  write("mine.mjs", failingThen(""));
  const { child, ended } = start([...CHECK, "--cases", 2, "--no-shrink"], folder);
  child.stdout.destroy();
  child.stderr.destroy();
  expect((await ended).status).toBe(1);
  expect(readFileSync(path("r.xml"), "utf8")).toContain("<failure");
});

describe.skipIf(!existsSync("/dev/full"))("output that does not fit", () => {
  test("is an error with a cause, also when a part of it went in", () => {
    const { folder } = scratch();
    expect(shell("fejer --help > /dev/full", folder)).toMatchObject({
      status: 2,
      stderr: "fejer: standard output: cannot write: the disk is full\n",
    });
    expect(shell("ulimit -f 1; fejer check --help > cut.txt", folder)).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/^fejer: standard output: cannot write: .*\n$/),
    });
  });

  test("in one report costs no other", async () => {
    const { path } = scratch();
    const args = ["check", "--claim", "lemma-2.2", "--cases", 2, "--no-save"];
    const { status, stdout, stderr } = await fejer([...args, "--junit", "/dev/full", "--html", path("r.html")]);
    expect([status, stderr, existsSync(path("r.html"))]).toEqual([
      2,
      expect.stringContaining("the disk is full"),
      true,
    ]);
    expect(stdout).toContain("HOLDS");
  });
});

test("standard input reaches the working thread, as a trace or as an instance", () => {
  const { folder, write } = scratch();
  write("p.json", HALF_LINE);
  const lines = "printf '1.000000\\n0.500000\\n' | fejer audit p.json - --promises fejer; cat p.json | fejer solve -";
  expect(shell(lines, folder).stdout).toMatch(/^HOLDS.*^feasible/ms);
});

test("report files are tried before the solver is started", async () => {
  const { path, write } = scratch();
  const solver = ["check", "--solver", "missing.ts"];
  expect((await fejer([...solver, "--html", `${write("file", "")}/r.html`])).stderr).toContain("cannot write");
  expect((await fejer([...solver, "--html", path("r"), "--junit", path("r")])).stderr).toContain("both name");
});

test("a second solver is warned of", async () => {
  expect((await fejer(["check", "--solver", "a.ts", "--solver", "b.ts"])).stderr).toContain(
    'warning: --solver "b.ts" replaces "a.ts"',
  );
});
