import { printParseErrorCode, visit } from "jsonc-parser";
import { InputError, showValue } from "../../model/input-error.js";
import { LIMITS } from "../../model/limits.js";
import { errorAt } from "../file-error.js";

type Container = unknown[] | Record<string, unknown>;

const EXPECTED: Readonly<Record<string, string>> = {
  PropertyNameExpected: "a key in double quotes",
  ValueExpected: "a value",
  ColonExpected: "a colon",
  CommaExpected: "a comma",
  CloseBraceExpected: "a closing }",
  CloseBracketExpected: "a closing ]",
  EndOfFileExpected: "the end of the file",
};

const MALFORMED: Readonly<Record<string, string>> = {
  UnexpectedEndOfComment: "a comment is never closed",
  UnexpectedEndOfString: "a string is not closed on its line",
  UnexpectedEndOfNumber: "a number is incomplete",
  InvalidUnicode: "a string has a bad \\u escape",
  InvalidEscapeCharacter: "a string has a bad escape (write a backslash as \\\\)",
  InvalidCharacter: "a string holds a control character",
};

function describeStrayWord(word: string): string {
  if (/^[+-]?(nan|inf|infinity)$/i.test(word)) return `${word} is not allowed: numbers must be finite`;
  if (/^['‘’“”]/.test(word)) return `strings and keys need straight double quotes, got ${showValue(word)}`;
  if (/^[+-]?\.?\d/.test(word)) return `expected a number written as in 0.5 or -1e-3, got ${showValue(word)}`;
  if (word.startsWith("#")) return `a comment starts with //, got ${showValue(word)}`;
  const code = word.charCodeAt(0);
  if (code > 32 && code < 127)
    return `expected a number, a string in double quotes, true, false or null, got ${showValue(word)}`;
  return `unexpected character U+${code.toString(16).toUpperCase().padStart(4, "0")} in ${showValue(word)}`;
}

function describeSyntax(code: string, text: string, offset: number, length: number): string {
  if (text.trim() === "") return "the file is empty";
  const token = text.slice(offset, offset + length);
  const unfinished = offset + length >= text.length && code !== "EndOfFileExpected" && !/^[\]}]$/.test(token);
  if (unfinished && offset > 0)
    return `the file ends too early, after ${showValue(text.trimEnd().slice(-20))}: is it truncated?`;
  if (code in EXPECTED) return `expected ${EXPECTED[code]}, got ${showValue(token)}`;
  if (code in MALFORMED) return `${MALFORMED[code]}: ${showValue(token)}`;
  // The scanner ends a token at a minus sign with no digit after it, which would hide -Infinity.
  return describeStrayWord(/^.[^\s,:[\]{}]*/s.exec(text.slice(offset, offset + 80))?.[0] ?? token);
}

/** Stops at the first fault, and says where it is. */
function parseWithPositions(file: string, text: string): unknown {
  const root: unknown[] = [];
  const open: Container[] = [root];
  const path: (string | number)[] = [];
  let key: string | undefined;

  const nextStep = (): (string | number)[] => {
    const parent = open[open.length - 1];
    if (Array.isArray(parent)) return parent === root ? [] : [parent.length];
    return key === undefined ? [] : [key];
  };
  const fail = (offset: number, problem: string, where = [...path, ...nextStep()]): never => {
    throw errorAt(file, text, offset, new InputError(problem, where).message);
  };
  const add = (value: unknown): void => {
    const parent = open[open.length - 1];
    if (Array.isArray(parent)) parent.push(value);
    // Assignment would take "__proto__" for the prototype.
    else Object.defineProperty(parent, String(key), { value, enumerable: true, writable: true, configurable: true });
    key = undefined;
  };
  const begin = (container: Container, offset: number): void => {
    if (open.length > LIMITS.nesting) {
      fail(offset, `brackets are nested deeper than the limit of ${LIMITS.nesting}`, path.slice(0, 3));
    }
    path.push(...nextStep());
    add(container);
    open.push(container);
  };
  const end = (offset: number): void => {
    // The parser also ends a container at the end of the file, before it reports that.
    if (offset >= text.length) return;
    open.pop();
    path.pop();
  };

  visit(
    text,
    {
      onObjectBegin: (offset) => begin({}, offset),
      onArrayBegin: (offset) => begin([], offset),
      onObjectEnd: end,
      onArrayEnd: end,
      onObjectProperty: (name, offset) => {
        if (Object.hasOwn(open[open.length - 1], name)) fail(offset, `duplicate key ${showValue(name)}`);
        key = name;
      },
      onLiteralValue: (value, offset, length) => {
        if (value === Infinity || value === -Infinity) {
          fail(offset, `${text.slice(offset, offset + Math.min(length, 40))} is too large to be a finite number`);
        }
        add(value);
      },
      onError: (code, offset, length) => fail(offset, describeSyntax(printParseErrorCode(code), text, offset, length)),
    },
    { allowTrailingComma: true },
  );
  return root[0];
}

/** The number of keys in plain JSON, or nothing if it is nested too deeply. */
function countKeysInText(text: string): number | undefined {
  let keys = 0;
  let depth = 0;
  for (let i = 0; i < text.length; i++) {
    const character = text[i];
    if (character === '"') for (i++; i < text.length && text[i] !== '"'; ) i += text[i] === "\\" ? 2 : 1;
    else if (character === ":") keys++;
    else if (character === "]" || character === "}") depth--;
    else if ((character === "[" || character === "{") && ++depth > LIMITS.nesting) return undefined;
  }
  return keys;
}

/** The number of keys in parsed data, or NaN if any number overflowed. */
function countKeysInData(data: unknown): number {
  if (typeof data !== "object" || data === null) return data === Infinity || data === -Infinity ? NaN : 0;
  const values = Array.isArray(data) ? data : Object.values(data);
  let keys = Array.isArray(data) ? 0 : values.length;
  for (const value of values) keys += countKeysInData(value);
  return keys;
}

function parsePlain(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

/** Quotes the bare `Infinity`, and optionally `NaN`, that Python writes. Columns are kept where there is room. */
export function quoteInfinities(text: string, andNaN = false): string {
  if (!/[Ii]nf|NaN/.test(text)) return text;
  return text.replace(
    /"[^"\\\n]*(?:\\.[^"\\\n]*)*"|\/\/.*|\/\*[^*]*\*+(?:[^/*][^*]*\*+)*\/|-?\b(Infinity|[Ii]nf|NaN)\b/g,
    (whole, word) => {
      if (word === undefined || (word === "NaN" && !andNaN)) return whole;
      return `"${whole.replace("inity", "")}"`.padEnd(whole.length);
    },
  );
}

/** JSON.parse is several times faster, but lets duplicate keys and overflow pass: counting the keys shows both. */
export function parseJson(file: string, text: string): unknown {
  const keys = countKeysInText(text);
  const data = keys === undefined ? undefined : parsePlain(text);
  return data !== undefined && countKeysInData(data) === keys ? data : parseWithPositions(file, text);
}
