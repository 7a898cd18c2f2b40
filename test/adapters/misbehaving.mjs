/** A solver for protocol 1 that projects onto half-spaces, and misbehaves as its argument says when n is 2. */
import { spawn } from "node:child_process";
import { appendFileSync, writeSync } from "node:fs";
import { createInterface } from "node:readline";

const [mode, pidFile] = process.argv.slice(2);
const say = (message) => process.stdout.write(`${JSON.stringify(message)}\n`);
const forever = (action) => {
  for (;;) {
    try {
      action();
    } catch {}
  }
};
if (pidFile) {
  const helper = spawn(process.execPath, ["-e", "setInterval(() => {}, 1000)"], { stdio: "ignore" });
  appendFileSync(pidFile, `${process.pid}\n${helper.pid}\n`);
}

const MODES = {
  crash() {
    console.error("Traceback: boom");
    process.exit(9);
  },
  hang: () => forever(() => {}),
  nan: () => console.log('{"type":"iterate","x":[NaN, 1]}'),
  null: () => say({ type: "iterate", x: [Number.NaN, 1] }),
  short: () => say({ type: "iterate", x: [1] }),
  "short-and-done"() {
    MODES.short();
    say({ type: "done", status: "gave-up" });
  },
  async diverge() {
    const { values, normals } = await ask({ type: "evaluate", side: "f", at: [1e200, 0] });
    const { point } = await ask({ type: "project", onto: "X", at: [values[0] * normals[0][1], 1e300] });
    say({ type: "iterate", x: point.slice() });
    say({ type: "done", status: "gave-up" });
  },
  truncated: () => console.log('{"type":"iterate","x":[1,'),
  status: () => say({ type: "done", status: "converged" }),
  side: () => say({ type: "evaluate", side: "h", at: [0, 0] }),
  index: () => say({ type: "project", onto: "f", index: 99, at: [0, 0] }),
  hello: () => say({ type: "hello" }),
  iterates: () => forever(() => writeSync(1, '{"type":"iterate","x":[0,0]}\n')),
  chatter: () => forever(() => writeSync(1, `${"spam ".repeat(10_000)}\n`)),
  line: () => forever(() => writeSync(1, "x".repeat(60_000))),
};

const lines = createInterface({ input: process.stdin })[Symbol.asyncIterator]();
const hear = async () => JSON.parse((await lines.next()).value ?? process.exit(0));
const ask = (message) => {
  say(message);
  return hear();
};
console.log("starting up");
say({ type: "hello", protocol: 1, name: "\u001b[31mred", promises: "fejer", accepts: "linear", extra: true });
for (;;) {
  const { instance, start, iterations } = await hear();
  if (mode === "hang-always") MODES.hang();
  if ("solution" in instance || "truth" in instance || "region" in instance) process.exit(1);
  if (start.length === 2 && MODES[mode]) {
    await MODES[mode]();
    continue;
  }
  let x = start;
  for (let k = 0; k < iterations; k++) {
    for (const index of instance.f.keys()) x = (await ask({ type: "project", onto: "f", index, at: x })).point;
    x = (await ask({ type: "project", onto: "X", at: x })).point;
    if (mode === "noisy") {
      console.error("warning: slow");
      console.log('{"level":"info"}\n\nsent: {"type":"done","status":"feasible"}');
      process.stdout.write("working...");
    }
    say({ type: "iterate", x: x.length === 1 ? x[0] : x, note: "unknown fields are ignored" });
  }
  say({ type: "done", status: "budget" });
}
