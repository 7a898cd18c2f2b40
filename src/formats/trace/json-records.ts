/** Cuts JSON lines, or one JSON array, into records without holding the whole of it. */

import { showValue } from "../../model/input-error.js";
import { requireLineLength, withPlainLineEnds } from "./lines.js";
import type { Source } from "./source.js";
import { lineError } from "./table.js";

export interface JsonRecord {
  line: number;
  /** An array or an object, less its comments. */
  text: string;
}

/** `slash` follows a / that may start a comment, and `star` a * that may end one. */
type Mode = "code" | "string" | "escape" | "slash" | "line-comment" | "block-comment" | "star";

class RecordScanner {
  private mode: Mode = "code";
  private line = 1;
  private depth = 0;
  /** 1 inside an array that holds the records, else 0. */
  private base = 0;
  private record: JsonRecord | undefined;

  constructor(private readonly path: string) {}

  scan(piece: string): JsonRecord[] {
    const records: JsonRecord[] = [];
    let kept = 0;
    for (let i = 0; i < piece.length; i++) {
      const character = piece[i];
      if (character === "\n") this.line++;
      if (this.mode === "string") {
        if (character === "\n") throw lineError(this.path, this.line - 1, "a string is not closed on its line");
        this.mode = character === "\\" ? "escape" : character === '"' ? "code" : "string";
      } else if (this.mode === "escape") this.mode = "string";
      else if (this.mode !== "code") {
        this.skipComment(character);
        kept = i + 1;
      } else if (character === "/" || character === "#") {
        this.keep(piece.slice(kept, i), " ");
        kept = i + 1;
        this.mode = character === "/" ? "slash" : "line-comment";
      } else if (character === "[" || character === "{") {
        if (this.depth === 1 && this.base === 0 && /^\[\s*$/.test(this.record?.text + piece.slice(kept, i)))
          this.base = 1;
        if (this.depth++ === this.base) {
          this.record = { line: this.line, text: "" };
          kept = i;
        }
      } else if (this.record !== undefined) {
        if (character === '"') this.mode = "string";
        else if ((character === "]" || character === "}") && --this.depth === this.base) {
          this.keep(piece.slice(kept, i + 1));
          records.push(this.record);
          this.record = undefined;
        }
      } else if (character === "]" && this.base === 1) {
        this.base = 0;
        this.depth = 0;
      } else if (!/[\s,]/.test(character)) {
        const [rest] = piece.slice(i).split("\n", 1);
        throw lineError(this.path, this.line, `expected a JSON array or object, got ${showValue(rest)}`);
      }
    }
    this.keep(piece.slice(kept));
    return records;
  }

  end(): void {
    if (this.depth === 0) return;
    const inside = this.record === undefined ? "before the closing ]" : `inside ${showValue(this.record.text)}`;
    throw lineError(this.path, this.record?.line ?? this.line, `the file ends ${inside}: is it truncated?`);
  }

  private keep(text: string, gap = ""): void {
    if (this.record === undefined) return;
    this.record.text += text + gap;
    requireLineLength(this.path, this.record.line, this.record.text.length);
  }

  private skipComment(character: string): void {
    if (this.mode === "slash") {
      if (character !== "/" && character !== "*") throw lineError(this.path, this.line, 'unexpected "/"');
      this.mode = character === "/" ? "line-comment" : "block-comment";
    } else if (this.mode === "line-comment") this.mode = character === "\n" ? "code" : "line-comment";
    else if (this.mode === "star" && character === "/") this.mode = "code";
    else this.mode = character === "*" ? "star" : "block-comment";
  }
}

export async function* readJsonRecords(source: Source): AsyncGenerator<JsonRecord[]> {
  const scanner = new RecordScanner(source.path);
  for await (const piece of withPlainLineEnds(source)) yield scanner.scan(piece);
  scanner.end();
}
