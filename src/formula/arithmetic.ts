/** What a formula is computed with: numbers N and vectors V, in doubles or at 50 digits. */
export interface Arithmetic<N, V> {
  literal(text: string): N;
  whole(value: number): N;
  /** Undefined where the result does not exist, such as the root of a negative number. */
  unary: Record<UnaryName, (a: N) => N | undefined>;
  binary: Record<BinaryName, (a: N, b: N) => N | undefined>;
  /** u + sign · v */
  combine(u: V, sign: 1 | -1, v: V): V;
  scale(factor: N, v: V): V;
  norm(v: V): N;
  /** ‖u − v‖ */
  distance(u: V, v: V): N;
  /** ‖u − w‖² − ‖v − w‖², without the cancellation. */
  fall(u: V, v: V, w: V): N;
  dot(u: V, v: V): N;
  size(v: V): number;
  /** The number as a vector of one entry. */
  boxed(a: N): V;
}

export type UnaryName = "negate" | "sqrt" | "abs" | "exp" | "log" | "floor";
export type BinaryName = "+" | "-" | "*" | "/" | "^" | "min" | "max";
