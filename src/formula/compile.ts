import type { Ball } from "./doubles.js";
import type { Enclosure } from "./enclosure.js";
import type { Interval } from "./fifty-digits.js";
import type { Frame } from "./frame.js";
import { IN_DOUBLES, IN_FIFTY_DIGITS, type Reader } from "./readers.js";
import type { Expression, Resolved } from "./resolve.js";
import { faultAt } from "./syntax.js";
import type { Term } from "./terms.js";

/**
 * Undefined where a term does not exist, such as x(k+1) at the last iterate. Each node has one cell for its value, which
 * its next evaluation overwrites.
 */
export type Evaluate<T> = (frame: Frame) => T | undefined;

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

  /** Whether all that uses it is one part without variables, which is then the one to compute once. */
  private isWithinKept(node: Expression): boolean {
    const users = this.resolved.nodes.flatMap((other) => other.parts.filter((part) => part === node).map(() => other));
    return users.length === 1 && users[0].slots.size === 0 && users[0].kind !== "range";
  }

  private cellFor(type: Expression["type"]): N | V {
    return type === "vector" ? this.reader.vectorCell() : this.reader.numberCell();
  }

  private any(node: Expression): Evaluate<N | V> {
    let evaluate = this.done.get(node);
    if (evaluate === undefined) {
      const plain = this.plain(node);
      const place = this.placeOf(node);
      const kept: Evaluate<N | V> = (frame) => {
        const value = plain(frame);
        return value && this.reader.keep(value);
      };
      const once: Evaluate<N | V> = (frame) => {
        frame.memo[place] ??= kept(frame) ?? false;
        return (frame.memo[place] as N | false) || undefined;
      };
      if (node.slots.size > 0 || node.kind === "literal" || this.isWithinKept(node)) evaluate = plain;
      else evaluate = node.moving ? onceForOrigin(kept, place) : once;
      this.done.set(node, evaluate);
    }
    return evaluate;
  }

  private plain(node: Expression): Evaluate<N | V> {
    const { reader } = this;
    const notANumber = (frame: Frame): undefined => {
      if (!frame.stalled) frame.notANumber ??= node.syntax;
    };
    const out = reader.numberCell();
    switch (node.kind) {
      case "literal": {
        const value = reader.literal(node.text);
        return () => value;
      }
      case "variable":
        return ({ indices }) => reader.whole(indices[node.slot], out);
      case "witness": {
        const cell = reader.vectorCell();
        return (frame) => reader.witness(frame, cell);
      }
      case "term":
        return this.term(node.term, node.parts[0]);
      case "unary": {
        const [of, apply] = [this.number(node.parts[0]), reader.unary[node.name]];
        return (frame) => {
          const a = of(frame);
          return a && (apply(a, out) ?? notANumber(frame));
        };
      }
      case "binary": {
        const [left, right] = node.parts.map((part) => this.number(part));
        const apply = reader.binary[node.name];
        return (frame) => {
          const a = left(frame);
          const b = a && right(frame);
          return b && (apply(a as N, b, out) ?? notANumber(frame));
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
    const out = this.cellFor(term.type);
    if (index === undefined) return (frame) => reader.term(term, frame, 0, out);
    const at = this.index(index);
    return (frame) => {
      const i = at(frame) ?? 0;
      if (!(i >= 1) || (i > frame.run.steps + 1 && !frame.stalled && !term.expectation)) return undefined;
      frame.touch(i, term.expectation && i > 1 ? Infinity : i);
      return reader.term(term, frame, i, out);
    };
  }

  private vector(node: Expression & { kind: "vector" }): Evaluate<N | V> {
    const { reader } = this;
    const [first, second, third] = node.parts.map((part) => this.any(part) as Evaluate<V>);
    const [number, vector] = [reader.numberCell(), reader.vectorCell()];
    return (frame) => {
      const u = first(frame);
      const v = u && second ? second(frame) : u;
      const w = v && third ? third(frame) : v;
      if (u === undefined || v === undefined || w === undefined) return undefined;
      if (node.name === "boxed") return reader.boxed(u as unknown as N);
      if (node.name === "scale") return reader.scale(u as unknown as N, v, vector);
      const size = node.name === "image" ? frame.run.problem.n : reader.size(u);
      const other = reader.size(v) === size ? reader.size(w) : reader.size(v);
      // Sizes are known only once there is a case.
      if (other !== size) {
        const problem = `a vector of ${other} entries is used where one of ${size} belongs`;
        throw faultAt(this.resolved.formula.text, node.syntax.at, problem);
      }
      switch (node.name) {
        case "fall":
          return reader.fall(u, v, w, number);
        case "distance":
          return reader.distance(u, v, number);
        case "dot":
          return reader.dot(u, v, number);
        case "norm":
          return reader.norm(u, number);
        case "image":
          return reader.image(frame, u, vector);
        default:
          return reader.combine(u, node.name === "+" ? 1 : -1, v, vector);
      }
    };
  }

  private range(node: Expression & { kind: "range" }): Evaluate<N | V> {
    const { reader } = this;
    const { name, slot, type } = node;
    const [start, end, term] = [this.index(node.parts[0]), this.index(node.parts[1]), this.any(node.parts[2])];
    const [out, count] = [this.cellFor(type), reader.numberCell()];
    const addVectors = (u: V, v: V, sum: V): V => reader.combine(u, 1, v, sum);
    const join = (type === "vector" ? addVectors : reader.binary[name]) as (a: N | V, b: N | V, out: N | V) => N | V;
    const repeat = (type === "vector" ? reader.scale : reader.binary["*"]) as (
      count: N,
      term: N | V,
      out: N | V,
    ) => N | V;
    const [place, resumes, sameWhenStalled] = [
      this.placeOf(node),
      resumesAlongRun(node),
      !node.parts[2].bareSlots.has(slot),
    ];
    return (frame) => {
      const from = start(frame) ?? Number.NaN;
      const to = end(frame) ?? Number.NaN;
      if (!(from <= to)) return from > to && name === "+" && type !== "vector" ? reader.whole(0, count) : undefined;
      if (frame.stalled && sameWhenStalled) {
        frame.indices[slot] = to;
        const value = term(frame);
        return value && name === "+" ? repeat(reader.whole(to - from + 1, count), value, out) : value;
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
        if (item === undefined) {
          // The value so far has been overwritten.
          frame.memo[place] = undefined;
          return undefined;
        }
        value = value === undefined ? reader.keep(item) : join(value, item, value);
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
  /** How many values a frame may have to keep. */
  places: number;
  doubles: readonly [smaller: Evaluate<Enclosure>, larger: Evaluate<Enclosure>];
  fiftyDigits(): readonly [smaller: Evaluate<Interval>, larger: Evaluate<Interval>];
}

export function compile(resolved: Resolved): Compiled {
  const { smaller, larger } = resolved;
  const doubles = new Compiler(resolved, IN_DOUBLES);
  return {
    places: 2 * resolved.nodes.length,
    doubles: [doubles.number(smaller), doubles.number(larger)],
    fiftyDigits: () => {
      const precisely = new Compiler(resolved, IN_FIFTY_DIGITS, doubles);
      return [precisely.number(smaller), precisely.number(larger)];
    },
  };
}
