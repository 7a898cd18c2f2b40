import type { Source } from "./source.js";
import { lineError, TRACE_LIMITS } from "./table.js";

export interface Line {
  number: number;
  text: string;
  unterminated: boolean;
}

export function requireLineLength(path: string, line: number, length: number): void {
  if (length <= TRACE_LIMITS.lineLength) return;
  throw lineError(path, line, `the line is longer than the limit of ${TRACE_LIMITS.lineLength} characters`);
}

/** The text with every line ending, whether LF, CRLF or CR, as LF. */
export async function* withPlainLineEnds(source: Source): AsyncGenerator<string> {
  let afterReturn = false;
  for await (const piece of source.text()) {
    if (piece === "") continue;
    yield (afterReturn && piece.startsWith("\n") ? piece.slice(1) : piece).replace(/\r\n?/g, "\n");
    afterReturn = piece.endsWith("\r");
  }
}

/** Lines come in pieces, because awaiting each one would cost more than parsing it. */
export async function* readLines(source: Source): AsyncGenerator<Line[]> {
  let number = 1;
  let pending = "";
  for await (const piece of withPlainLineEnds(source)) {
    const texts = piece.split("\n");
    texts[0] = pending + texts[0];
    requireLineLength(source.path, number, texts[0].length);
    pending = texts.pop() ?? "";
    yield texts.map((text) => ({ number: number++, text, unterminated: false }));
  }
  // DOS programs end a file with Ctrl-Z.
  if (pending !== "" && pending !== "\x1a") yield [{ number, text: pending, unterminated: true }];
}
