import { BUILT_IN_TERMS } from "./terms.js";

/** Each function, with the numbers of arguments that it takes. */
export const FUNCTIONS: Readonly<Record<string, readonly number[]>> = {
  sqrt: [1],
  abs: [1],
  exp: [1],
  log: [1],
  floor: [1],
  norm: [1],
  dot: [2],
  min: [2, 4],
  max: [2, 4],
  sum: [4],
};

/** The names that formulas have already, and that a solver's parameters and sequences therefore cannot take. */
export const RESERVED_NAMES: readonly string[] = [
  "k",
  "z",
  "A",
  ...Object.keys(BUILT_IN_TERMS),
  ...Object.keys(FUNCTIONS),
  "where",
];
