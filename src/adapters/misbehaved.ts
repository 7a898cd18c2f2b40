import type { Problem } from "../geometry/problem.js";
import { type Case, isAwkward, type Misbehaviour } from "../model/case.js";
import { showValue } from "../model/input-error.js";
import { LIMITS } from "../model/limits.js";
import { toVector, type Vector } from "../numeric/vector.js";

/** Ends a solver's case with a finding. */
export class Misbehaved extends Error implements Misbehaviour {
  constructor(
    readonly kind: Misbehaviour["kind"],
    message: string,
  ) {
    super(message);
  }
}

export const malformed = (message: string): Misbehaved => new Misbehaved("malformed", message);

/** The user's time limit is meant for cases up to this size. */
const SIZE_OF_THE_LIMIT = 16;
const MOST_EXTRA_TIME = 8;

/** The time for one case. A case that is large on purpose gets more, since the user did not ask for its size. */
export function secondsFor(seconds: number, testCase: Case, { n, m, W }: Problem): number {
  const factor = Math.min(MOST_EXTRA_TIME, Math.ceil(Math.max(n, m, W) / SIZE_OF_THE_LIMIT));
  return isAwkward(testCase) ? factor * seconds : seconds;
}

export function timedOut(seconds: number): Misbehaved {
  return new Misbehaved("timeout", `it did not end the case within ${seconds} s. If it is only slow, raise --timeout`);
}

/** The harness stopped the solver itself. Whoever aborted the run discards the case. */
export function interrupted(): Misbehaved {
  return new Misbehaved("crash", "it was interrupted");
}

/** JSON writers send null for a field that was left out. */
export const isGiven = <T>(value: T): value is NonNullable<T> => value !== undefined && value !== null;

export const isObject = (value: unknown): value is Record<string, unknown> =>
  typeof value === "object" && value !== null && !Array.isArray(value);

/** A list of numbers from a solver. A bare number is a list of one, which is how MATLAB writes it. */
export function numbersFrom(given: unknown, name: string, length?: number): Vector {
  const list = typeof given === "number" ? [given] : given;
  if (!Array.isArray(list) && !ArrayBuffer.isView(list)) {
    throw malformed(`${name} must be a list of numbers, got ${showValue(given)}`);
  }
  const entries = list as ArrayLike<unknown>;
  if (length !== undefined && entries.length !== length) {
    throw malformed(`${name} has the wrong length: ${entries.length} entries where ${length} are needed`);
  }
  for (let i = 0; i < entries.length; i++) {
    const entry = entries[i];
    if (typeof entry === "number" && Math.abs(entry) <= LIMITS.magnitude) continue;
    const shown = entry === null ? "null (which is how JSON writers spell NaN and Infinity)" : showValue(entry);
    throw malformed(`${name}[${i}] is ${shown}, where a finite number of size up to ${LIMITS.magnitude} is needed`);
  }
  return toVector(entries as ArrayLike<number>);
}

export function indicesFrom(given: unknown, name: string, count: number): number[] {
  const indices = Array.from(numbersFrom(given, name));
  const bad = indices.find((index) => !Number.isInteger(index) || index < 0 || index >= count);
  if (bad === undefined) return indices;
  const allowed = count === 0 ? "that side has no constraints" : `indices run from 0 to ${count - 1}`;
  throw malformed(`${name} holds ${bad}, but ${allowed}`);
}
