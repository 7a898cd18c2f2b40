/** Arrays as a program prints them: NumPy's `[1. 2.5]` and `array([1., 2.5])`, R's `[1] 1.0 2.5`, MATLAB's mat2str. */

import { InputError, showValue } from "../../model/input-error.js";
import { isComment, type Line, readLines, requireLineLength } from "./lines.js";
import { isValue } from "./number-text.js";
import type { Source } from "./source.js";
import { lineError, type Row, type Table, type TraceFileOptions } from "./table.js";

const R_LINE = /^\s*\[(\d+)(,?)\][ \t]+([^\s,[\]].*)$/;
const wordsOf = (text: string): string[] => text.split(/[\s,;]+/).filter(Boolean);
const holdsNumbers = (text: string): boolean => wordsOf(text.slice(0, 200)).some(isValue);
const lastName = (text: string): string => text.match(/\p{L}[\p{L}\w]*/gu)?.at(-1) ?? "";
const isBareRow = (text: string): boolean => /\d/.test(text) && wordsOf(text).every(isValue);

/** Removes wrappers such as `array(` and `dtype=`, and writes a tuple as a list. */
function unwrapped(text: string): string {
  if (!text.includes("(")) return text;
  return text
    .replace(/\b(?:np|numpy)\.\w+\(([^()[\]]*)\)/g, "$1")
    .replace(/\b(?:array|Array|matrix|tensor)\(|\b(?:dtype|device|grad_fn)=[^\s,()]*/g, " ")
    .replace(/^\s*\(([^()[\]]*)\)\s*$/, "[$1]");
}

interface Printer {
  rows(line: Line): Row[];
  end(): Row[];
}

/** Each innermost pair of brackets is a row. The last word before an array is its name. */
class Brackets implements Printer {
  private name: string | undefined;
  private depth = 0;
  private open: { line: number; text: string } | undefined;
  private label = "";
  private lastOnLine = 0;

  constructor(
    private readonly path: string,
    private readonly wanted: string | undefined,
  ) {}

  rows({ number, text }: Line): Row[] {
    if (this.depth === 0 && isBareRow(text) && wordsOf(text).length > 1) {
      throw lineError(this.path, number, `expected an array in brackets as on other lines, got ${showValue(text)}`);
    }
    const rows: Row[] = [];
    let before = "";
    // A subscript, as in x[3] = [1. 2.], is no array.
    for (const part of `${unwrapped(text).replace(/(?<=\w)\[\d+\]/g, "")} `.split(/([[\]])/)) {
      if (part === "[") {
        if (this.depth > 0 && holdsNumbers(before)) throw this.stray(number, before);
        if (this.depth++ === 0) this.label = lastName(before).replace(/_?\d+$/, "");
        this.open = { line: number, text: "" };
      } else if (part === "]") {
        if (--this.depth < 0) throw lineError(this.path, number, `a ] closes nothing in ${showValue(text)}`);
        for (const row of this.close(number)) rows.push(row);
      } else if (this.open !== undefined) {
        this.open.text += part;
        requireLineLength(this.path, this.open.line, this.open.text.length);
      } else if (this.depth > 0) {
        this.requireWhole(number, part);
        if (holdsNumbers(part)) throw this.stray(number, part);
      }
      before = part;
    }
    return rows;
  }

  end(): Row[] {
    if (this.depth === 0) return [];
    throw new InputError(`${this.path}: the file ends before the closing ]: is it truncated?`);
  }

  private close(lastLine: number): Row[] {
    const { open, label } = this;
    this.open = undefined;
    if (open === undefined || !holdsNumbers(open.text) || label !== (this.wanted ?? label)) return [];
    this.requireWhole(open.line, open.text);
    this.name ??= label;
    if (label !== this.name || (this.depth === 0 && this.lastOnLine === open.line)) {
      const names = label === this.name ? "two on this line" : `${showValue(this.name)} and ${showValue(label)}`;
      const cure = "print the iterates alone, or after a name that you give with --variable";
      throw lineError(this.path, open.line, `there are several printed arrays, ${names}: ${cure}`);
    }
    this.lastOnLine = lastLine;
    const parts = open.text.split(";").map(wordsOf);
    const rows = parts.every((fields) => fields.length === 1) ? [parts.flat()] : parts;
    return rows.map((fields) => ({ line: open.line, fields }));
  }

  private stray(line: number, text: string): InputError {
    return lineError(this.path, line, `expected only arrays inside a list of arrays, got ${showValue(text.trim())}`);
  }

  private requireWhole(line: number, text: string): void {
    if (!text.includes("...") || this.label !== (this.wanted ?? this.label)) return;
    const cure = "save it with numpy.save, or print it after numpy.set_printoptions(threshold=sys.maxsize)";
    throw lineError(this.path, line, `"..." stands for numbers that were not printed; ${cure}`);
  }
}

/** R starts each line with the index of its first entry, or of its row. A matrix of one column is a vector. */
class RIndices implements Printer {
  private vector: Row | undefined;

  constructor(
    private readonly path: string,
    private readonly dimension: number,
  ) {}

  rows({ number, text, unterminated }: Line): Row[] {
    if (/^\s*\[,(?!1\])\d+\]|reached getOption/.test(text)) {
      throw lineError(this.path, number, "R has split or abridged the printed numbers here; save them with write.csv");
    }
    const [, index, comma, rest] = R_LINE.exec(text) ?? [];
    if (rest === undefined || rest.startsWith('"')) return [];
    const row = { line: number, fields: wordsOf(rest), unterminated };
    if (comma && (row.fields.length > 1 || this.dimension === 1)) return [...this.end(), row];
    const finished = index === "1" ? this.end() : [];
    this.vector ??= { ...row, fields: [] };
    const next = this.vector.fields.length + 1;
    if (Number(index) !== next) throw lineError(this.path, number, `expected entry ${next} here, got entry ${index}`);
    for (const field of row.fields) this.vector.fields.push(field);
    this.vector.unterminated = unterminated;
    return finished;
  }

  end(): Row[] {
    const { vector } = this;
    this.vector = undefined;
    return vector === undefined ? [] : [vector];
  }
}

