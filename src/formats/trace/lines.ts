import { decodeText } from "../text.js";
import { startsWithSpreadsheetError } from "./number-text.js";
import type { Source } from "./source.js";
import { lineError, TRACE_LIMITS } from "./table.js";

export interface Line {
  number: number;
  /** The text has line breaks only inside quotes. */
  text: string;
  unterminated: boolean;
}

/** A quote that stays open for more characters than this is taken to be a stray character. */
const LONGEST_QUOTE = 2 ** 22;

export function requireLineLength(path: string, line: number, length: number): void {
  if (length <= TRACE_LIMITS.lineLength) return;
  throw lineError(path, line, `the line is longer than the limit of ${TRACE_LIMITS.lineLength} characters`);
}

export function isComment(text: string): boolean {
  return /^\s*(#|%|\/\/)/.test(text) && !startsWithSpreadsheetError(text.trimStart());
}

/** Makes every line ending, whether LF, CRLF or CR, an LF, in text that comes in pieces. */
function plainLineEnds(): (piece: string) => string {
  let afterReturn = false;
  return (piece) => {
    const rest = afterReturn && piece.startsWith("\n") ? piece.slice(1) : piece;
    if (piece !== "") afterReturn = piece.endsWith("\r");
    return rest.includes("\r") ? rest.replace(/\r\n?/g, "\n") : rest;
  };
}

export async function* withPlainLineEnds(source: Source): AsyncGenerator<string> {
  const plain = plainLineEnds();
  for await (const piece of source.text()) yield plain(piece);
}

/** Whether a field's opening quote is still open at the end of the text. An inch mark opens nothing. */
function endsInQuotes(text: string): boolean {
  const quotes = text.split('"').length - 1;
  if (quotes % 2 === 0) return false;
  return /(^|[\s,;|])"$/.test(text.slice(0, text.replaceAll('""', "..").lastIndexOf('"') + 1) || text);
}

/** Cuts text into lines, and gives many at a time, because awaiting a line would cost more than parsing it. */
class LineCutter {
  private readonly plain = plainLineEnds();
  private number = 1;
  private pending = "";
  /** The lines since a quote opened. */
  private held: Line[] = [];
  private heldLength = 0;

  constructor(private readonly path: string) {}

  cut(piece: string): Line[] {
    const texts = this.plain(piece).split("\n");
    texts[0] = this.pending + texts[0];
    requireLineLength(this.path, this.number, texts[0].length);
    this.pending = texts.pop() ?? "";
    const lines = texts.map((text) => ({ number: this.number++, text, unterminated: false }));
    const isPlain = this.held.length === 0 && !piece.includes('"') && !texts[0]?.includes('"');
    return isPlain ? lines : lines.flatMap((line) => this.joinQuoted(line));
  }

  end(): Line[] {
    // DOS programs end a file with Ctrl-Z.
    if (this.pending === "" || this.pending === "\x1a") return this.held;
    return [...this.joinQuoted({ number: this.number, text: this.pending, unterminated: true }), ...this.held];
  }

  private joinQuoted(line: Line): Line[] {
    const { text, unterminated } = line;
    if (this.held.length === 0) {
      if (unterminated || !text.includes('"') || isComment(text) || !endsInQuotes(text)) return [line];
      this.heldLength = 0;
    }
    this.heldLength += text.length + 1;
    if (this.held.push(line) === 1) return [];
    const closing = /"(.?)/.exec(text.replaceAll('""', ""));
    const isStray = closing === null ? unterminated : !/^[\s,;|]?$/.test(closing[1]);
    if (isStray || this.heldLength > LONGEST_QUOTE) return this.held.splice(0);
    if (closing === null || endsInQuotes(`"${text}`)) return [];
    const lines = this.held.splice(0);
    return [{ number: lines[0].number, text: lines.map((held) => held.text).join("\n"), unterminated }];
  }
}

export async function* readLines(source: Source): AsyncGenerator<Line[]> {
  const cutter = new LineCutter(source.path);
  for await (const piece of source.text()) yield cutter.cut(piece);
  yield cutter.end();
}

export function* linesOf(path: string, bytes: Iterable<Buffer>): Generator<Line[]> {
  const cutter = new LineCutter(path);
  for (const piece of decodeText(path, bytes)) yield cutter.cut(piece);
  yield cutter.end();
}
