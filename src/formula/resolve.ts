import { unknownName } from "../model/input-error.js";
import type { BinaryName, UnaryName } from "./arithmetic.js";
import { FUNCTIONS, RESERVED_NAMES } from "./names.js";
import { type Formula, faultAt, isZero, orderedSides, type Syntax } from "./syntax.js";
import { BUILT_IN_TERMS, type Term, type Terms, type ValueType } from "./terms.js";
import { toText } from "./typeset.js";

/** Each variable has a numbered slot: first k, then z, and then the index of each range. */
export const K_SLOT = 0;
export const WITNESS_SLOT = 1;

type Form =
  | { kind: "literal"; text: string }
  | { kind: "variable"; slot: number }
  | { kind: "witness"; slot: number }
  | { kind: "term"; term: Term }
  | { kind: "unary"; name: UnaryName }
  | { kind: "binary"; name: BinaryName }
  | { kind: "vector"; name: "+" | "-" | "scale" | "image" | "norm" | "distance" | "squaresDrop" | "dot" | "asVector" }
  /** A sum, min or max over a range. Its parts are the first index, the last index and the term. */
  | { kind: "range"; name: "+" | "min" | "max"; slot: number };

/** Syntax whose names have been looked up, and whose types agree. */
export type Expression = Form & {
  syntax: Syntax;
  type: ValueType;
  parts: Expression[];
  /** The slots of the variables that the expression depends on. */
  slots: ReadonlySet<number>;
  /** The slots that the expression still depends on when every iterate is the same. */
  slotsWhenStalled: ReadonlySet<number>;
  /** Whether the expression reads the iterates or z. */
  readsRun: boolean;
  /** Whether the expression is made of exactly known numbers, so that more digits give a more accurate value. */
  exact: boolean;
  /** How much the value grows if the iterates are numbered from 2 instead of 1. NaN if that is not a fixed amount. */
  shift: number;
};

export interface Resolved {
  formula: Formula;
  smaller: Expression;
  larger: Expression;
  /** Every node of both sides. */
  nodes: readonly Expression[];
  terms: readonly Term[];
}

/** The names that are not built in. `unknown` supplies a term for any other name until the solver is known. */
export interface Vocabulary {
  terms: Terms;
  unknown?(name: string, sequence: boolean): Term | undefined;
}

const ONE: Syntax = { at: 0, kind: "number", text: "1" };

function shiftOf(form: Form, parts: readonly Expression[]): number {
  if (form.kind === "variable") return 1;
  if (form.kind === "term")
    return form.term === BUILT_IN_TERMS.K || parts.some(({ shift }) => shift !== 1) ? Number.NaN : 0;
  const [a, b, c] = parts.map(({ shift }) => shift);
  if (form.kind === "range") return a === 1 && b === 1 && c === 0 ? 0 : Number.NaN;
  if (form.kind === "binary" && (form.name === "+" || form.name === "-")) return form.name === "+" ? a + b : a - b;
  return parts.every(({ shift }) => shift === 0) ? 0 : Number.NaN;
}

class Resolver {
  readonly nodes: Expression[] = [];
  private readonly scope = new Map<string, Expression>();
  private slots = WITNESS_SLOT + 1;

  constructor(
    private readonly text: string,
    private readonly vocabulary: Vocabulary,
  ) {}

  private fail({ at }: { at: number }, problem: string): never {
    throw faultAt(this.text, at, problem);
  }

  private node(syntax: Syntax, type: ValueType, form: Form, ...parts: Expression[]): Expression {
    const free = (key: "slots" | "slotsWhenStalled"): Set<number> => {
      const slots = new Set(
        form.kind === "variable" || form.kind === "witness" ? [form.slot] : parts.flatMap((part) => [...part[key]]),
      );
      if (form.kind === "range") slots.delete(form.slot);
      return slots;
    };
    const isSequence = form.kind === "term" && form.term.sequence === true;
    const node: Expression = {
      ...form,
      syntax,
      type,
      parts,
      slots: free("slots"),
      slotsWhenStalled: isSequence ? new Set() : free("slotsWhenStalled"),
      readsRun: isSequence || form.kind === "witness" || parts.some(({ readsRun }) => readsRun),
      exact:
        form.kind === "term" ? form.term.exact === true : form.kind !== "witness" && parts.every(({ exact }) => exact),
      shift: shiftOf(form, parts),
    };
    this.nodes.push(node);
    return node;
  }

  private termNamed(name: string): Term | undefined {
    return [this.vocabulary.terms, BUILT_IN_TERMS].find((terms) => Object.hasOwn(terms, name))?.[name];
  }

