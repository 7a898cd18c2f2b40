import type { ChildProcessWithoutNullStreams } from "node:child_process";
import { type Launch, startTree } from "./process-tree.js";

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

/** A solver's process, with all that it starts. It reads lines, keeps the tail of other output, and never outlives us. */
export class Child {
  /** The end of its standard error, and of the lines that `keep` was given. */
  tail = "";
  /** Characters of such output since `forget`. */
  noise = 0;
  alive = true;
  private readonly killTree: () => void;
  private readonly process: ChildProcessWithoutNullStreams;
  private readonly gone: Promise<void>;
  private partial = "";

  constructor(launch: Launch, listener: ChildListener) {
    ({ root: this.process, kill: this.killTree } = startTree(launch));
    // Writing to a solver that has died is reported through its exit.
    this.process.stdin.on("error", () => {});
    this.process.stderr.setEncoding("utf8").on("data", (text: string) => this.keep(text));
    this.process.stdout.setEncoding("utf8").on("data", (text: string) => {
      const lines = text.split("\n");
      lines[0] = this.partial + lines[0];
      this.partial = lines.pop() ?? "";
      for (const line of lines) if (this.alive) listener.line(line);
      if (this.partial.length > LONGEST_LINE) listener.flooded();
    });
    this.gone = new Promise<string>((resolve) => {
      const how = (code: number | null, signal: string | null): string =>
        signal ? `was killed by ${signal}` : `exited with status ${code}`;
      this.process.on("error", (error) => resolve(`could not be started (${error.message})`));
      this.process.on("close", (code, signal) => resolve(how(code, signal)));
      this.process.on("exit", (code, signal) => setTimeout(resolve, DRAIN_MS, how(code, signal)).unref());
    }).then((how) => {
      if (!this.alive) return;
      if (this.partial !== "") listener.line(this.partial);
      this.partial = "";
      listener.ended(how);
      this.kill();
    });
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
    if (!this.alive) return;
    this.alive = false;
    this.keep(this.partial);
    this.killTree();
    const { stdin, stdout, stderr } = this.process;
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
