import { OutputFile } from "./write-file.js";

/** Writes iterates as they come, in full precision: JSON lines if the name ends in .jsonl, and otherwise CSV. */
export class TraceWriter {
  private file: OutputFile | undefined;

  constructor(private readonly path: string) {}

  write(x: readonly number[]): void {
    const json = this.path.endsWith(".jsonl");
    if (this.file === undefined) {
      // Opened at the first iterate, so that a refused option leaves an older file as it was.
      this.file = new OutputFile(this.path);
      if (!json) this.file.write(`${x.map((_, i) => `x${i}`).join(",")}\n`);
    }
    this.file.write(`${json ? JSON.stringify(x) : x.join(",")}\n`);
  }

  /** The file appears only now, so call this however the run ends. */
  close(): void {
    this.file?.finish();
  }
}
