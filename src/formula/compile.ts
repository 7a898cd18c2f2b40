import type { Precise } from "../numeric/precise.js";
import type { VectorEnclosure } from "./doubles.js";
import { type Enclosure, exactly, POLES } from "./enclosure.js";
import { exactFloor, type Interval } from "./fifty-digits.js";
import type { Fault, Frame, ReadLog } from "./frame.js";
import { IN_FIFTY_DIGITS, type Reader } from "./readers.js";
import type { Expression, Resolved } from "./resolve.js";
import { faultAt } from "./syntax.js";

/**
 * Gives undefined where a term does not exist, such as x(k+1) at the last iterate. A part that exists but has no value,
 * such as 0/0, becomes the frame's `fault`, and evaluation goes on: a missing term may yet show that the formula does
 * not apply at this k. Each node has one cell for its value, which its next evaluation overwrites.
 */
export type Evaluate<T> = (frame: Frame) => T | undefined;

type Operation<T> = (a: T, b: T, out: T) => T;

/** A value, with the origin that it was computed for. */
interface Cached<T> extends ReadLog {
  origin: number;
  value: T;
}

/** The partial result of a range, from one index to another. */
interface Progress<T> extends Cached<T> {
  from: number;
  to: number;
}

/** Above this, doubles do not hold every whole number. An index so large is far beyond any run. */
const LARGEST_INDEX = 2 ** 52;

/**
 * Evaluates a part without variables once for each frame. If the part reads the run, as d(1)^2 does, its error depends
 * on the origin too, so it is evaluated again when the origin changes.
 */
function once<T>(evaluate: Evaluate<T>, readsRun: boolean): Evaluate<T> {
  let owner: object | undefined;
  const kept: Cached<T | undefined> = { origin: 0, value: undefined, first: Infinity, last: 0, fault: undefined };
  return (frame) => {
    if (readsRun && frame.stalled) {
      owner = undefined;
      return evaluate(frame);
    }
    if (frame.token === owner && (!readsRun || frame.origin === kept.origin)) {
      frame.mergeLog(kept);
      return kept.value;
    }
    const before = frame.beginLog();
    kept.value = evaluate(frame);
    kept.origin = frame.origin;
    kept.first = frame.first;
    kept.last = frame.last;
    kept.fault = frame.fault;
    owner = frame.token;
    frame.mergeLog(before);
    return kept.value;
  };
}

