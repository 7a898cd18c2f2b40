import { closeSync, mkdirSync, openSync, writeSync } from "node:fs";
import { dirname } from "node:path";
import { explainFileError } from "./file-error.js";

/** Writes iterates as they come, in full precision: JSON lines if the name ends in .jsonl, and otherwise CSV. */
export class TraceWriter {
  private descriptor: number | undefined;
  private pending = "";

  constructor(private readonly path: string) {}

  write(x: readonly number[]): void {
    const json = this.path.endsWith(".jsonl");
    if (this.descriptor === undefined) {
      // Opened at the first iterate, so that a refused option leaves an older file as it was.
      this.descriptor = this.guarded(() => {
        mkdirSync(dirname(this.path), { recursive: true });
        return openSync(this.path, "w");
      });
      if (!json) this.pending = `${x.map((_, i) => `x${i}`).join(",")}\n`;
    }
    this.pending += `${json ? JSON.stringify(x) : x.join(",")}\n`;
    if (this.pending.length > 65_536) this.flush(this.descriptor);
  }

  close(): void {
    if (this.descriptor === undefined) return;
    this.flush(this.descriptor);
    closeSync(this.descriptor);
  }

  private flush(descriptor: number): void {
    this.guarded(() => writeSync(descriptor, this.pending));
    this.pending = "";
  }

  private guarded<T>(action: () => T): T {
    try {
      return action();
    } catch (error) {
      throw explainFileError(error, "write", this.path);
    }
  }
}