  private requireNew(place: { at: number }, name: string): void {
    if (RESERVED_NAMES.includes(name) || this.scope.has(name) || this.termNamed(name))
      this.fail(place, `${name} has a meaning already: choose another name`);
  }

  define({ at, name, value }: Formula["where"][0]): void {
    this.requireNew({ at }, name);
    const defined = this.number(value);
    if (defined.readsRun || defined.slots.size > 0)
      this.fail({ at }, `${name} must be a constant: it cannot use k, z or an iterate`);
    this.scope.set(name, defined);
  }

  number(syntax: Syntax): Expression {
    const node = this.any(syntax);
    return node.type === "vector"
      ? this.fail(syntax, `${toText(syntax)} is a vector, where a number belongs: use norm or dot`)
      : node;
  }

  private whole(syntax: Syntax): Expression {
    const node = this.number(syntax);
    return node.type === "whole"
      ? node
      : this.fail(syntax, `an index must be a whole number, and ${toText(syntax)} need not be: use floor`);
  }

  private vector(node: Expression): Expression {
    if (node.type === "vector") return node;
    // A solver's sequence of one entry is held as a number.
    if (node.type === "open") return this.node(node.syntax, "vector", { kind: "vector", name: "asVector" }, node);
    return this.fail(node.syntax, `${toText(node.syntax)} is a number, where a vector belongs`);
  }

  private any(syntax: Syntax): Expression {
    switch (syntax.kind) {
      case "number": {
        const { text } = syntax;
        return this.node(syntax, /^\d{1,15}$/.test(text) ? "whole" : "number", { kind: "literal", text });
      }
      case "negate": {
        const of = this.any(syntax.of);
        if (of.type !== "vector") return this.node(syntax, of.type, { kind: "unary", name: "negate" }, of);
        return this.node(syntax, "vector", { kind: "vector", name: "scale" }, this.any({ ...syntax, of: ONE }), of);
      }
      case "binary":
        return this.binary(syntax);
      default:
        return Object.hasOwn(FUNCTIONS, syntax.name) ? this.call(syntax) : this.named(syntax);
    }
  }

  private named(syntax: Syntax & { name: string }): Expression {
    const { name } = syntax;
    const args = syntax.kind === "call" ? syntax.args : [];
    const takesNoIndex = `${name} takes no index: a product needs its *`;
    if (name === "A") this.fail(syntax, "A can only multiply a vector, as in A * x(k); its norm is normA");
    if (name === "k" || name === "z" || this.scope.has(name)) {
      if (args.length > 0) this.fail(syntax, takesNoIndex);
      if (name === "z") return this.node(syntax, "vector", { kind: "witness", slot: WITNESS_SLOT });
      return this.scope.get(name) ?? this.node(syntax, "whole", { kind: "variable", slot: K_SLOT });
    }
    const term = this.termNamed(name) ?? this.vocabulary.unknown?.(name, args.length > 0);
    if (term === undefined) {
      const [, base, index] = /^(\w+?)_?(k|\d+)$/.exec(name) ?? [];
      if (base && this.termNamed(base)?.sequence)
        this.fail(syntax, `unknown name "${name}"; did you mean ${base}(${index})?`);
      const known = [...this.scope.keys(), ...Object.keys(this.vocabulary.terms), ...RESERVED_NAMES];
      // Among names that differ by case alone, such as k and K, the form tells which was meant.
      const alike = (other: string): boolean =>
        (this.termNamed(other)?.sequence ?? other in FUNCTIONS) === args.length > 0;
      this.fail(syntax, unknownName("name", name, [...known.filter(alike), ...known.filter((other) => !alike(other))]));
    }
    if (args.length !== (term.sequence ? 1 : 0))
      this.fail(syntax, term.sequence ? `${name} takes one index, as in ${name}(k)` : takesNoIndex);
    if (args.some(isZero)) this.fail(args[0], `iterates count from 1, so the first is ${name}(1)`);
    return this.node(syntax, term.type, { kind: "term", term }, ...args.map((arg) => this.whole(arg)));
  }

  private call(syntax: Syntax & { name: string }): Expression {
    const { name } = syntax;
    const args = syntax.kind === "call" ? syntax.args : [];
    const usage = name === "sum" ? ": sum(j, from, to, term)" : "";
    if (!FUNCTIONS[name].includes(args.length))
      this.fail(syntax, `${name} takes ${FUNCTIONS[name].join(" or ")} in brackets, got ${args.length}${usage}`);
    if (args.length === 4) return this.range(syntax, args);
    if (name === "norm" || name === "dot") {
      const vectors = args.map((arg) => this.vector(this.any(arg)));
      return name === "norm" && isVectorForm(vectors[0], "-")
        ? this.node(syntax, "number", { kind: "vector", name: "distance" }, ...vectors[0].parts)
        : this.node(syntax, "number", { kind: "vector", name }, ...vectors);
    }
    const parts = args.map((arg) => this.number(arg));
    const staysWhole = /^(abs|min|max)$/.test(name) && parts.every(({ type }) => type === "whole");
    const form: Form =
      name === "min" || name === "max" ? { kind: "binary", name } : { kind: "unary", name: name as UnaryName };
    return this.node(syntax, name === "floor" || staysWhole ? "whole" : "number", form, ...parts);
  }

