import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import { z } from "zod";
import { packageFile } from "../../src/adapters/package-files.js";
import { shellQuote } from "../../src/adapters/shell.js";
import { harnessMessageSchema, protocolSchema, solverMessageSchema } from "../../src/formats/protocol-schema.js";
import { check } from "../../src/jobs/check.js";
import { folder, saved } from "./scratch.js";

const committed = (file: string): string => readFileSync(packageFile("schemas", file), "utf8");

const fresh = join(folder, "schemas");
beforeAll(() => {
  execFileSync(process.execPath, [packageFile("scripts", "write-schemas.mjs"), fresh]);
});

test("the committed schemas are current (if not: npm run build && node scripts/write-schemas.mjs)", () => {
  expect(readdirSync(packageFile("schemas"))).toEqual(readdirSync(fresh));
  for (const file of readdirSync(fresh)) expect(committed(file), file).toBe(readFileSync(join(fresh, file), "utf8"));
});

test("the published schemas allow a reference to a file in an instance, and not in a counterexample", () => {
  const allows = (name: string, data: unknown): boolean =>
    z.validate(z.fromJSONSchema(JSON.parse(readFileSync(join(fresh, `${name}.schema.json`), "utf8"))), data);
  const reference = { file: "data.npz", name: "b" };
  const instance = { A: reference, g: [{ set: { kind: "ball", center: reference, radius: reference } }] };
  const stored = JSON.parse(readFileSync(packageFile("test", "fixtures", "counterexample-1.json"), "utf8"));
  expect([instance, { A: [[1]], name: reference }].map((data) => allows("instance", data))).toEqual([true, false]);
  expect([stored, { ...stored, instance }].map((data) => allows("counterexample", data))).toEqual([true, false]);
});

/** Sends every kind of message, and logs both directions. */
const TALKATIVE_SOLVER = `
import { appendFileSync } from "node:fs";
import { createInterface } from "node:readline";

const lines = createInterface({ input: process.stdin })[Symbol.asyncIterator]();
const log = (from, message) => appendFileSync(process.argv[2], JSON.stringify({ from, message }) + "\\n");
const send = (message) => {
  log("solver", message);
  console.log(JSON.stringify(message));
};
const receive = async () => {
  const { value, done } = await lines.next();
  if (done) process.exit(0);
  log("harness", JSON.parse(value));
  return JSON.parse(value);
};

send({ type: "hello", protocol: 1, name: "talkative", promises: "algorithm-3.1" });
for (;;) {
  const { instance, start, stepsize, iterations } = await receive();
  send({ type: "evaluate", side: "f", at: start });
  await receive();
  if (instance.g.length > 0) {
    send({ type: "evaluate", side: "g", at: instance.A.map(() => 1), indices: 0 });
    await receive();
  }
  if (instance.f[0]?.set) {
    send({ type: "project", onto: "f", at: start, index: 0 });
    await receive();
  }
  send({ type: "project", onto: "X", at: start });
  const { point } = await receive();
  if (iterations > 0) send({ type: "iterate", x: point, stepsize, I: [], J: [], mu: [], nu: [] });
  send(iterations > 0 ? { type: "done", status: "gave-up" } : { type: "error", message: "no steps", output: "" });
}
`;

describe("the protocol schema", () => {
  const published = z.fromJSONSchema(JSON.parse(committed("protocol.schema.json")));
  const verdicts = (message: unknown): boolean[] =>
    [protocolSchema, published].map((schema) => schema.safeParse(message).success);
  let exchange: { from: "solver" | "harness"; message: Record<string, unknown> }[];

  beforeAll(async () => {
    const log = saved("", "exchange.jsonl");
    const command = [process.execPath, saved(TALKATIVE_SOLVER, "talkative.mjs"), log].map(shellQuote).join(" ");
    for (const iterations of [1, 0]) {
      await check({ solver: { command }, claims: ["solver-protocol"], seed: 1, cases: 40, iterations });
    }
    const lines = readFileSync(log, "utf8").trim().split("\n");
    exchange = lines.map((line) => JSON.parse(line));
  });

  test("accepts a real exchange, each message in its own direction only", () => {
    const kinds = new Set(exchange.map(({ message }) => message.type ?? Object.keys(message)[0]));
    expect([...kinds].sort().join(" ")).toBe("case done error evaluate hello iterate point project values");
    for (const { from, message } of exchange) {
      const text = JSON.stringify(message);
      expect(verdicts(message), text).toEqual([true, true]);
      expect(solverMessageSchema.safeParse(message).success, text).toBe(from === "solver");
      expect(harnessMessageSchema.safeParse(message).success, text).toBe(from === "harness");
    }
  });

  test("allows unknown fields", () => {
    for (const { message } of exchange) expect(verdicts({ ...message, remark: 1 })).toEqual([true, true]);
  });

  test("refuses a case that gives the solution away, or leaves out L", () => {
    const [{ message }] = exchange.filter(({ from }) => from === "harness");
    const { L, ...withoutL } = message.instance as Record<string, unknown>;
    expect(verdicts({ ...message, instance: withoutL })).toEqual([false, false]);
    expect(verdicts({ ...message, instance: { ...withoutL, L, solution: [0] } })).toEqual([false, false]);
  });

  test.each([
    {},
    { type: "goodbye" },
    { type: "hello", protocol: 2, promises: "fejer" },
    { type: "hello", protocol: 1 },
    { type: "hello", protocol: 1, promises: "algorithm-3.1", controls: ["shuffled"] },
    { type: "evaluate", side: "h", at: [1] },
    { type: "evaluate", side: "f", at: [1], indices: [-1] },
    { type: "project", onto: "f", at: [1] },
    { type: "iterate", point: [1] },
    { type: "iterate", x: [null] },
    { type: "iterate", x: [[1], [2]] },
    { type: "iterate", x: [1e101] },
    { type: "iterate", x: [1], I: [0.5] },
    { type: "done", status: "converged" },
    { type: "error" },
    { values: [1] },
  ])("refuses %j", (message) => {
    expect(verdicts(message)).toEqual([false, false]);
  });
});
