/** The members of one JSON object that may be too long to hold, such as `{"status": "done", "iterates": […]}`. */

import { withPlainLineEnds } from "./lines.js";
import type { Source } from "./source.js";

const LONGEST_KEY = 256;

class MemberScanner {
  /** The first two characters of each member's value, which tell a list of lists from a list of numbers. */
  readonly openings = new Map<string, string>();
  /** Something follows the first object. */
  several = false;
  private mode: "code" | "string" | "escape" | "line-comment" | "block-comment" = "code";
  /** The character before the current one, within a comment. */
  private previous = "";
  private depth = 0;
  private closed = false;
  private key = "";
  /** How many characters of the current value are in `openings`, or -1 before the value's colon. */
  private noted = -1;

  constructor(private readonly wanted?: string) {}

  /** The part of the text that is the wanted member's value, and the line breaks of the rest. */
  scan(piece: string): string {
    const parts: string[] = [];
    let from = this.isWanted() ? 0 : -1;
    for (let i = 0; i < piece.length && !this.several; i++) {
      const noted = this.noted;
      this.step(piece[i]);
      if (from < 0 && piece[i] === "\n") parts.push("\n");
      if (noted < 0 && this.isWanted()) from = i + 1;
      else if (from >= 0 && this.noted < 0) {
        parts.push(piece.slice(from, i));
        from = -1;
      }
    }
    return parts.join("") + (from < 0 ? "" : piece.slice(from));
  }

  private isWanted(): boolean {
    return this.noted >= 0 && this.key === this.wanted;
  }

  private step(character: string): void {
    if (this.mode === "line-comment" || this.mode === "block-comment") this.stepInComment(character);
    else if (this.mode === "escape") this.mode = "string";
    else if (this.mode === "string") {
      this.mode = character === "\\" ? "escape" : character === '"' ? "code" : "string";
      if (this.mode === "string" && this.noted < 0 && this.key.length < LONGEST_KEY) this.key += character;
    } else if (character === "/" || character === "#") {
      this.mode = "line-comment";
      this.previous = character === "/" ? "opening slash" : "";
    } else if (character > " ") this.stepInCode(character);
  }

  private stepInComment(character: string): void {
    const opensBlock = this.previous === "opening slash" && character === "*";
    const ends = this.mode === "line-comment" ? character === "\n" : this.previous + character === "*/";
    if (opensBlock || ends) this.mode = opensBlock ? "block-comment" : "code";
    this.previous = opensBlock ? "" : character;
  }

  private stepInCode(character: string): void {
    this.several = this.closed;
    if (this.depth === 1 && (character === "," || character === "}")) this.noted = -1;
    else if (this.noted === 0 || this.noted === 1) {
      this.openings.set(this.key, (this.noted++ === 0 ? "" : this.openings.get(this.key)) + character);
    } else if (this.noted < 0 && character === ":") this.noted = 0;
    else if (this.noted < 0 && character === '"') this.key = "";

    if (character === '"') this.mode = "string";
    else if (character === "[" || character === "{") this.depth++;
    else if (character === "]" || character === "}") this.closed = --this.depth === 0;
  }
}

/** The first two characters of each member's value. Undefined if the file holds more than one object. */
export async function outlineObject(source: Source): Promise<ReadonlyMap<string, string> | undefined> {
  const scanner = new MemberScanner();
  for await (const piece of withPlainLineEnds(source)) {
    scanner.scan(piece);
    if (scanner.several) return undefined;
  }
  return scanner.openings;
}

/** The value of one member as a file of its own, with its lines where they were. */
export function memberOf(source: Source, key: string): Source {
  return {
    path: source.path,
    async *text(): AsyncGenerator<string> {
      const scanner = new MemberScanner(key);
      for await (const piece of withPlainLineEnds(source)) yield scanner.scan(piece);
    },
  };
}
