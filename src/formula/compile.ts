import { preciseProduct } from "../numeric/linear-map.js";
import { type Precise, preciseVector } from "../numeric/precise.js";
import { relativeError } from "../numeric/rounding.js";
import type { Arithmetic } from "./arithmetic.js";
import { type Ball, ballAround, DOUBLES, type Enclosure } from "./enclosure.js";
import { FIFTY_DIGITS, type Interval } from "./fifty-digits.js";
import type { Frame } from "./frame.js";
import type { Expression, Resolved } from "./resolve.js";
import { faultAt } from "./syntax.js";
import type { Term } from "./terms.js";

/** Undefined where a term does not exist, such as x(k+1) at the last iterate. */
export type Evaluate<T> = (frame: Frame) => T | undefined;

/** An arithmetic, with the way that it reads a run. */
interface Reader<N, V> extends Arithmetic<N, V> {
  term(term: Term, frame: Frame, i: number): N | V | undefined;
  witness(frame: Frame): V | undefined;
  image(frame: Frame, v: V): V;
}

const IN_DOUBLES: Reader<Enclosure, Ball> = {
  ...DOUBLES,
  term: (term, frame, i) => {
    if (!term.sequence) return term.enclose(frame.run, 0, 0);
    if (!frame.stalled) return term.enclose(frame.run, i, frame.drift(i));
    return (term.stalled ?? term.enclose)(frame.run, frame.origin, frame.drift(i));
  },
  witness: ({ witness }) => witness && ballAround(witness.point, witness.error),
  image: ({ run: { problem } }, { value, length, error }) =>
    ballAround(
      problem.A.apply(value),
      problem.normA * error + relativeError(problem.n) * problem.A.frobeniusNorm() * length,
    ),
};

const IN_FIFTY_DIGITS: Reader<Interval, Precise[]> = {
  ...FIFTY_DIGITS,
  term: (term, { run }, i) => term.precisely(run, i),
  witness: ({ witness }) => witness && preciseVector(witness.point),
  image: ({ run }, v) => preciseProduct(run.problem.A, v),
};

/** A value, with the origin that it was computed for and the iterates that it looked at. */
interface Kept<T> {
  origin: number;
  value: T;
  first: number;
  last: number;
}

/** A range as far as it has been taken. */
interface Progress<T> extends Kept<T> {
  from: number;
  to: number;
}

/** For a part without k, such as d(1)^2. Its error depends on the origin, and it must still say what it looked at. */
function onceForOrigin<T>(evaluate: Evaluate<T>, place: number): Evaluate<T> {
  return (frame) => {
    if (frame.stalled) return evaluate(frame);
    const { origin, first, last } = frame;
    let kept = frame.memo[place] as Kept<T | undefined> | undefined;
    if (kept?.origin !== origin) {
      [frame.first, frame.last] = [Infinity, 0];
      kept = { origin, value: evaluate(frame), first: frame.first, last: frame.last };
      frame.memo[place] = kept;
      frame.touch(first, last);
    }
    frame.touch(kept.first, kept.last);
    return kept.value;
  };
}

/** Turns expressions into closures. No text is ever run as code. */
class Compiler<N, V> {
  private readonly done = new Map<Expression, Evaluate<N | V>>();

  constructor(
    private readonly resolved: Resolved,
    private readonly reader: Reader<N, V>,
    /** Indices are whole, so they are always computed in doubles. */
    private readonly forIndices?: Compiler<Enclosure, Ball>,
  ) {}

  number(node: Expression): Evaluate<N> {
    return this.any(node) as Evaluate<N>;
  }

