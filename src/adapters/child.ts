import type { ChildProcessWithoutNullStreams } from "node:child_process";
import { type Launch, startTree } from "./process-tree.js";

interface ChildListener {
  line(text: string): void;
  /** Standard output went past the longest line without a line break. */
  flooded(): void;
  ended(how: string): void;
}

/** Characters in a line, before the size of the case is allowed for. */
const LONGEST_LINE = 16 * 2 ** 20;
/** Room in a line for each unknown: an iterate and seven more vectors, at 32 characters a number. */
const LINE_PER_UNKNOWN = 8 * 32;
/** A solver may send this many requests before it reads a reply, however long the replies are. */
const REPLIES_IN_FLIGHT = 4;
const TAIL_LENGTH = 2000;
/** How long the pipes of a process that has exited may stay open, held by a process that it started. */
const DRAIN_MS = 200;
const EXIT_GRACE_MS = 1000;

/** A solver's process and its descendants, which never outlive the harness. Its standard output is split into lines. */
export class Child {
  /** The end of its standard error, and of the lines that `keep` was given. */
  tail = "";
  /** How many characters of such output the current case has produced. */
  otherOutput = 0;
  longestLine: number = LONGEST_LINE;
  alive = true;
  private readonly killTree: () => void;
  private readonly process: ChildProcessWithoutNullStreams;
  private readonly gone: Promise<void>;
  private partial = "";
  private caseLength = 0;
  private longestReply = 0;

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
      if (this.partial.length > this.longestLine) listener.flooded();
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

  /** Characters of replies that have piled up unread. The case, and the replies that may be in flight, do not count. */
  get backlog(): number {
    return Math.max(0, this.process.stdin.writableLength - this.caseLength - REPLIES_IN_FLIGHT * this.longestReply);
  }

  /** Sends a case whose longest vector has `size` entries, and starts to count its output afresh. */
  startCase(message: object, size: number): void {
    this.tail = "";
    this.otherOutput = 0;
    this.longestReply = 0;
    this.longestLine = LONGEST_LINE + LINE_PER_UNKNOWN * size;
    this.caseLength = this.write(message);
  }

  send(reply: object): void {
    this.longestReply = Math.max(this.longestReply, this.write(reply));
  }

  private write(message: object): number {
    const line = `${JSON.stringify(message)}\n`;
    this.process.stdin.write(line);
    return line.length;
  }

  keep(text: string): void {
    this.otherOutput += text.length;
    this.tail = (this.tail + text).slice(-TAIL_LENGTH);
  }

  kill(): void {
    if (!this.alive) return;
    this.alive = false;
    this.keep(this.partial);
    this.killTree();
    const { stdin, stdout, stderr } = this.process;
    for (const stream of [stdin, stdout, stderr]) stream.destroy();
  }

  /** Closes the solver's input, which asks the solver to exit, and kills whatever is left a moment later. */
  async close(): Promise<void> {
    if (!this.alive) return;
    this.process.stdin.end();
    const timer = setTimeout(() => this.kill(), EXIT_GRACE_MS);
    await this.gone;
    clearTimeout(timer);
    this.kill();
  }
}