/** The length of a vector, inferred from its syntax. An empty sum has no term to take the length from. */
function sizeOf(node: Expression, frame: Frame): number {
  if (node.kind === "term") return node.term.size?.(frame.run) ?? 1;
  if (node.kind === "witness") return frame.run.problem.n;
  if (node.kind === "vector" && node.name === "image") return frame.run.problem.m;
  return node.type === "vector" ? sizeOf(node.parts[node.parts.length - 1], frame) : 1;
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
export class Compiler<N, V> {
  private readonly done = new Map<Expression, Evaluate<N | V>>();
  private finer: Compiler<Interval, Precise[]> | undefined;

  constructor(
    private readonly resolved: Resolved,
    private readonly reader: Reader<N, V>,
    /** A compiler at 50 digits takes its indices from this compiler, so that both read the same iterates. */
    private readonly inDoubles?: Compiler<Enclosure, VectorEnclosure>,
  ) {}

  number(node: Expression): Evaluate<N> {
    return this.any(node) as Evaluate<N>;
  }

  /** The compiler of the same formula at 50 digits. Only the compiler in doubles has one. */
  get precise(): Compiler<Interval, Precise[]> {
    const inDoubles = this as unknown as Compiler<Enclosure, VectorEnclosure>;
    this.finer ??= new Compiler(this.resolved, IN_FIFTY_DIGITS, inDoubles);
    return this.finer;
  }

  index(node: Expression): Evaluate<number> {
    if (this.inDoubles !== undefined) return this.inDoubles.index(node);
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
      return (frame) => {
        const first = a(frame);
        const second = first === undefined ? undefined : b(frame);
        return second === undefined ? undefined : (first as number) + sign * second;
      };
    }
    const value = this.any(node) as Evaluate<Enclosure>;
    const uncertain: Fault = { kind: "uncertain-index", part: node.syntax };
    return (frame) => {
      const found = value(frame);
      if (found === undefined) return undefined;
      if (found.below === found.above || found.below > LARGEST_INDEX || found.above < -LARGEST_INDEX) return found.low;
      frame.noteFault(uncertain);
      frame.indexFault ??= frame.fault?.kind === "uncertain-index" ? uncertain : frame.fault;
      return undefined;
    };
  }

  /**
   * The `floor` of exact numbers is exact. When 0.1*k or sqrt(k) is a whole number, doubles cannot tell on which side
   * of that number it falls, so such values are computed again at 50 digits.
   */
  private exactFloor(node: Expression, rough: Evaluate<N>): Evaluate<N> {
    const { reader, inDoubles } = this;
    if (inDoubles !== undefined) {
      const [settled, out] = [inDoubles.number(node), reader.numberCell()];
      return (frame) => {
        const found = settled(frame);
        return found !== undefined && found.below === found.above ? reader.whole(found.low, out) : rough(frame);
      };
    }
    return (frame) => {
      const found = rough(frame) as Enclosure | undefined;
      if (found === undefined || found.below === found.above || frame.fault?.kind === "undefined") return found as N;
      if (!(Math.max(-found.below, found.above) < LARGEST_INDEX)) return found as N;
      const argument = this.precise.number(node.parts[0])(frame);
      return (argument && exactly(exactFloor(argument), found)) as N | undefined;
    };
  }

  /** Whether the node's only parent has no variables either, so that caching the parent is enough. */
  private isInCachedParent(node: Expression): boolean {
    const parents = this.resolved.nodes.flatMap((other) =>
      other.parts.filter((part) => part === node).map(() => other),
    );
    return parents.length === 1 && parents[0].slots.size === 0 && parents[0].kind !== "range";
  }

  private cellFor(type: Expression["type"]): N | V {
    return type === "vector" ? this.reader.vectorCell() : this.reader.numberCell();
  }

  private any(node: Expression): Evaluate<N | V> {
    let evaluate = this.done.get(node);
    if (evaluate === undefined) {
      const plain = this.plain(node);
      if (node.slots.size > 0 || node.kind === "literal" || this.isInCachedParent(node)) evaluate = plain;
      else evaluate = once(plain, node.readsRun);
      this.done.set(node, evaluate);
    }
    return evaluate;
  }

  private plain(node: Expression): Evaluate<N | V> {
    const { reader } = this;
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
        return this.term(node);
      case "unary":
      case "binary": {
        const operation = this.operation(node, out);
        return node.name === "floor" && node.exact ? this.exactFloor(node, operation) : operation;
      }
      case "vector":
        return this.vector(node);
      case "range":
        return this.range(node);
    }
  }

  private operation(node: Expression & { kind: "unary" | "binary" }, out: N): Evaluate<N> {
    const { reader } = this;
    const [first, second] = node.parts.map((part) => this.number(part));
    const isPole = (this.inDoubles ? undefined : POLES[node.name]) as ((a: N, b: N) => boolean) | undefined;
    const pole: Fault = { kind: "zero-divisor", part: node.syntax };
    const noValue = (frame: Frame): N => {
      frame.noteFault({ kind: "undefined", part: node.syntax });
      return reader.unknown(out);
    };
    if (node.kind === "unary") {
      const apply = reader.unary[node.name];
      return (frame) => {
        const a = first(frame);
        if (a === undefined) return undefined;
        if (isPole?.(a, a)) frame.noteFault(pole);
        return apply(a, out) ?? noValue(frame);
      };
    }
    const apply = reader.binary[node.name];
    return (frame) => {
      const a = first(frame);
      const b = a && second(frame);
      if (b === undefined) return undefined;
      if (isPole?.(a as N, b)) frame.noteFault(pole);
      return apply(a as N, b, out) ?? noValue(frame);
    };
  }

  private term({ term, parts: [index], syntax }: Expression & { kind: "term" }): Evaluate<N | V> {
    const read = this.reader.term(term, this.cellFor(term.type));
    if (index === undefined) return (frame) => read(frame, 0);
    const at = this.index(index);
    const { expectation = false, reported = false } = term;
    return (frame) => {
      const i = at(frame) ?? 0;
      if (!(i >= 1) || (i > frame.run.steps + 1 && !frame.stalled && !expectation)) return undefined;
      frame.noteRead(i, expectation && i > 1 ? Infinity : i);
      const value = read(frame, i);
      // A solver reports nothing with x_1.
      if (value === undefined && reported && i > 1 && !frame.stalled) frame.missingPart ??= syntax;
      return value;
    };
  }

  private vector(node: Expression & { kind: "vector" }): Evaluate<N | V> {
    const { reader } = this;
    const { size, scale, squaresDrop, distance, dot, norm, combine } = reader;
    const [first, second, third] = node.parts.map((part) => this.any(part) as Evaluate<V>);
    const [number, vector] = [reader.numberCell(), reader.vectorCell()];
    // Sizes are known only once there is a case.
    const ofSize = (v: V | undefined, wanted: number): V | undefined => {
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
        const v = u && ofSize(second(frame), size(u));
        return v && apply(u as V, v, out);
      };
    switch (node.name) {
      case "asVector":
        return ofOne((a) => reader.asVector(a as unknown as N));
      case "norm":
        return ofOne((u) => norm(u, number));
      case "image":
        return ofOne((u, frame) => reader.image(frame, ofSize(u, frame.run.problem.n) as V, vector));
      case "scale":
        return ofOne((factor, frame) => {
          const v = second(frame);
          return v && scale(factor as unknown as N, v, vector);
        });
      case "distance":
        return ofTwo(distance, number);
      case "dot":
        return ofTwo(dot, number);
      case "squaresDrop":
        return (frame) => {
          const u = first(frame);
          const v = u && ofSize(second(frame), size(u));
          const w = v && ofSize(third(frame), size(v));
          return w && squaresDrop(u as V, v as V, w, number);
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
    const join = (type === "vector" ? addVectors : reader.binary[name]) as Operation<N | V>;
    const repeat = (type === "vector" ? reader.scale : reader.binary["*"]) as Operation<N | V>;
    const resumes = resumesAlongRun(node);
    const sameWhenStalled = !node.parts[2].slotsWhenStalled.has(slot);
    // The node itself cannot be the key, since both compilers share it.
    const key = {};
    const ofEmptyRange: Evaluate<N | V> = (frame) => {
      if (name === "+") return type === "vector" ? reader.zeros(sizeOf(node, frame)) : reader.whole(0, count);
      if (!frame.stalled) frame.missingPart ??= node.syntax;
      return undefined;
    };
    return (frame) => {
      const from = start(frame);
      const to = from === undefined ? undefined : end(frame);
      if (from === undefined || to === undefined) return undefined;
      if (from > to) return ofEmptyRange(frame);
      if (frame.stalled && sameWhenStalled) {
        frame.indices[slot] = to;
        const value = term(frame);
        return value && name === "+" ? repeat(reader.whole(to - from + 1, count), value, out) : value;
      }
      const kept = resumes && !frame.stalled ? (frame.memo.get(key) as Progress<N | V> | undefined) : undefined;
      const earlier = kept?.from === from && kept.to <= to && kept.origin === frame.origin ? kept : undefined;
      const next = earlier ? earlier.to + 1 : from;
      if (frame.stalled && to - next >= frame.termsLeft / 16) return undefined;
      const before = frame.beginLog();
      if (earlier !== undefined) frame.mergeLog(earlier);
      let value = earlier?.value;
      for (let j = next; j <= to; j++) {
        frame.indices[slot] = j;
        const item = frame.termsLeft-- > 0 ? term(frame) : undefined;
        if (item === undefined) {
          // The value so far has been overwritten.
          frame.memo.delete(key);
          return undefined;
        }
        value = value === undefined ? keep(item) : join(value, item, value);
      }
      const { origin, first, last, fault } = frame;
      if (resumes && !frame.stalled) frame.memo.set(key, { from, to, origin, value, first, last, fault });
      frame.mergeLog(before);
      return value;
    };
  }
}

/** Whether a range can resume from its result at the previous k, so that a whole run costs a single pass over it. */
export function resumesAlongRun(node: Expression & { kind: "range" }): boolean {
  const [from, to, term] = node.parts;
  return to.slots.size > 0 && from.slots.size === 0 && [...term.slots].every((slot) => slot === node.slot);
}