  private index(node: Expression): Evaluate<number> {
    if (this.forIndices !== undefined) return this.forIndices.index(node);
    if (node.kind === "variable") return ({ indices }) => indices[node.slot];
    if (node.kind === "literal") {
      const value = Number(node.text);
      return () => value;
    }
    if (node.kind === "binary" && (node.name === "+" || node.name === "-")) {
      const [a, b] = node.parts.map((part) => this.index(part));
      const sign = node.name === "+" ? 1 : -1;
      return (frame) => (a(frame) ?? Number.NaN) + sign * (b(frame) ?? Number.NaN);
    }
    const value = this.any(node) as Evaluate<Enclosure>;
    return (frame) => {
      const found = value(frame);
      return found?.below === found?.above ? found?.low : undefined;
    };
  }

  private placeOf(node: Expression): number {
    return 2 * this.resolved.nodes.indexOf(node) + (this.forIndices ? 1 : 0);
  }

  private any(node: Expression): Evaluate<N | V> {
    let evaluate = this.done.get(node);
    if (evaluate === undefined) {
      const plain = this.plain(node);
      const place = this.placeOf(node);
      const once: Evaluate<N | V> = (frame) => {
        frame.memo[place] ??= plain(frame) ?? false;
        return (frame.memo[place] as N | false) || undefined;
      };
      if (node.slots.size > 0 || node.kind === "literal") evaluate = plain;
      else evaluate = node.moving ? onceForOrigin(plain, place) : once;
      this.done.set(node, evaluate);
    }
    return evaluate;
  }

  private plain(node: Expression): Evaluate<N | V> {
    const { reader } = this;
    const defined = (frame: Frame, result: N | undefined): N | undefined => {
      if (result === undefined && !frame.stalled) frame.notANumber ??= node.syntax;
      return result;
    };
    switch (node.kind) {
      case "literal": {
        const value = reader.literal(node.text);
        return () => value;
      }
      case "variable":
        return ({ indices }) => reader.whole(indices[node.slot]);
      case "witness":
        return reader.witness;
      case "term":
        return this.term(node.term, node.parts[0]);
      case "unary": {
        const [of, apply] = [this.number(node.parts[0]), reader.unary[node.name]];
        return (frame) => {
          const a = of(frame);
          return a && defined(frame, apply(a));
        };
      }
      case "binary": {
        const [left, right] = node.parts.map((part) => this.number(part));
        const apply = reader.binary[node.name];
        return (frame) => {
          const a = left(frame);
          const b = a && right(frame);
          return b && defined(frame, apply(a as N, b));
        };
      }
      case "vector":
        return this.vector(node);
      case "range":
        return this.range(node);
    }
  }

  private term(term: Term, index: Expression | undefined): Evaluate<N | V> {
    const { reader } = this;
    if (index === undefined) return (frame) => reader.term(term, frame, 0);
    const at = this.index(index);
    return (frame) => {
      const i = at(frame) ?? 0;
      if (!(i >= 1) || (i > frame.run.steps + 1 && !frame.stalled && !term.expectation)) return undefined;
      frame.touch(i, term.expectation && i > 1 ? Infinity : i);
      return reader.term(term, frame, i);
    };
  }

  /** Throws unless a vector has the size that belongs there. Sizes are known only once there is a case. */
  private sized(node: Expression, v: V, size: number): V {
    if (this.reader.size(v) === size) return v;
    const problem = `a vector of ${this.reader.size(v)} entries is used where one of ${size} belongs`;
    throw faultAt(this.resolved.formula.text, node.syntax.at, problem);
  }

