import { relativeError } from "../numeric/rounding.js";
import { distance, dot, moved, norm, type Vector } from "../numeric/vector.js";
import type { Arithmetic } from "./arithmetic.js";

/**
 * A number in doubles. From `low` to `high` is what the brackets on d leave open. From `below` to `above` also takes in
 * all rounding, the solver's and ours, so the exact value is between those two.
 */
export interface Enclosure {
  below: number;
  low: number;
  high: number;
  above: number;
}

/** The exact vector is within `error` of `value`. */
export interface Ball {
  value: Vector;
  length: number;
  error: number;
}

/** Covers one operation, a library function good to an ulp, and the rounding of the widening itself. */
const WIDER = 1 + relativeError(2);
const NARROWER = 1 - relativeError(2);
/** Covers underflow, and is not so small as to make the arithmetic slow. */
const TINY = 1e-300;

export function exactly(value: number): Enclosure {
  return { below: value, low: value, high: value, above: value };
}

export function within(value: number, error: number): Enclosure {
  return { below: value - error, low: value, high: value, above: value + error };
}

/** A length between `low` and `high`, give or take `error`. */
export function lengthBetween(low: number, high: number, error: number): Enclosure {
  return { below: Math.max(0, low - error), low, high, above: high + error };
}

export function ballAround(value: Vector, error: number): Ball {
  return { value, length: norm(value), error };
}

function rounded(below: number, low: number, high: number, above: number): Enclosure {
  return {
    below: below >= 0 ? Math.min(below, Number.MAX_VALUE) * NARROWER : below * WIDER - TINY,
    low,
    high,
    above: above >= 0 ? above * WIDER + TINY : Math.max(above, -Number.MAX_VALUE) * NARROWER,
  };
}

function isWhole({ below, above }: Enclosure): boolean {
  return below === above && Number.isSafeInteger(below);
}

/** Whole numbers with a whole result suffer no rounding, and an index or a `floor` must not be blurred by any. */
function unlessWhole(a: Enclosure, b: Enclosure, result: number): Enclosure | undefined {
  return isWhole(a) && isWhole(b) && Number.isSafeInteger(result) ? exactly(result + 0) : undefined;
}

function negate({ below, low, high, above }: Enclosure): Enclosure {
  return { below: 0 - above, low: 0 - high, high: 0 - low, above: 0 - below };
}

function abs(a: Enclosure): Enclosure {
  if (a.below >= 0) return a;
  return {
    below: Math.max(0, -a.above),
    low: Math.max(0, a.low, -a.high),
    high: Math.max(-a.low, a.high),
    above: Math.max(-a.below, a.above),
  };
}

function add(a: Enclosure, b: Enclosure): Enclosure {
  return (
    unlessWhole(a, b, a.low + b.low) ?? rounded(a.below + b.below, a.low + b.low, a.high + b.high, a.above + b.above)
  );
}

/** For a function that is monotone in each argument, whose extremes are therefore at corners. */
function byCorners(f: (a: number, b: number) => number, a: Enclosure, b: Enclosure): Enclosure {
  const inner = [f(a.low, b.low), f(a.low, b.high), f(a.high, b.low), f(a.high, b.high)];
  const outer = [f(a.below, b.below), f(a.below, b.above), f(a.above, b.below), f(a.above, b.above)];
  return rounded(Math.min(...outer), Math.min(...inner), Math.max(...inner), Math.max(...outer));
}

/** An infinite end stands for "no bound", and 0 times any number is 0. */
function times(a: number, b: number): number {
  return a === 0 || b === 0 ? 0 : a * b;
}

function multiply(a: Enclosure, b: Enclosure): Enclosure {
  if (a.below < 0 || b.below < 0) return unlessWhole(a, b, a.low * b.low) ?? byCorners(times, a, b);
  return (
    unlessWhole(a, b, a.low * b.low) ??
    rounded(times(a.below, b.below), times(a.low, b.low), times(a.high, b.high), times(a.above, b.above))
  );
}

export function square(a: Enclosure): Enclosure {
  const { below, low, high, above } = abs(a);
  return unlessWhole(a, a, low * low) ?? rounded(below * below, low * low, high * high, above * above);
}

const UNBOUNDED: Enclosure = { below: -Infinity, low: -Infinity, high: Infinity, above: Infinity };

function reciprocal(a: Enclosure): Enclosure {
  if (a.below >= 0) return rounded(1 / (a.above + 0), 1 / (a.high + 0), 1 / (a.low + 0), 1 / (a.below + 0));
  return a.above < 0 ? negate(reciprocal(negate(a))) : UNBOUNDED;
}

/** The part of a number that is not negative, if there is any. */
function nonNegative(a: Enclosure): Enclosure | undefined {
  if (a.below >= 0) return a;
  return a.above < 0 ? undefined : { below: 0, low: Math.max(0, a.low), high: Math.max(0, a.high), above: a.above };
}