  private range(syntax: Syntax & { name: string }, [variable, from, to, body]: Syntax[]): Expression {
    if (variable.kind !== "name")
      this.fail(variable, `expected a name for the index, as in ${syntax.name}(j, 1, k, …)`);
    if (/^(k|z|A)$/.test(variable.name)) this.requireNew(variable, variable.name);
    const ends = [this.whole(from), this.whole(to)];
    const slot = this.slots++;
    const outer = this.scope.get(variable.name);
    this.scope.set(variable.name, this.node(variable, "whole", { kind: "variable", slot }));
    const term = syntax.name === "sum" ? this.any(body) : this.number(body);
    if (outer === undefined) this.scope.delete(variable.name);
    else this.scope.set(variable.name, outer);
    const name = syntax.name === "sum" ? "+" : (syntax.name as "min" | "max");
    return this.node(syntax, term.type, { kind: "range", name, slot }, ...ends, term);
  }

  private binary(syntax: Syntax & { kind: "binary" }): Expression {
    const { operator } = syntax;
    const vector = (name: "+" | "-" | "scale" | "image", ...parts: Expression[]): Expression =>
      this.node(syntax, "vector", { kind: "vector", name }, ...parts);
    const factor = withoutA(syntax.left);
    if (operator === "*" && factor !== undefined) {
      const image = vector("image", this.vector(this.any(syntax.right)));
      return factor === ONE ? image : vector("scale", this.number(factor), image);
    }
    const left = operator === "^" ? this.number(syntax.left) : this.any(syntax.left);
    const right = operator === "^" || operator === "/" ? this.number(syntax.right) : this.any(syntax.right);
    const [before, after] = [left, right].map(endsOfSquaredDistance);
    if (operator === "-" && before && after && toText(before[1].syntax) === toText(after[1].syntax))
      return this.node(syntax, "number", { kind: "vector", name: "squaresDrop" }, before[0], after[0], after[1]);
    if (left.type !== "vector" && right.type !== "vector") {
      const types = [left.type, right.type];
      const isWhole = operator !== "/" && operator !== "^" && types.every((type) => type === "whole");
      const type = isWhole ? "whole" : types.includes("open") && operator !== "^" ? "open" : "number";
      return this.node(syntax, type, { kind: "binary", name: operator }, left, right);
    }
    if (operator === "+" || operator === "-") return vector(operator, this.vector(left), this.vector(right));
    if (operator === "/")
      return vector("scale", this.node(syntax, "number", { kind: "binary", name: "/" }, this.any(ONE), right), left);
    if (left.type === right.type) this.fail(syntax, "two vectors cannot be multiplied: use dot(u, v)");
    return left.type === "vector" ? vector("scale", right, left) : vector("scale", left, right);
  }
}

function isVectorForm(node: Expression, name: string): boolean {
  return node.kind === "vector" && node.name === name;
}

/** Returns u and w if the node is `norm(u - w)^2`. */
function endsOfSquaredDistance(node: Expression): Expression[] | undefined {
  const [base, exponent] = node.parts;
  const isSquare = node.kind === "binary" && node.name === "^" && exponent.kind === "literal" && exponent.text === "2";
  return isSquare && isVectorForm(base, "distance") ? base.parts : undefined;
}

/** Returns the factor if the syntax is `factor * A`, and 1 if it is `A`. */
function withoutA(syntax: Syntax): Syntax | undefined {
  const isA = (part: Syntax): boolean => part.kind === "name" && part.name === "A";
  if (isA(syntax)) return ONE;
  return syntax.kind === "binary" && syntax.operator === "*" && isA(syntax.right) ? syntax.left : undefined;
}

/** Looks up a formula's names and checks its types. A fault points at its place. */
export function resolve(formula: Formula, vocabulary: Vocabulary): Resolved {
  const resolver = new Resolver(formula.text, vocabulary);
  for (const definition of formula.where) resolver.define(definition);
  const [smaller, larger] = orderedSides(formula).map((side) => resolver.number(side));
  const { nodes } = resolver;
  return { formula, smaller, larger, nodes, terms: nodes.flatMap((node) => (node.kind === "term" ? [node.term] : [])) };
}
