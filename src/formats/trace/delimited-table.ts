import { InputError, showValue } from "../../model/input-error.js";
import { delimiterFromFlag, detectDelimiter, quotedFields, SPACES, splitFields } from "./delimiter.js";
import { isComment, type Line, readLines } from "./lines.js";
import { isValue } from "./number-text.js";
import { readPreamble } from "./preamble.js";
import type { Source } from "./source.js";
import {
  filledWidth,
  plural,
  type Row,
  repeatedHeader,
  type SampleRow,
  type Table,
  type TableHead,
  type TraceFileOptions,
} from "./table.js";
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
    /** The dimension of the iterates, if the file is a trace. */
    readonly dimension?: number,
  ) {
    this.variables = new Variables(path, variable, dimension);
  }

  /** Returns true once the sample is full. Octave's format is read to the end, where a variable may be saved again. */
  add(lines: readonly Line[]): boolean {
    for (const line of lines) {
      if (!this.variables.admits(line)) continue;
      if (this.lines[0]?.number < this.variables.from) this.characters = this.lines.length = 0;
      if (!this.isFull) this.take(line);
      if (this.isFull && !this.variables.savedByOctave) return true;
    }
    return false;
  }

  private get isFull(): boolean {
    const count = this.lines.length;
    return count >= SAMPLE.lines || (count >= SAMPLE.leastLines && this.characters > SAMPLE.characters);
  }

  private take(line: Line): void {
    const atTop = this.lines.length === 0;
    if (atTop && SEPARATOR_LINE.test(line.text)) this.declared = SEPARATOR_LINE.exec(line.text)?.[1];
    else if (isComment(line.text)) this.comment = atTop ? line.text.replace(/^[\s#%/]+/, "") : this.comment;
    else if (/[^\s,;|"]/.test(line.text)) {
      this.characters += line.text.length;
      this.lines.push(line);
    }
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

function toSample(lines: readonly Line[], delimiter: string): SampleRow[] {
  return lines.flatMap((line) => {
    const signs = { spaced: delimiter === SPACES ? line.text : undefined, quoted: quotedFields(line.text, delimiter) };
    return toRows([line], delimiter, 1).map((row) => ({ ...row, ...signs }));
  });
}

const isPlainRow = ({ fields, quoted }: SampleRow, width: number): boolean =>
  fields.length >= width && !quoted.includes(true) && fields.slice(0, width).every(isValue);

interface Delimited {
  head: TableHead;
  /** The first rows of data. */
  sample: Row[];
  /** Starts a pass over the file: the function takes its lines in order, and gives the rows of data. */
  rowReader(): (lines: readonly Line[]) => Row[];
}

export function describeDelimited(sampled: TextSample, options: TraceFileOptions): Delimited {
  const { path, lines, comment, declared, variables } = sampled;
  variables.requireReadable();
  const delimiter =
    options.delimiter === undefined
      ? (declared ?? detectDelimiter(path, lines, options))
      : delimiterFromFlag(options.delimiter);
  const sample = toSample(lines, delimiter);
  const preamble = readPreamble(path, sample, options);
  if (preamble === undefined || preamble.firstData === sample.length) {
    const last = lines.at(-1);
    const found = last === undefined ? "" : `; line ${last.number} is ${showValue(last.text)}`;
    const searched = lines.length === SAMPLE.lines ? ` in the first ${SAMPLE.lines} lines` : "";
    throw new InputError(`${path}: ${variables.absence() ?? `no rows of numbers${searched}${found}`}`);
  }

  const { width, header, indexFields, firstData, headerAt } = preamble;
  const titles = headerAt ?? firstData;
  const commentNames = splitFields(comment ?? "", delimiter);
  const head: TableHead = {
    width,
    header,
    commentNames: filledWidth(commentNames) === width && variables.name === undefined ? commentNames : undefined,
    indexFields,
    syntax: "delimited",
    variable: variables.name,
    notes: [
      ...(titles > 0 ? [`${plural(titles, "title line")} skipped`] : []),
      ...(headerAt === undefined ? [] : [`header on line ${sample[headerAt].line}`]),
      ...variables.notes(),
    ],
  };
  // A header that looks like a row of numbers, and that only a flag made a header, may be repeated as data.
  const headerRow = headerAt === undefined || isPlainRow(sample[headerAt], width) ? undefined : sample[headerAt];
  const headerText = lines.find(({ number }) => number === headerRow?.line)?.text;
  const from = sample[firstData].line;
  const rowReader: Delimited["rowReader"] = () => {
    const passing = new Variables(path, sampled.variable, sampled.dimension);
    // A save that was appended since the sample was taken is left out.
    const admitted = (line: Line): boolean => passing.admits(line) && passing.saves <= variables.saves;
    return (piece) => {
      const own = piece.filter(admitted);
      const again = headerRow && own.find(({ number, text }) => number > from && text === headerText);
      if (again) throw repeatedHeader(path, again.number, headerRow.fields);
      return toRows(own, delimiter, from);
    };
  };
  return { head, sample: sample.slice(firstData), rowReader };
}

export async function openDelimitedTable(source: Source, options: TraceFileOptions): Promise<Table> {
  const sampled = new TextSample(source.path, options.variable, options.dimension);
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
