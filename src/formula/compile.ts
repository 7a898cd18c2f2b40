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

/** For a constant of the case. Its value stays in its cell until another frame asks. */
function once<T>(evaluate: Evaluate<T>): Evaluate<T> {
  let asker: object | undefined;
  let value: T | undefined;
  return (frame) => {
    if (frame.token !== asker) {
      value = evaluate(frame);
      asker = frame.token;
    }
    return value;
  };
}

/** For a part without k, such as d(1)^2. Its error depends on the origin, and it must still say what it looked at. */
function onceForOrigin<T>(evaluate: Evaluate<T>): Evaluate<T> {
  let asker: object | undefined;
  const kept: Kept<T | undefined> = { origin: 0, value: undefined, first: Infinity, last: 0 };
  return (frame) => {
    if (frame.stalled) {
      asker = undefined;
      return evaluate(frame);
    }
    if (frame.token !== asker || frame.origin !== kept.origin) {
      const { first, last } = frame;
      frame.first = Infinity;
      frame.last = 0;
      kept.value = evaluate(frame);
      kept.origin = frame.origin;
      kept.first = frame.first;
      kept.last = frame.last;
      asker = frame.token;
      frame.touch(first, last);
    }
    frame.touch(kept.first, kept.last);
    return kept.value;
  };
}

function rangesIn({ nodes }: Resolved): Expression[] {
  return nodes.filter(({ kind }) => kind === "range");
}

/** An index that is a variable plus a whole number, as most are. */
function shiftedVariable(node: Expression): { slot: number; shift: number } | undefined {
  if (node.kind === "variable") return { slot: node.slot, shift: 0 };
  if (node.kind !== "binary" || (node.name !== "+" && node.name !== "-")) return undefined;
  const [left, right] = node.parts;
  if (left.kind !== "variable" || right.kind !== "literal") return undefined;
  return { slot: left.slot, shift: (node.name === "+" ? 1 : -1) * Number(right.text) };
}

/**
 * Turns expressions into closures. No text is ever run as code. Nodes and terms come in many shapes, which makes reading
 * their fields slow, so a closure is given what it needs of them beforehand.
 */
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
    const variable = shiftedVariable(node);
    if (variable !== undefined) {
      const { slot, shift } = variable;
      return ({ indices }) => indices[slot] + shift;
    }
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
    return 2 * rangesIn(this.resolved).indexOf(node) + (this.forIndices ? 1 : 0);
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
      if (node.slots.size > 0 || node.kind === "literal" || this.isWithinKept(node)) evaluate = plain;
      else evaluate = node.moving ? onceForOrigin(plain) : once(plain);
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
      case "variable": {
        const { slot } = node;
        return ({ indices }) => reader.whole(indices[slot], out);
      }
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
    const read = this.reader.term(term, this.cellFor(term.type));
    if (index === undefined) return (frame) => read(frame, 0);
    const at = this.index(index);
    const { expectation = false } = term;
    return (frame) => {
      const i = at(frame) ?? 0;
      if (!(i >= 1) || (i > frame.run.steps + 1 && !frame.stalled && !expectation)) return undefined;
      frame.touch(i, expectation && i > 1 ? Infinity : i);
      return read(frame, i);
    };
  }

  private vector(node: Expression & { kind: "vector" }): Evaluate<N | V> {
    const { reader } = this;
    const { size, scale, fall, distance, dot, norm, combine } = reader;
    const [first, second, third] = node.parts.map((part) => this.any(part) as Evaluate<V>);
    const [number, vector] = [reader.numberCell(), reader.vectorCell()];
    // Sizes are known only once there is a case.
    const fitting = (v: V | undefined, wanted: number): V | undefined => {
      if (v === undefined || size(v) === wanted) return v;
      const problem = `a vector of ${size(v)} entries is used where one of ${wanted} belongs`;
      throw faultAt(this.resolved.formula.text, node.syntax.at, problem);
    };
    const ofOne =
      (apply: (u: V, frame: Frame) => N | V | undefined): Evaluate<N | V> =>
      (frame) => {
        const u = first(frame);
        return u && apply(u, frame);
      };
    const ofTwo =
      <Out>(apply: (u: V, v: V, out: Out) => Out, out: Out): Evaluate<Out> =>
      (frame) => {
        const u = first(frame);
        const v = u && fitting(second(frame), size(u));
        return v && apply(u as V, v, out);
      };
    switch (node.name) {
      case "boxed":
        return ofOne((a) => reader.boxed(a as unknown as N));
      case "norm":
        return ofOne((u) => norm(u, number));
      case "image":
        return ofOne((u, frame) => reader.image(frame, fitting(u, frame.run.problem.n) as V, vector));
      case "scale":
        return ofOne((factor, frame) => {
          const v = second(frame);
          return v && scale(factor as unknown as N, v, vector);
        });
      case "distance":
        return ofTwo(distance, number);
      case "dot":
        return ofTwo(dot, number);
      case "fall":
        return (frame) => {
          const u = first(frame);
          const v = u && fitting(second(frame), size(u));
          const w = v && fitting(third(frame), size(v));
          return w && fall(u as V, v as V, w, number);
        };
      default: {
        const sign = node.name === "+" ? 1 : -1;
        return ofTwo((u, v, out) => combine(u, sign, v, out), vector);
      }
    }
  }

  private range(node: Expression & { kind: "range" }): Evaluate<N | V> {
    const { reader } = this;
    const { name, slot, type } = node;
    const { keep } = reader;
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
        value = value === undefined ? keep(item) : join(value, item, value);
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
  /** How many ranges a frame may have to keep. */
  places: number;
  doubles: readonly [smaller: Evaluate<Enclosure>, larger: Evaluate<Enclosure>];
  fiftyDigits(): readonly [smaller: Evaluate<Interval>, larger: Evaluate<Interval>];
}

export function compile(resolved: Resolved): Compiled {
  const { smaller, larger } = resolved;
  const doubles = new Compiler(resolved, IN_DOUBLES);
  return {
    places: 2 * rangesIn(resolved).length,
    doubles: [doubles.number(smaller), doubles.number(larger)],
    fiftyDigits: () => {
      const precisely = new Compiler(resolved, IN_FIFTY_DIGITS, doubles);
      return [precisely.number(smaller), precisely.number(larger)];
    },
  };
}
