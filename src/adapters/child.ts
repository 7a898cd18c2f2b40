import { type ChildProcessWithoutNullStreams, spawn } from "node:child_process";

/** A shell command, or a program with its arguments. */
export type Launch = string | readonly [program: string, ...args: string[]];

export interface ChildListener {
  line(text: string): void;
  /** Standard output went past the longest line without a line break. */
  flooded(): void;
  ended(how: string): void;
}

export const LONGEST_LINE = 16 * 2 ** 20;
const TAIL_LENGTH = 2000;
/** How long the pipes of a process that has exited may stay open, held by a process that it started. */
const DRAIN_MS = 200;
const FAREWELL_MS = 1000;

const living = new Set<Child>();
const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

function killAll(): void {
  for (const child of living) child.kill();
}

/** Children are in process groups of their own, where the terminal's signals do not reach them. */
function onSignal(signal: NodeJS.Signals): void {
  // Another listener has taken charge of this signal, and the exit hook covers whatever it decides.
  if (process.listenerCount(signal) > 1) return;
  killAll();
  process.kill(process.pid, signal);
}

function watch(method: "on" | "off"): void {
  process[method]("exit", killAll);
  for (const signal of SIGNALS) process[method](signal, onSignal);
}

/** A solver's process, with all that it starts. It reads lines, keeps the tail of other output, and never outlives us. */
export class Child {
  /** The end of its standard error, and of the lines that `keep` was given. */
  tail = "";
  /** Characters of such output since `forget`. */
  noise = 0;
  private readonly process: ChildProcessWithoutNullStreams;
  private readonly gone: Promise<void>;
  private partial = "";

  constructor(launch: Launch, listener: ChildListener) {
    const options = { detached: process.platform !== "win32" };
    this.process =
      typeof launch === "string"
        ? spawn(launch, { ...options, shell: true })
        : spawn(launch[0], launch.slice(1), options);
    if (living.add(this).size === 1) watch("on");
    // Writing to a solver that has died is reported through its exit.
    this.process.stdin.on("error", () => {});
    this.process.stderr.setEncoding("utf8").on("data", (text: string) => this.keep(text));
    this.process.stdout.setEncoding("utf8").on("data", (text: string) => {
      const lines = text.split("\n");
      lines[0] = this.partial + lines[0];
      this.partial = lines.pop() ?? "";
      for (const line of lines) if (living.has(this)) listener.line(line);
      if (this.partial.length > LONGEST_LINE) listener.flooded();
    });
    this.gone = new Promise<string>((resolve) => {
      const how = (code: number | null, signal: string | null): string =>
        signal ? `was killed by ${signal}` : `exited with status ${code}`;
      this.process.on("error", (error) => resolve(`could not be started (${error.message})`));
      this.process.on("close", (code, signal) => resolve(how(code, signal)));
      this.process.on("exit", (code, signal) => setTimeout(resolve, DRAIN_MS, how(code, signal)).unref());
    }).then((how) => {
      if (!living.has(this)) return;
      if (this.partial !== "") listener.line(this.partial);
      this.partial = "";
      listener.ended(how);
      this.kill();
    });
  }

  get alive(): boolean {
    return living.has(this);
  }

  /** Characters sent to it that it has not read. */
  get unread(): number {
    return this.process.stdin.writableLength;
  }

  send(message: object): void {
    this.process.stdin.write(`${JSON.stringify(message)}\n`);
  }

  keep(text: string): void {
    this.noise += text.length;
    this.tail = (this.tail + text).slice(-TAIL_LENGTH);
  }

  forget(): void {
    this.tail = "";
    this.noise = 0;
  }

  kill(): void {
    if (!living.delete(this)) return;
    if (living.size === 0) watch("off");
    this.keep(this.partial);
    const { pid, stdin, stdout, stderr } = this.process;
    try {
      if (pid !== undefined) process.kill(process.platform === "win32" ? pid : -pid, "SIGKILL");
    } catch {
      // The whole group has gone already.
    }
    for (const stream of [stdin, stdout, stderr]) stream.destroy();
  }

  /** Closes its input, which asks it to end, and kills whatever is left a moment later. */
  async close(): Promise<void> {
    if (!this.alive) return;
    this.process.stdin.end();
    const timer = setTimeout(() => this.kill(), FAREWELL_MS);
    await this.gone;
    clearTimeout(timer);
    this.kill();
  }
}
