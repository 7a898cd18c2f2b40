import { relativeError } from "../numeric/rounding.js";
import type { Arithmetic, BinaryName, UnaryName } from "./arithmetic.js";

/**
 * A number in doubles, as two nested intervals. The inner, from `low` to `high`, is what the brackets on d leave open.
 * The outer, from `below` to `above`, adds the solver's rounding and ours, so it contains the exact value.
 */
export class Enclosure {
  // The fields start as fractions, so that V8 stores them as doubles and updates them in place.
  below = 0.5;
  low = 0.5;
  high = 0.5;
  above = 0.5;

  set(below: number, low: number, high: number, above: number): this {
    this.below = below;
    this.low = low;
    this.high = high;
    this.above = above;
    return this;
  }

  /** Like `set`, but moves the outer ends outwards to cover the rounding of the operation that computed them. */
  widen(below: number, low: number, high: number, above: number): this {
    if (below < 0) this.below = below * WIDER - TINY;
    else this.below = below < TINY ? 0 : Math.min(below, Number.MAX_VALUE) * NARROWER;
    this.low = low;
    this.high = high;
    this.above = above > -TINY ? above * WIDER + TINY : Math.max(above, -Number.MAX_VALUE) * NARROWER;
    return this;
  }
}

/** Covers one operation, a library function good to an ulp, and the rounding of the widening itself. */
const WIDER = 1 + relativeError(2);
const NARROWER = 1 - relativeError(2);
/** Covers underflow, and is not so small as to make the arithmetic slow. */
const TINY = 1e-300;

export function exactly(value: number, out = new Enclosure()): Enclosure {
  return out.set(value, value, value, value);
}

export function within(value: number, error: number, out = new Enclosure()): Enclosure {
  return out.set(value - error, value, value, value + error);
}

/** A length between `low` and `high`, give or take `error`. */
export function lengthBetween(low: number, high: number, error: number, out = new Enclosure()): Enclosure {
  return out.set(low > error ? low - error : 0, low, high, high + error);
}

function isWhole({ below, above }: Enclosure): boolean {
  return below === above && Number.isSafeInteger(below);
}

/** Whole numbers with a whole result suffer no rounding, and an index or a `floor` must not be blurred by any. */
function staysWhole(a: Enclosure, b: Enclosure, result: number): boolean {
  return isWhole(a) && isWhole(b) && Number.isSafeInteger(result);
}

function negate({ below, low, high, above }: Enclosure, out: Enclosure): Enclosure {
  return out.set(0 - above, 0 - high, 0 - low, 0 - below);
}

function abs(a: Enclosure, out: Enclosure): Enclosure {
  if (a.below >= 0) return a;
  const { below, low, high, above } = a;
  return out.set(Math.max(0, -above), Math.max(0, low, -high), Math.max(-low, high), Math.max(-below, above));
}

function add(a: Enclosure, b: Enclosure, out: Enclosure): Enclosure {
  if (staysWhole(a, b, a.low + b.low)) return exactly(a.low + b.low, out);
  return out.widen(a.below + b.below, a.low + b.low, a.high + b.high, a.above + b.above);
}

function subtract(a: Enclosure, b: Enclosure, out: Enclosure): Enclosure {
  if (staysWhole(a, b, a.low - b.low)) return exactly(a.low - b.low, out);
  return out.widen(a.below - b.above, a.low - b.high, a.high - b.low, a.above - b.below);
}

/** For a function that is monotone in each argument, whose extremes are therefore at corners. */
function byCorners(f: (a: number, b: number) => number, a: Enclosure, b: Enclosure, out: Enclosure): Enclosure {
  const inner = [f(a.low, b.low), f(a.low, b.high), f(a.high, b.low), f(a.high, b.high)];
  const outer = [f(a.below, b.below), f(a.below, b.above), f(a.above, b.below), f(a.above, b.above)];
  return out.widen(Math.min(...outer), Math.min(...inner), Math.max(...inner), Math.max(...outer));
}

/** An infinite end stands for "no bound", and 0 times any number is 0. */
function times(a: number, b: number): number {
  return a === 0 || b === 0 ? 0 : a * b;
}

export function multiply(a: Enclosure, b: Enclosure, out = new Enclosure()): Enclosure {
  if (staysWhole(a, b, a.low * b.low)) return exactly(a.low * b.low + 0, out);
  if (a.below >= 0 && b.below >= 0)
    return out.widen(times(a.below, b.below), times(a.low, b.low), times(a.high, b.high), times(a.above, b.above));
  if (a.below !== a.above || a.low < 0) return byCorners(times, a, b, out);
  return out.widen(times(a.low, b.below), times(a.low, b.low), times(a.low, b.high), times(a.low, b.above));
}