function rising(f: (a: number) => number, a: Enclosure): Enclosure {
  const low = f(a.low);
  return rounded(f(a.below), low, a.high === a.low ? low : f(a.high), f(a.above));
}

/** JavaScript makes 1^∞ NaN. */
function raise(base: number, exponent: number): number {
  return base === 1 ? 1 : base ** exponent;
}

function power(a: Enclosure, b: Enclosure): Enclosure | undefined {
  if (isWhole(b)) {
    const exponent = b.low;
    if (exponent === 2) return square(a);
    const base = exponent % 2 === 0 ? abs(a) : a;
    if (exponent < 0) return reciprocal(power(a, negate(b)) as Enclosure);
    return exponent === 0 ? exactly(1) : rising((value) => value ** exponent, base);
  }
  const base = nonNegative(a);
  if (base === undefined) return undefined;
  if (b.below <= 0 || b.low !== b.high) return byCorners(raise, base, b);
  const low = raise(base.low, b.low);
  return rounded(
    raise(base.below, base.below < 1 ? b.above : b.below),
    low,
    base.high === base.low ? low : raise(base.high, b.low),
    raise(base.above, base.above < 1 ? b.below : b.above),
  );
}

function endwise(f: (a: number, b: number) => number): (a: Enclosure, b: Enclosure) => Enclosure {
  return (a, b) => ({
    below: f(a.below, b.below),
    low: f(a.low, b.low),
    high: f(a.high, b.high),
    above: f(a.above, b.above),
  });
}

function middle({ low, high }: Enclosure): number {
  return low === high ? low : low / 2 + high / 2;
}

function onNonNegative(f: (a: number) => number): (a: Enclosure) => Enclosure | undefined {
  return (a) => {
    const part = nonNegative(a);
    return part && rising(f, part);
  };
}

/** Interval arithmetic, so that a bound on the error comes from the formula itself. */
export const DOUBLES: Arithmetic<Enclosure, Ball> = {
  literal: (text) => {
    const value = Number(text);
    return /^\d{1,15}(\.0*)?$|^\d{1,6}e\+?\d$/i.test(text) ? exactly(value) : rounded(value, value, value, value);
  },
  whole: exactly,
  unary: {
    negate,
    abs,
    sqrt: onNonNegative(Math.sqrt),
    log: onNonNegative(Math.log),
    exp: (a) => rising(Math.exp, a),
    floor: (a) => endwise(Math.floor)(a, a),
  },
  binary: {
    "+": add,
    "-": (a, b) =>
      unlessWhole(a, b, a.low - b.low) ?? rounded(a.below - b.above, a.low - b.high, a.high - b.low, a.above - b.below),
    "*": multiply,
    "/": (a, b) =>
      (isWhole(b) && a.low % b.low === 0 && unlessWhole(a, b, a.low / b.low)) || multiply(a, reciprocal(b)),
    "^": power,
    min: endwise(Math.min),
    max: endwise(Math.max),
  },
  combine: (u, sign, v) => {
    const result = ballAround(moved(u.value, sign, v.value), u.error + v.error);
    result.error += relativeError(1) * result.length;
    return result;
  },
  scale: (factor, v) => {
    const by = middle(factor);
    const doubt = Math.max(factor.above - by, by - factor.below) + relativeError(1) * Math.abs(by);
    return ballAround(
      v.value.map((entry) => by * entry),
      Math.abs(by) * v.error + doubt * (v.length + v.error),
    );
  },
  norm: ({ value, length, error }) => lengthBetween(length, length, error + relativeError(value.length + 1) * length),
  distance: (u, v) => {
    const length = distance(u.value, v.value);
    return lengthBetween(length, length, u.error + v.error + relativeError(u.value.length + 2) * length);
  },
  // As ⟨u − v, (u − w) + (v − w)⟩. Moving w changes it only in proportion to the step from u to v.
  fall: (u, v, w) => {
    let fall = 0;
    let before = 0;
    let after = 0;
    let step = 0;
    for (let i = 0; i < u.value.length; i++) {
      const from = u.value[i] - w.value[i];
      const to = v.value[i] - w.value[i];
      const by = u.value[i] - v.value[i];
      fall += by * (from + to);
      before += from * from;
      after += to * to;
      step += by * by;
    }
    before = Math.sqrt(before);
    after = Math.sqrt(after);
    step = Math.sqrt(step);
    const ends = u.error * (2 * before + u.error) + v.error * (2 * after + v.error);
    const own = relativeError(u.value.length + 4) * step * (before + after);
    return within(fall, ends + 2 * w.error * (step + u.error + v.error) + own);
  },
  dot: (u, v) =>
    within(
      dot(u.value, v.value),
      u.error * (v.length + v.error) + u.length * (v.error + relativeError(u.value.length + 1) * v.length),
    ),
  size: ({ value }) => value.length,
  boxed: (a) => ballAround(Float64Array.of(middle(a)), a.above - a.below),
};
