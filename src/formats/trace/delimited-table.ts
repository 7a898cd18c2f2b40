import { InputError, showValue } from "../../model/input-error.js";
import { delimiterFromFlag, detectDelimiter, splitFields } from "./delimiter.js";
import { isComment, type Line, readLines } from "./lines.js";
import { readPreamble } from "./preamble.js";
import type { Source } from "./source.js";
import { filledWidth, plural, type Row, type Table, type TableHead, type TraceFileOptions } from "./table.js";
import { Variables } from "./variables.js";

/** How much of a file's start decides its delimiter, header and width. */
const SAMPLE = { lines: 500, leastLines: 4, characters: 2 ** 20 } as const;

const SEPARATOR_LINE = /^"?sep=(.)"?[\s,;]*$/i;

export class TextSample {
  readonly lines: Line[] = [];
  readonly variables: Variables;
  /** The last comment above the first of the lines. */
  comment: string | undefined;
  /** The delimiter that a `sep=` line declares. */
  declared: string | undefined;
  private characters = 0;

  constructor(
    readonly path: string,
    readonly variable: string | undefined,
  ) {
    this.variables = new Variables(path, variable);
  }

  /** True once it has enough. */
  add(lines: readonly Line[]): boolean {
    for (const line of lines) {
      const atTop = this.lines.length === 0;
      if (!this.variables.admits(line)) continue;
      if (atTop && SEPARATOR_LINE.test(line.text)) this.declared = SEPARATOR_LINE.exec(line.text)?.[1];
      else if (isComment(line.text)) this.comment = atTop ? line.text.replace(/^[\s#%/]+/, "") : this.comment;
      else if (/[^\s,;|"]/.test(line.text)) {
        this.characters += line.text.length;
        const count = this.lines.push(line);
        if (count >= SAMPLE.lines || (count >= SAMPLE.leastLines && this.characters > SAMPLE.characters)) return true;
      }
    }
    return false;
  }
}

function toRows(lines: readonly Line[], delimiter: string, from: number): Row[] {
  const rows: Row[] = [];
  for (const { number, text, unterminated } of lines) {
    if (number < from || isComment(text)) continue;
    const fields = splitFields(text, delimiter);
    if (filledWidth(fields) > 0) rows.push({ line: number, fields, unterminated });
  }
  return rows;
}

interface Delimited {
  head: TableHead;
  /** The first rows of data. */
  sample: Row[];
  /** Starts a pass over the file: the function takes its lines in order, and gives the rows of data. */
  rowReader(): (lines: readonly Line[]) => Row[];
}

export function describeDelimited(sampled: TextSample, options: TraceFileOptions): Delimited {
  const { path, lines, comment, declared, variables } = sampled;
  const delimiter =
    options.delimiter === undefined
      ? (declared ?? detectDelimiter(path, lines, options))
      : delimiterFromFlag(options.delimiter);
  const sample = toRows(lines, delimiter, 1);
  const preamble = readPreamble(sample, options);
  if (preamble === undefined || preamble.firstData === sample.length) {
    const last = lines.at(-1);
    const found = last === undefined ? "" : `; line ${last.number} is ${showValue(last.text)}`;
    const searched = lines.length === SAMPLE.lines ? ` in the first ${SAMPLE.lines} lines` : "";
    throw new InputError(`${path}: ${variables.absence() ?? `no rows of numbers${searched}${found}`}`);
  }

  const { width, header, indexed, firstData } = preamble;
  const titles = firstData - (header === undefined ? 0 : 1);
  const commentNames = splitFields(comment ?? "", delimiter);
  const head: TableHead = {
    width,
    header,
    commentNames: filledWidth(commentNames) === width && variables.name === undefined ? commentNames : undefined,
    indexed,
    syntax: "delimited",
    variable: variables.name,
    notes: [
      ...(titles > 0 ? [`${plural(titles, "title line")} skipped`] : []),
      ...(header === undefined ? [] : [`header on line ${sample[firstData - 1].line}`]),
    ],
  };
  const rowReader: Delimited["rowReader"] = () => {
    const passing = new Variables(path, sampled.variable);
    const admitted = (line: Line): boolean => passing.admits(line);
    return (piece) => toRows(piece.filter(admitted), delimiter, sample[firstData].line);
  };
  return { head, sample: sample.slice(firstData), rowReader };
}

export async function openDelimitedTable(source: Source, options: TraceFileOptions): Promise<Table> {
  const sampled = new TextSample(source.path, options.variable);
  for await (const lines of readLines(source)) if (sampled.add(lines)) break;
  const { head, rowReader } = describeDelimited(sampled, options);
  return {
    ...head,
    async *rows(): AsyncGenerator<Row[]> {
      const rowsOf = rowReader();
      for await (const lines of readLines(source)) yield rowsOf(lines);
    },
  };
}