  private vector(node: Expression & { kind: "vector" }): Evaluate<N | V> {
    const { reader } = this;
    const [first, second, third] = node.parts.map((part) => this.any(part) as Evaluate<V>);
    const ofOne =
      (apply: (u: V, frame: Frame) => N | V): Evaluate<N | V> =>
      (frame) => {
        const u = first(frame);
        return u && apply(u, frame);
      };
    const ofTwo =
      (apply: (u: V, v: V, frame: Frame) => N | V | undefined): Evaluate<N | V> =>
      (frame) => {
        const u = first(frame);
        const v = u && second(frame);
        return v && apply(u as V, node.name === "scale" ? v : this.sized(node, v, reader.size(u as V)), frame);
      };
    switch (node.name) {
      case "+":
      case "-":
        return ofTwo((u, v) => reader.combine(u, node.name === "+" ? 1 : -1, v));
      case "scale":
        return ofTwo((factor, v) => reader.scale(factor as unknown as N, v));
      case "image":
        return ofOne((v, frame) => reader.image(frame, this.sized(node, v, frame.run.problem.n)));
      case "boxed":
        return ofOne((a) => reader.boxed(a as unknown as N));
      case "fall":
        return ofTwo((u, v, frame) => {
          const w = third(frame);
          return w && reader.fall(u, v, this.sized(node, w, reader.size(u)));
        });
      case "norm":
        return ofOne(reader.norm);
      default:
        return ofTwo(reader[node.name]);
    }
  }

  private range(node: Expression & { kind: "range" }): Evaluate<N | V> {
    const { reader } = this;
    const { name, slot, type } = node;
    const [start, end, term] = [this.index(node.parts[0]), this.index(node.parts[1]), this.any(node.parts[2])];
    const join = (type === "vector" ? (u: V, v: V) => reader.combine(u, 1, v) : reader.binary[name]) as (
      a: N | V,
      b: N | V,
    ) => N | V;
    const repeat = (type === "vector" ? reader.scale : reader.binary["*"]) as (count: N, term: N | V) => N | V;
    const [place, resumes, sameWhenStalled] = [
      this.placeOf(node),
      resumesAlongRun(node),
      !node.parts[2].bareSlots.has(slot),
    ];
    return (frame) => {
      const from = start(frame) ?? Number.NaN;
      const to = end(frame) ?? Number.NaN;
      if (!(from <= to)) return from > to && name === "+" && type !== "vector" ? reader.whole(0) : undefined;
      if (frame.stalled && sameWhenStalled) {
        frame.indices[slot] = to;
        const value = term(frame);
        return value && name === "+" ? repeat(reader.whole(to - from + 1), value) : value;
      }
      const kept = resumes && !frame.stalled ? (frame.memo[place] as Progress<N | V> | undefined) : undefined;
      const earlier = kept?.from === from && kept.to <= to && kept.origin === frame.origin ? kept : undefined;
      const next = earlier ? earlier.to + 1 : from;
      if (frame.stalled && to - next >= frame.termsLeft / 16) return undefined;
      const { first, last } = frame;
      frame.first = earlier?.first ?? Infinity;
      frame.last = earlier?.last ?? 0;
      let value = earlier?.value;
      for (let j = next; j <= to; j++) {
        frame.indices[slot] = j;
        const item = frame.termsLeft-- > 0 ? term(frame) : undefined;
        if (item === undefined) return undefined;
        value = value === undefined ? item : join(value, item);
      }
      if (resumes && !frame.stalled)
        frame.memo[place] = { from, to, origin: frame.origin, value, first: frame.first, last: frame.last };
      frame.touch(first, last);
      return value;
    };
  }
}

/** Whether a range can go on from where it ended for the k before, so that a whole run costs it one pass. */
export function resumesAlongRun(node: Expression & { kind: "range" }): boolean {
  const [from, to, term] = node.parts;
  return to.slots.size > 0 && from.slots.size === 0 && [...term.slots].every((slot) => slot === node.slot);
}

export interface Compiled {
  doubles: readonly [smaller: Evaluate<Enclosure>, larger: Evaluate<Enclosure>];
  fiftyDigits(): readonly [smaller: Evaluate<Interval>, larger: Evaluate<Interval>];
}

export function compile(resolved: Resolved): Compiled {
  const { smaller, larger } = resolved;
  const doubles = new Compiler(resolved, IN_DOUBLES);
  return {
    doubles: [doubles.number(smaller), doubles.number(larger)],
    fiftyDigits: () => {
      const precisely = new Compiler(resolved, IN_FIFTY_DIGITS, doubles);
      return [precisely.number(smaller), precisely.number(larger)];
    },
  };
}
