import { setImmediate } from "node:timers/promises";
import type { Problem } from "../geometry/problem.js";
import { type Case, MISBEHAVIOURS, type Trace } from "../model/case.js";
import { InputError, showValue } from "../model/input-error.js";
import type { CompleteInfo, Runner, SolverInfo } from "../solver/solver.js";
import { Child, type Launch, LONGEST_LINE } from "./child.js";
import { type Message, PROTOCOL_VERSION, readLine } from "./messages.js";
import { Misbehaved } from "./misbehaved.js";
import { Session, taskFor, timedOut } from "./session.js";
import { completeInfo } from "./solver-info.js";

/** The solver never said hello, so there is no verdict. */
export class SilentSolver extends Error {
  override readonly name = "SilentSolver";
}

/** An interpreter needs a moment to start, however short the limit on a case. */
const LEAST_GREETING_SECONDS = 5;
/** Characters of chatter, or of replies left unread, that one case may cause. */
const MOST_OUTPUT = 64 * 2 ** 20;

/** One process of a solver, from its hello to its end. */
class Conversation {
  readonly child: Child;
  private waiting: { hear(message: Message): void; fail(error: unknown): void } | undefined;

  constructor(launch: Launch) {
    this.child = new Child(launch, {
      line: (line) => this.read(line),
      flooded: () => this.fail(new Misbehaved("overrun", `it wrote a line of more than ${LONGEST_LINE} characters`)),
      ended: (how) => this.fail(new Misbehaved("crash", `it ${how}`)),
    });
  }

  fail(error: unknown): void {
    this.child.kill();
    this.waiting?.fail(error);
  }

  private read(line: string): void {
    try {
      const { message, other } = readLine(line);
      if (other.trim() !== "") this.child.keep(`${other}\n`);
      if (this.child.noise + this.child.unread > MOST_OUTPUT)
        throw new Misbehaved("overrun", "its output does not end");
      if (message === undefined) return;
      if (this.waiting === undefined) this.child.keep(`${line}\n`);
      else this.waiting.hear(message);
    } catch (error) {
      this.fail(error);
    }
  }

  /** Hands messages to `hear` until it returns a result. */
  async listen<T>(seconds: number, hear: (message: Message) => T | undefined): Promise<T> {
    const timer = setTimeout(() => this.fail(timedOut(seconds)), 1000 * seconds);
    try {
      return await new Promise<T>((resolve, reject) => {
        this.waiting = {
          fail: reject,
          hear: (message) => {
            const result = hear(message);
            if (result === undefined) return;
            this.waiting = undefined;
            resolve(result);
          },
        };
      });
    } finally {
      this.waiting = undefined;
      clearTimeout(timer);
    }
  }

  async greet(seconds: number): Promise<CompleteInfo> {
    const limit = Math.max(seconds, LEAST_GREETING_SECONDS);
    try {
      return await this.listen(limit, (message) => {
        if (message.type === "error") throw new InputError(`the solver could not start: ${message.message}`);
        if (message.type !== "hello") throw new Misbehaved("malformed", `its first message was "${message.type}"`);
        if (message.protocol === PROTOCOL_VERSION) return completeInfo(message as Partial<SolverInfo>);
        throw new InputError(
          `the solver speaks protocol ${showValue(message.protocol)}, and this is protocol ${PROTOCOL_VERSION}`,
        );
      });
    } catch (error) {
      if (!(error instanceof Misbehaved)) throw error;
      const what = error.kind === "timeout" ? `nothing came within ${limit} s` : error.message;
      const printed = this.child.tail.trim() === "" ? "" : ` Its output ended:\n${this.child.tail.trimEnd()}`;
      const advice =
        "A solver must first print a hello message, and flush its output after every line (in Python, print(..., flush=True)).";
      throw new SilentSolver(`the solver never said hello: ${what}.${printed}\n${advice}`);
    }
  }
}

function serve(message: Message, session: Session, child: Child): Trace | undefined {
  switch (message.type) {
    case "evaluate":
      child.send(session.evaluate(message.side, message.at, message.indices));
      return undefined;
    case "project":
      child.send({ point: session.project(message.onto, message.at, message.index) });
      return undefined;
    case "iterate":
      session.iterate(message.x, message as object);
      return undefined;
    case "done":
      return session.done(message.status);
    case "error": {
      // It ended the case itself and in good order, so the process can go on to the next.
      if (typeof message.output === "string") child.keep(message.output);
      const kind = MISBEHAVIOURS.includes(message.kind) && message.kind !== "timeout" ? message.kind : "crash";
      return session.failed({ kind, message: String(message.message).slice(0, 500) });
    }
    case "hello":
      throw new Misbehaved("malformed", "it said hello again in the middle of a case");
  }
}

/** Drives a program that speaks protocol 1. After any misbehaviour the program is started afresh. */
export async function protocolRunner(launch: Launch, seconds: number, signal?: AbortSignal): Promise<Runner> {
  let conversation = new Conversation(launch);
  const interrupt = (): void => conversation.fail(new Misbehaved("crash", "it was interrupted"));
  signal?.addEventListener("abort", interrupt, { once: true });
  const info = await conversation.greet(seconds);

  const run = async (testCase: Case, problem: Problem): Promise<Trace> => {
    const session = new Session(problem, testCase.iterations, info.promises);
    try {
      if (signal?.aborted) throw new Misbehaved("crash", "it was interrupted");
      if (!conversation.child.alive) {
        conversation = new Conversation(launch);
        await conversation.greet(seconds);
      }
      const { child } = conversation;
      child.forget();
      child.send({ type: "case", ...taskFor(testCase, problem) });
      const trace = await conversation.listen(seconds, (message) => serve(message, session, child));
      // What it wrote to standard error before ending is in the other pipe, which may be read a turn later.
      await setImmediate();
      await setImmediate();
      return { ...trace, output: child.tail };
    } catch (error) {
      if (!(error instanceof Misbehaved || error instanceof SilentSolver || error instanceof InputError)) throw error;
      const misbehaviour =
        error instanceof Misbehaved ? error : { kind: "crash" as const, message: `on restarting, ${error.message}` };
      return { ...session.failed(misbehaviour), output: conversation.child.tail };
    }
  };
  const close = (): Promise<void> => {
    signal?.removeEventListener("abort", interrupt);
    return conversation.child.close();
  };
  return { info, builtIn: false, run, close };
}
