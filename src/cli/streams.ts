import { fstatSync, writeFileSync } from "node:fs";
import { Writable } from "node:stream";

/** A standard stream that survives a write error. It records the error, and drops all later output. */
export class Outlet extends Writable {
  readonly isTTY: boolean;
  failure?: NodeJS.ErrnoException;
  private readonly isFile: boolean;

  constructor(private readonly target: NodeJS.WriteStream & { fd: number }) {
    super();
    this.isTTY = target.isTTY === true;
    this.isFile = fstatSync(target.fd).isFile();
    target.on("error", (error) => this.fail(error));
  }

  get columns(): number | undefined {
    return this.target.columns;
  }

  private fail(error: unknown): void {
    this.failure ??= error as NodeJS.ErrnoException;
    this.emit("gone");
  }

  override _write(chunk: Buffer, _: unknown, done: () => void): void {
    const finish = (error?: unknown): void => {
      if (error) this.fail(error);
      done();
    };
    if (this.failure !== undefined) done();
    else if (!this.isFile) this.target.write(chunk, finish);
    else {
      try {
        // Node's own stream writes to a file once, and does not notice if only a part went in.
        writeFileSync(this.target.fd, chunk);
      } catch (error) {
        this.fail(error);
      }
      done();
    }
  }

  flushed(): Promise<unknown> {
    return new Promise((resolve) => this.write("", resolve));
  }
}
