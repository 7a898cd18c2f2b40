import { createInterface } from "node:readline";
import type { Readable } from "node:stream";
import { Problem } from "../geometry/problem.js";
import type { Extra, Trace } from "../model/case.js";
import { InputError, messageOf } from "../model/input-error.js";
import { toArray } from "../numeric/vector.js";
import type { Runner, Solver, Task } from "../solver/solver.js";
import { inProcessRunner } from "./in-process.js";
import { loadModule } from "./load-module.js";
import { PROTOCOL_VERSION } from "./messages.js";

const WRITTEN_AT_A_TIME = 2 ** 20;

async function loadRunner(path: string): Promise<Runner> {
  const exported = await loadModule(path);
  const solver = [exported.default, exported.solver].find((candidate) => (candidate as Solver | undefined)?.solve);
  if (solver === undefined) {
    const found = `it exports [${Object.keys(exported).join(", ")}]`;
    throw new InputError(`${path} must export a solver, with promises and a solve function, as its default; ${found}`);
  }
  // The parent process enforces the time limit.
  return inProcessRunner(solver as Solver, Infinity);
}

function plainExtra(extra: Extra | undefined): object | undefined {
  const plain = (value: Extra[string]): number | number[] => (typeof value === "number" ? value : toArray(value));
  return extra && Object.fromEntries(Object.entries(extra).map(([name, value]) => [name, plain(value)]));
}

function messagesOf({ points, steps, extras, status, declined, misbehaviour, output }: Trace): object[] {
  const iterates = steps.map((step, k) => ({
    type: "iterate",
    x: toArray(points[k + 1]),
    ...step,
    extra: plainExtra(extras?.[k + 1]),
  }));
  const done = { type: "done", status: status ?? "declined", reason: declined };
  return [...iterates, misbehaviour ? { type: "error", ...misbehaviour, output } : done];
}

/** Speaks protocol 1 for a solver module, in a process of its own that can be killed if the module hangs. */
export async function hostModule(path: string, input: Readable, write: (text: string) => void): Promise<void> {
  const send = (messages: object[]): void => {
    // The leading line break ends whatever the solver printed without one.
    let text = "\n";
    for (const message of messages) {
      text += `${JSON.stringify(message)}\n`;
      // The iterates of a large case together are longer than a string may be.
      if (text.length < WRITTEN_AT_A_TIME && message !== messages.at(-1)) continue;
      write(text);
      text = "";
    }
  };
  let runner: Runner;
  try {
    runner = await loadRunner(path);
  } catch (error) {
    send([{ type: "error", message: messageOf(error) }]);
    return;
  }
  send([{ type: "hello", protocol: PROTOCOL_VERSION, ...runner.info }]);
  for await (const line of createInterface({ input })) {
    const task: Task = JSON.parse(line);
    const problem = new Problem(task.instance, task.start);
    try {
      send(messagesOf(await runner.run(task, problem)));
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      send([{ type: "error", kind: "usage", message: error.message }]);
    }
  }
}
