import { randomUUID } from "node:crypto";
import { close, closeSync, openSync, read, unlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { StringDecoder } from "node:string_decoder";
import { promisify } from "node:util";
import { onFile } from "../file-error.js";
import { CHUNK_BYTES, isPipe, streamText } from "../text.js";

/** Text that can be read from its start any number of times. */
export interface Source {
  path: string;
  text(): AsyncIterable<string>;
}

const readAt = promisify(read);
const spools = new FinalizationRegistry<number>((descriptor) => close(descriptor, () => {}));

/** A pipe can be read only once, so what has been read of it is kept in a file. */
class Spool implements Source {
  private readonly pipe: AsyncIterator<string>;
  private readonly descriptor: number;
  private size = 0;

  constructor(
    readonly path: string,
    signal: AbortSignal,
  ) {
    const file = join(tmpdir(), `fejer-${randomUUID()}`);
    this.descriptor = onFile("write", file, () => openSync(file, "wx+", 0o600));
    // Once it has no name, the file is deleted when its descriptor closes, however the process ends.
    onFile("write", file, () => unlinkSync(file));
    spools.register(this, this.descriptor, this);
    this.pipe = streamText(path, signal);
  }

  async *text(): AsyncGenerator<string> {
    const buffer = Buffer.alloc(CHUNK_BYTES);
    const decoder = new StringDecoder("utf8");
    for (let position = 0; position < this.size || (await this.fill()); ) {
      const { bytesRead } = await readAt(this.descriptor, buffer, 0, buffer.length, position);
      position += bytesRead;
      yield decoder.write(buffer.subarray(0, bytesRead));
    }
  }

  /** Lets go of a pipe that will not be read to its end, which would keep the process alive. */
  async abandon(): Promise<void> {
    spools.unregister(this);
    closeSync(this.descriptor);
    await this.pipe.return?.();
  }

  private async fill(): Promise<boolean> {
    const next = await this.pipe.next();
    if (next.done) return false;
    onFile("write", `a copy of ${this.path} in ${tmpdir()}`, () => writeFileSync(this.descriptor, next.value));
    this.size += Buffer.byteLength(next.value);
    return true;
  }
}

/** The source stays readable after `use` succeeds, for as long as anything refers to it. */
export async function withSource<T>(
  path: string,
  use: (source: Source) => Promise<T>,
  signal: AbortSignal,
): Promise<T> {
  if (!isPipe(path)) return use({ path, text: () => streamText(path, signal) });
  const spool = new Spool(path, signal);
  try {
    return await use(spool);
  } catch (error) {
    await spool.abandon();
    throw error;
  }
}
