import { parse } from "csv-parse/sync";
import { InputError, showValue } from "../../model/input-error.js";
import type { Line } from "./lines.js";
import { isCounting, isValue, resemblesValue } from "./number-text.js";
import { lineError, type TraceFileOptions } from "./table.js";

/** Stands for any run of white space. */
export const SPACES = " ";
/** The earlier delimiter wins a tie, since a line with semicolons or tabs may have decimal commas as well. */
const CANDIDATES: readonly string[] = [";", "\t", "|", ",", SPACES];
const NAMED: ReadonlyMap<string, string> = new Map([
  ["tab", "\t"],
  ["\\t", "\t"],
  ["space", SPACES],
]);
/** The start of a line is enough to tell its delimiter. */
const INSPECTED_LENGTH = 2000;
/** Two whole numbers, or one number with a decimal comma. */
const TWO_WAYS = /^[+\-−]?\d+,\d+([eE][+-]?\d+)?$/;

export function delimiterFromFlag(flag: string): string {
  const delimiter = NAMED.get(flag) ?? flag;
  if (/^[^\p{L}\d."+\-\r\n]$/u.test(delimiter)) return delimiter;
  throw new InputError(
    `--delimiter must be "tab", "space" or one character that is no part of a number, got ${showValue(flag)}`,
  );
}

function splitQuoted(text: string, delimiter: string): string[] | undefined {
  try {
    const record = delimiter === SPACES ? text.trim().replace(/\s+/g, SPACES) : text;
    return parse(record, { delimiter, trim: delimiter !== SPACES && delimiter !== "\t" })[0].map((field) =>
      field.trim(),
    );
  } catch {
    return undefined;
  }
}

/** A plain split is many times faster than csv-parse, which is kept for quotes around a delimiter or a quote. */
export function splitFields(text: string, delimiter: string): string[] {
  const fields = delimiter === SPACES ? text.trim().split(/\s+/) : text.split(delimiter).map((field) => field.trim());
  if (!text.includes('"')) return fields;
  const unquoted = fields.map((field) => (/^"[^"]*"$/.test(field) ? field.slice(1, -1).trim() : field));
  return unquoted.some((field) => field.includes('"')) ? (splitQuoted(text, delimiter) ?? unquoted) : unquoted;
}

/** Which of the fields are in quotes. A number with a decimal comma needs its quotes, so it does not count. */
export function quotedFields(text: string, delimiter: string): boolean[] {
  if (!text.includes('"')) return [];
  const marked = text.replace(/"[^"]*(?:""[^"]*)*"/g, (field) => (/^"[^\p{L}]*\d,\d/u.test(field) ? "0" : "\0"));
  return splitFields(marked, delimiter).map((field) => field === "\0");
}

function shareOfValues(text: string, delimiter: string): number {
  if (delimiter !== SPACES && !text.includes(delimiter)) return 0;
  const fields = splitFields(text, delimiter).filter((field) => field !== "");
  // A row name such as "row 1" would otherwise give white space the larger share.
  if (delimiter === "\t" && /^\p{L}[^.,]* \d+$/u.test(fields[0] ?? "")) fields.shift();
  return fields.filter(isValue).length / Math.max(1, fields.length);
}

/** Each line votes for the delimiter that makes most of it numbers, so that a title or a bad row is outvoted. */
function electDelimiter(lines: readonly Line[], candidates: readonly string[]): string {
  const votes = candidates.map(() => 0);
  for (const { text } of lines) {
    const shares = candidates.map((candidate) => shareOfValues(text.slice(0, INSPECTED_LENGTH), candidate));
    const best = Math.max(...shares);
    votes[shares.indexOf(best)] += best;
  }
  const most = Math.max(...votes);
  return most > 0
    ? candidates[votes.indexOf(most)]
    : (candidates.find((c) => lines.at(-1)?.text.includes(c)) ?? SPACES);
}

/** Whether lines like `0,5` hold one number each. */
function hasDecimalCommas(path: string, lines: readonly Line[], { dimension, layout }: TraceFileOptions): boolean {
  // A line that starts with a comma is the header ",0" of pandas.
  const data = lines.filter(({ text }) => !text.startsWith(",") && resemblesValue(text.trim()));
  const pairs = data.filter(({ text }) => TWO_WAYS.test(text.trim()));
  const singles = data.filter(({ text }) => /^[+\-−]?\d+([eE][+-]?\d+)?$/.test(text.trim()));
  const others = data.filter(({ text }) => /\.|,.*,/.test(text));
  if (pairs.length === 0 || others.length > 0) return false;
  const above = lines[lines.indexOf(data[0]) - 1];
  if (singles.length === 0 && above !== undefined && /^[^,]*,[^, ]+$/.test(above.text)) return false;

  const asOne = dimension === 1 || (data.length === dimension && layout === undefined);
  if (!asOne || (singles.length > 0 && dimension === 1)) return asOne;
  const asTwo = data.length === dimension || isCounting(data.map(({ text }) => text.trim().split(",")[0]));
  if (!asTwo) return true;
  const flags = `--decimal , if it is one, or --delimiter ,${dimension === 1 ? "" : " and --layout rows or columns"} if two`;
  throw lineError(path, pairs[0].number, `${showValue(pairs[0].text.trim())} may be one number or two: pass ${flags}`);
}

/** The delimiter of a file that starts with these lines, which are neither blank nor comments. */
export function detectDelimiter(path: string, lines: readonly Line[], options: TraceFileOptions): string {
  const delimiter = electDelimiter(lines, CANDIDATES);
  if (delimiter !== "," || options.decimal === ".") return delimiter;
  // Decimal commas between commas can only be in quotes.
  if (options.decimal === ",") return lines.some(({ text }) => /\d,\d+[^",]*"/.test(text)) ? "," : SPACES;
  return hasDecimalCommas(path, lines, options) ? SPACES : delimiter;
}