export function square(a: Enclosure, out = new Enclosure()): Enclosure {
  const { below, low, high, above } = abs(a, out);
  if (below === above && Number.isSafeInteger(low) && Number.isSafeInteger(low * low)) return exactly(low * low, out);
  return out.widen(below * below, low * low, high * high, above * above);
}

function reciprocal(a: Enclosure, out: Enclosure): Enclosure {
  if (a.below >= 0) return out.widen(1 / (a.above + 0), 1 / (a.high + 0), 1 / (a.low + 0), 1 / (a.below + 0));
  if (a.above < 0) return out.widen(1 / a.above, 1 / a.high, 1 / a.low, 1 / a.below);
  return out.set(-Infinity, -Infinity, Infinity, Infinity);
}

/** `out` must not be `a`. */
function divide(a: Enclosure, b: Enclosure, out: Enclosure): Enclosure {
  if (staysWhole(a, b, a.low / b.low) && a.low % b.low === 0) return exactly(a.low / b.low + 0, out);
  return multiply(a, reciprocal(b, out), out);
}

/** The part of a number that is not negative, if there is any. */
function nonNegative(a: Enclosure, out: Enclosure): Enclosure | undefined {
  if (a.below >= 0) return a;
  return a.above < 0 ? undefined : out.set(0, Math.max(0, a.low), Math.max(0, a.high), a.above);
}

function rising(f: (a: number) => number, a: Enclosure, out: Enclosure): Enclosure {
  const low = f(a.low);
  return out.widen(f(a.below), low, a.high === a.low ? low : f(a.high), f(a.above));
}

/** JavaScript makes 1^∞ NaN. */
function raise(base: number, exponent: number): number {
  return base === 1 ? 1 : base ** exponent;
}

/** `out` must not be `b`. */
function power(a: Enclosure, b: Enclosure, out: Enclosure): Enclosure | undefined {
  if (isWhole(b)) {
    const exponent = Math.abs(b.low);
    if (exponent === 0) return exactly(1, out);
    const base = exponent % 2 === 0 ? abs(a, out) : a;
    const raised = exponent === 2 ? square(base, out) : rising((value) => value ** exponent, base, out);
    return b.low < 0 ? reciprocal(raised, out) : raised;
  }
  const base = nonNegative(a, out);
  if (base === undefined) return undefined;
  if (b.below <= 0 || b.low !== b.high) return byCorners(raise, base, b, out);
  const low = raise(base.low, b.low);
  return out.widen(
    raise(base.below, base.below < 1 ? b.above : b.below),
    low,
    base.high === base.low ? low : raise(base.high, b.low),
    raise(base.above, base.above < 1 ? b.below : b.above),
  );
}

function onNonNegative(f: (a: number) => number): (a: Enclosure, out: Enclosure) => Enclosure | undefined {
  return (a, out) => {
    const part = nonNegative(a, out);
    return part && rising(f, part, out);
  };
}

/** Whether an operation is at a pole, or within rounding of one. The arithmetic goes on with an infinite end there. */
export const POLES: Partial<Record<UnaryName | BinaryName, (a: Enclosure, b: Enclosure) => boolean>> = {
  "/": (_, b) => b.below <= 0 && b.above >= 0,
  "^": (a, b) => a.below <= 0 && a.above >= 0 && b.below < 0,
  log: (a) => a.below <= 0,
};

const { floor, min, max } = Math;

/** Interval arithmetic, so that a bound on the error comes from the formula itself. */
export const ENCLOSURES: Pick<Arithmetic<Enclosure, never>, "literal" | "whole" | "unknown" | "unary" | "binary"> = {
  literal: (text) => {
    const value = Number(text);
    const isExact = /^\d{1,15}(\.0*)?$|^\d{1,6}e\+?\d$/i.test(text);
    return isExact ? exactly(value) : new Enclosure().widen(value, value, value, value);
  },
  whole: exactly,
  unknown: (out) => out.set(-Infinity, -Infinity, Infinity, Infinity),
  unary: {
    negate,
    abs,
    sqrt: onNonNegative(Math.sqrt),
    log: onNonNegative(Math.log),
    exp: (a, out) => rising(Math.exp, a, out),
    floor: (a, out) => out.set(floor(a.below), floor(a.low), floor(a.high), floor(a.above)),
  },
  binary: {
    "+": add,
    "-": subtract,
    "*": multiply,
    "/": divide,
    "^": power,
    min: (a, b, out) => out.set(min(a.below, b.below), min(a.low, b.low), min(a.high, b.high), min(a.above, b.above)),
    max: (a, b, out) => out.set(max(a.below, b.below), max(a.low, b.low), max(a.high, b.high), max(a.above, b.above)),
  },
};
