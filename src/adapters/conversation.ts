import { InputError, showValue } from "../model/input-error.js";
import type { CompleteInfo } from "../solver/solver.js";
import { Child } from "./child.js";
import { type Message, PROTOCOL_VERSION, readLine } from "./messages.js";
import { Misbehaved, malformed, timedOut } from "./misbehaved.js";
import type { Launch } from "./process-tree.js";
import { completeInfo } from "./solver-info.js";

/** The solver never said hello, so there is no verdict. */
export class SilentSolver extends Error {
  override readonly name = "SilentSolver";
}

/** An interpreter needs a moment to start, however short the limit on a case. */
const LEAST_GREETING_SECONDS = 5;
/** The most characters of other output and of unread replies that one case may cause. */
const MOST_OUTPUT = 64 * 2 ** 20;

/** One process of a solver, from its hello to its end. */
export class Conversation {
  readonly child: Child;
  private readonly born = performance.now();
  private startUpMs = 0;
  private timer: NodeJS.Timeout | undefined;
  private waiting: { hear(message: Message): void; fail(error: unknown): void } | undefined;

  constructor(launch: Launch) {
    this.child = new Child(launch, {
      line: (line) => this.read(line),
      flooded: () =>
        this.fail(new Misbehaved("overrun", `it wrote a line of more than ${this.child.longestLine} characters`)),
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
      if (this.child.otherOutput + this.child.backlog > MOST_OUTPUT)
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
    this.failAfter(1000 * seconds, () => timedOut(seconds));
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
      clearTimeout(this.timer);
    }
  }

  private failAfter(ms: number, reason: () => unknown): void {
    clearTimeout(this.timer);
    this.timer = setTimeout(() => this.fail(reason()), ms);
  }

  /**
   * Waits for the case to end only as long as a restart would take. That costs at most twice as much as the better of
   * waiting and restarting at once.
   */
  losePatience(reason: unknown): void {
    this.failAfter(this.startUpMs, () => reason);
  }

  async greet(seconds: number): Promise<CompleteInfo> {
    const limit = Math.max(seconds, LEAST_GREETING_SECONDS);
    try {
      return await this.listen(limit, (message) => {
        if (message.type === "error") throw new InputError(`the solver could not start: ${message.message}`);
        if (message.type !== "hello") throw malformed(`its first message was "${message.type}"`);
        this.startUpMs = performance.now() - this.born;
        if (message.protocol === PROTOCOL_VERSION) return completeInfo(message as Partial<CompleteInfo>);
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
      throw new SilentSolver(`the solver never said hello: ${what}. ${advice}${printed}`);
    }
  }
}
