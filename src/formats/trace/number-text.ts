/** Numbers as they are written in a trace. */

import { showValue } from "../../model/input-error.js";
import { LIMITS } from "../../model/limits.js";

/** The parts of a number's text. */
export interface Numeral {
  value: number;
  whole: string;
  mark: string | undefined;
  fraction: string;
  exponent: string | undefined;
}

/** Fortran writes D for E, and drops the letter before an exponent of three digits. */
const NUMBER = /^[+\-−]?(?=[.,]?\d)(\d*)(?:(\.|,(?=\d))(\d*))?(?:[eEdD]([+\-−]?\d+)|(?<=\.\d+)([+-]\d{3}))?$/;
const PLAIN_NUMBER = /^-?\d+(?:\.\d*)?(?:[eE][+-]?\d+)?$/;
const INFINITY = /^[+\-−]?(inf|infinity|∞)$/i;
const NOT_FINITE = /^([+\-−]?(nan|nan\(\w*\)|inf|infinity|∞|1\.#[a-z]+\d*)|na|n\/a|<na>|null|none|missing|\*{3,})$/i;
const SPREADSHEET_ERROR = /^#(N\/A|NV|[A-Z/0]+[!?])(?![\p{L}\d])/u;

export function parseNumeral(text: string): Numeral | undefined {
  const parts = NUMBER.exec(text);
  if (parts === null) return undefined;
  const whole = parts[1];
  const fraction = parts[3] ?? "";
  let exponent: string | undefined = parts[4] ?? parts[5];
  let value = Number(text);
  if (Number.isNaN(value)) {
    exponent = exponent?.replace("−", "-");
    value = Number(`${/^[-−]/.test(text) ? "-" : ""}${whole}.${fraction}e${exponent ?? 0}`);
  }
  return { value, whole, mark: parts[2], fraction, exponent };
}

/** A spreadsheet's error, such as #DIV/0!, must not be taken for a comment. */
export function startsWithSpreadsheetError(text: string): boolean {
  return SPREADSHEET_ERROR.test(text);
}

/** A number, or what programs write in place of one. */
export function isValue(text: string): boolean {
  return NUMBER.test(text) || NOT_FINITE.test(text) || startsWithSpreadsheetError(text);
}

/** Whether the text is a value or a damaged number. No column's name starts as these do. */
export function resemblesValue(text: string): boolean {
  return /^[^\p{L}\d]{0,3}\d/u.test(text) || isValue(text);
}

/** Whether the fields are 0, 1, 2, … or 1, 2, 3, … */
export function isCounting(fields: readonly string[]): boolean {
  const start = parseNumeral(fields[0] ?? "")?.value;
  return (start === 0 || start === 1) && fields.every((field, i) => parseNumeral(field)?.value === start + i);
}

/** Whether the fields are written exactly as pandas names unnamed columns: 0, 1, 2, … */
export const countsFromZero = (fields: readonly string[]): boolean => fields.every((name, i) => name === String(i));

/** Reads the numbers of one file, which must agree on the decimal mark. */
export class NumberReader {
  constructor(public mark: string | undefined) {}

  /** As `read`, but faster, and with infinities, which may be bounds. */
  value(text: string): number | string {
    const value = this.mark === "." && PLAIN_NUMBER.test(text) ? Number(text) : NaN;
    if (Math.abs(value) <= LIMITS.magnitude) return value;
    if (INFINITY.test(text)) return /^[-−]/.test(text) ? -Infinity : Infinity;
    const numeral = this.read(text);
    return typeof numeral === "string" ? numeral : numeral.value;
  }

  /** The number, or what is wrong with it. */
  read(text: string): Numeral | string {
    const numeral = parseNumeral(text);
    if (numeral === undefined) {
      if (text === "") return "the cell is empty";
      return `expected ${isValue(text) ? "a finite number" : "a number"}, got ${showValue(text)}`;
    }
    this.mark ??= numeral.mark;
    if (numeral.mark !== undefined && numeral.mark !== this.mark) {
      return `expected the decimal mark "${this.mark}" (see --decimal) and no thousands separators, got ${showValue(text)}`;
    }
    if (Math.abs(numeral.value) <= LIMITS.magnitude) return numeral;
    return `${showValue(text)} is beyond the limit of ${LIMITS.magnitude} on the size of a number`;
  }
}