/** How a file that starts with this text was printed, if it was. A JSON list counts as brackets. */
export function printedStyle(start: string): "R" | "brackets" | undefined {
  const lines = start.split(/\r\n?|\n/).filter((line) => !isComment(line));
  const bare = lines.filter(isBareRow).length;
  if (lines.filter((line) => isBareRow(R_LINE.exec(line)?.[3] ?? "")).length > bare) return "R";
  let arrays = 0;
  const rest = lines
    .map(unwrapped)
    .join("\n")
    .replace(/(?<!\w)\[([^[\]]*)(\]|$)/g, (whole, inside) => (holdsNumbers(inside) && ++arrays ? "@" : whole));
  // A title or a note may have numbers in brackets too.
  const tabular = rest
    .split("\n")
    .filter((line) => !/@|\]\s*$/.test(line) && /\d/.test(line) && !/\p{L}{3}/u.test(line));
  return arrays > tabular.length ? "brackets" : undefined;
}

export async function openPrintedTable(
  source: Source,
  style: "R" | "brackets",
  { variable, dimension }: TraceFileOptions,
): Promise<Table> {
  const { path } = source;
  async function* rows(): AsyncGenerator<Row[]> {
    const printer = style === "R" ? new RIndices(path, dimension) : new Brackets(path, variable);
    for await (const lines of readLines(source)) {
      yield lines.flatMap((line) => (isComment(line.text) ? [] : printer.rows(line)));
    }
    yield printer.end();
  }
  for await (const [first] of rows()) {
    if (first === undefined) continue;
    const head = { width: first.fields.length, indexFields: 0, variable: style === "R" ? undefined : variable };
    return { ...head, syntax: "printed", notes: ["printed"], rows };
  }
  throw new InputError(`${path}: no printed array${variable === undefined ? "" : ` is named ${showValue(variable)}`}`);
}
