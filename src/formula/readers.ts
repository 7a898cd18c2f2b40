import { preciseProduct } from "../numeric/linear-map.js";
import { type Precise, preciseVector } from "../numeric/precise.js";
import { relativeError } from "../numeric/rounding.js";
import { norm } from "../numeric/vector.js";
import type { Arithmetic } from "./arithmetic.js";
import { DOUBLES, type VectorEnclosure } from "./doubles.js";
import type { Enclosure } from "./enclosure.js";
import { FIFTY_DIGITS, type Interval } from "./fifty-digits.js";
import type { Frame } from "./frame.js";
import type { Term } from "./terms.js";

/** An arithmetic, with the way that it reads a run. */
export interface Reader<N, V> extends Arithmetic<N, V> {
  /** How to read a term at an index, which is 0 for a constant. */
  term(term: Term, out: N | V): (frame: Frame, i: number) => N | V | undefined;
  witness(frame: Frame, out: V): V | undefined;
  image(frame: Frame, v: V, out: V): V;
}

export const IN_DOUBLES: Reader<Enclosure, VectorEnclosure> = {
  ...DOUBLES,
  term: ({ enclose, stalled }, cell) => {
    const out = cell as Enclosure & VectorEnclosure;
    return (frame, i) => {
      if (i === 0) return enclose(frame.run, 0, 0, out);
      if (!frame.stalled) return enclose(frame.run, i, frame.drift(i), out);
      return (stalled ?? enclose)(frame.run, frame.origin, frame.drift(i), out);
    };
  },
  witness: ({ witness }, out) => witness && out.set(witness.point, witness.error),
  image: ({ run: { problem } }, { value, error }, out) =>
    out.set(
      problem.A.apply(value, out.entries(problem.m)),
      problem.normA * error + relativeError(problem.n) * problem.A.frobeniusNorm() * norm(value),
    ),
};

export const IN_FIFTY_DIGITS: Reader<Interval, Precise[]> = {
  ...FIFTY_DIGITS,
  term:
    (term) =>
    ({ run }, i) =>
      term.precisely(run, i),
  witness: ({ witness }) => witness && preciseVector(witness.point),
  image: ({ run }, v) => preciseProduct(run.problem.A, v),
};
