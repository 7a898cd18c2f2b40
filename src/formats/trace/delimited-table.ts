import { InputError, showValue } from "../../model/input-error.js";
import { delimiterFromFlag, detectDelimiter, splitFields } from "./delimiter.js";
import { type Line, readLines } from "./lines.js";
import { startsWithSpreadsheetError } from "./number-text.js";
import { readPreamble } from "./preamble.js";
import type { Source } from "./source.js";
import { filledWidth, plural, type Row, type Table, type TraceFileOptions } from "./table.js";

/** How much of a file's start decides its delimiter, header and width. */
const SAMPLE = { lines: 500, leastLines: 4, characters: 2 ** 20 } as const;

const SEPARATOR_LINE = /^"?sep=(.)"?[\s,;]*$/i;

function isComment(text: string): boolean {
  return /^\s*(#|%|\/\/)/.test(text) && !startsWithSpreadsheetError(text.trimStart());
}

interface Sample {
  lines: Line[];
  /** The last comment above the first of the lines. */
  comment?: string;
  /** The delimiter that a `sep=` line declares. */
  declared?: string;
}

async function readSample(source: Source): Promise<Sample> {
  const sample: Sample = { lines: [] };
  let characters = 0;
  for await (const lines of readLines(source)) {
    for (const line of lines) {
      const atTop = sample.lines.length === 0;
      if (atTop && SEPARATOR_LINE.test(line.text)) sample.declared = SEPARATOR_LINE.exec(line.text)?.[1];
      else if (isComment(line.text)) sample.comment = atTop ? line.text.replace(/^[\s#%/]+/, "") : sample.comment;
      else if (/[^\s,;|"]/.test(line.text)) {
        characters += line.text.length;
        const count = sample.lines.push(line);
        if (count >= SAMPLE.lines || (count >= SAMPLE.leastLines && characters > SAMPLE.characters)) return sample;
      }
    }
  }
  return sample;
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

export async function openDelimitedTable(source: Source, options: TraceFileOptions): Promise<Table> {
  const { lines, comment, declared } = await readSample(source);
  const delimiter =
    options.delimiter === undefined
      ? (declared ?? detectDelimiter(source.path, lines, options))
      : delimiterFromFlag(options.delimiter);
  const sample = toRows(lines, delimiter, 1);
  const preamble = readPreamble(sample, options);
  if (preamble === undefined || preamble.firstData === sample.length) {
    const last = lines.at(-1);
    const found = last === undefined ? "" : `; line ${last.number} is ${showValue(last.text)}`;
    const searched = lines.length === SAMPLE.lines ? ` in the first ${SAMPLE.lines} lines` : "";
    throw new InputError(`${source.path}: no rows of numbers${searched}${found}`);
  }

  const { width, header, indexed, firstData } = preamble;
  const titles = firstData - (header === undefined ? 0 : 1);
  const commentNames = splitFields(comment ?? "", delimiter);
  const from = sample[firstData].line;
  return {
    width,
    header,
    commentNames: filledWidth(commentNames) === width ? commentNames : undefined,
    indexed,
    syntax: "delimited",
    notes: [
      ...(titles > 0 ? [`${plural(titles, "title line")} skipped`] : []),
      ...(header === undefined ? [] : [`header on line ${sample[firstData - 1].line}`]),
    ],
    async *rows(): AsyncGenerator<Row[]> {
      for await (const piece of readLines(source)) yield toRows(piece, delimiter, from);
    },
  };
}
