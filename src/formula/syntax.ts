import { MalformedClaim } from "../claim/malformed.js";
import { InputError, showValue } from "../model/input-error.js";

export type Operator = "+" | "-" | "*" | "/" | "^";
export type Relation = "<=" | ">=" | "==";

/** `at` is a place in the formula's text. */
export type Syntax = { at: number } & (
  | { kind: "number"; text: string }
  | { kind: "name"; name: string }
  | { kind: "call"; name: string; args: Syntax[] }
  | { kind: "negate"; of: Syntax }
  | { kind: "binary"; operator: Operator; left: Syntax; right: Syntax }
);

/** left relation right, then optionally `where name = value, …`. */
export interface Formula {
  text: string;
  left: Syntax;
  relation: Relation;
  right: Syntax;
  where: { at: number; name: string; value: Syntax }[];
}

/** Formulas are limited in size, since they may come from a file that someone else wrote. */
export const FORMULA_LIMITS = { length: 1000, depth: 32 } as const;

const SHOWN_EACH_SIDE = 36;

/** An error that shows the formula around a place, with a caret under it. */
export function faultAt(text: string, at: number, problem: string): InputError {
  const [from, to] = [Math.max(0, at - SHOWN_EACH_SIDE), at + SHOWN_EACH_SIDE];
  const before = (from > 0 ? "…" : "") + text.slice(from, at);
  const line = (before + text.slice(at, to) + (to < text.length ? "…" : "")).replace(/\s/g, " ");
  return new MalformedClaim(
    `in a formula, at character ${at + 1}: ${problem}\n  ${line}\n  ${" ".repeat(before.length)}^`,
  );
}

const TOKEN = /(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?|[a-z_]\w*|<=|>=|==|\*\*|\S/giu;

/** What people paste from a paper, or type from Python. */
const SPELLINGS: Record<string, string> = { "≤": "<=", "≥": ">=", "−": "-", "·": "*", "×": "*", "**": "^" };

const isName = (token: string): boolean => /^[a-z_]/i.test(token) && token !== "where";
const isNumber = (token: string): boolean => /^\.?\d/.test(token);

/** Advice on what the user probably meant by an unexpected token. */
function adviceOn(token: string): string {
  if (/^[<>=]$/.test(token)) return ": rounding cannot settle a strict comparison, so write <= or >=";
  if (/^[<>=]=$/.test(token)) return ": a formula is one comparison";
  if (/^[|‖]$/.test(token)) return ": write abs(…) or norm(…)";
  if (/^[[{]$/.test(token)) return ": an index goes in round brackets, as in x(k+1)";
  return isName(token) || isNumber(token) || token === "(" ? ": a product needs its *" : "";
}

/** A recursive-descent parser. No library is used, because every node must keep its position for error messages. */
class Parser {
  private readonly tokens: { token: string; at: number }[];
  private position = 0;
  private depth = 0;

  constructor(private readonly text: string) {
    this.tokens = [...text.matchAll(TOKEN)].map(({ 0: token, index }) => ({
      token: Object.hasOwn(SPELLINGS, token) ? SPELLINGS[token] : token,
      at: index,
    }));
    this.tokens.push({ token: "", at: text.trimEnd().length });
  }

  private get next(): { token: string; at: number } {
    return this.tokens[this.position];
  }

  private take<T extends string>(...wanted: T[]): T | undefined {
    return wanted.includes(this.next.token as T) ? (this.tokens[this.position++].token as T) : undefined;
  }

  private expected(what: string): never {
    const { token, at } = this.next;
    throw faultAt(this.text, at, `expected ${what}, got ${token ? showValue(token) + adviceOn(token) : "the end"}`);
  }

  private chain(operators: Operator[], operand: () => Syntax): Syntax {
    for (let left = operand(); ; ) {
      const { at } = this.next;
      const operator = this.take(...operators);
      if (operator === undefined) return left;
      left = { at, kind: "binary", operator, left, right: operand() };
    }
  }

  private sum(): Syntax {
    return this.chain(["+", "-"], () => this.chain(["*", "/"], () => this.signed()));
  }

  /** As on paper, -a^2 is -(a^2) and a^b^c is a^(b^c). Every recursion passes through here. */
  private signed(): Syntax {
    const { at } = this.next;
    if (++this.depth > FORMULA_LIMITS.depth)
      throw faultAt(this.text, at, `it is nested deeper than the limit of ${FORMULA_LIMITS.depth}`);
    const sign = this.take("-", "+");
    let result = sign ? this.signed() : this.atom();
    const caret = this.next.at;
    if (sign === "-") result = { at, kind: "negate", of: result };
    else if (!sign && this.take("^"))
      result = { at: caret, kind: "binary", operator: "^", left: result, right: this.signed() };
    this.depth--;
    return result;
  }

  private closed<T>(inside: T): T {
    return this.take(")") ? inside : this.expected('")"');
  }

  private atom(): Syntax {
    if (this.take("(")) return this.closed(this.sum());
    const { token, at } = this.next;
    if (!isName(token) && !isNumber(token)) this.expected("a number, a name or a bracket");
    this.position++;
    if (isNumber(token)) {
      if (Number(token) < Infinity) return { at, kind: "number", text: token };
      throw faultAt(this.text, at, `${token} is too large a number`);
    }
    if (!this.take("(")) return { at, kind: "name", name: token };
    const args = [this.sum()];
    while (this.take(",")) args.push(this.sum());
    return this.closed({ at, kind: "call", name: token, args });
  }

  formula(relations: Relation[]): Formula {
    const left = this.sum();
    if (this.next.token === "==" && !relations.includes("=="))
      throw faultAt(this.text, this.next.at, "only an assumption may use ==: claim that abs(a - b) <= 0");
    const relation = this.take(...relations) ?? this.expected(relations.join(" or "));
    const right = this.sum();
    const where: Formula["where"] = [];
    for (let more = this.take<string>("where"); more; more = this.take(",")) {
      const { token: name, at } = this.next;
      if (!(isName(name) && this.take(name) && this.take("="))) this.expected("a definition, such as rho = c / W");
      where.push({ at, name, value: this.sum() });
    }
    return this.next.token === "" ? { text: this.text, left, relation, right, where } : this.expected("the end");
  }
}

export function parseFormula(text: string, relations: Relation[] = ["<=", ">="]): Formula {
  if (typeof text !== "string") throw new InputError(`expected a formula, as text, got ${showValue(text)}`);
  if (text.length > FORMULA_LIMITS.length)
    throw new InputError(`a formula of ${text.length} characters is longer than the limit of ${FORMULA_LIMITS.length}`);
  return new Parser(text).formula(relations);
}

/** The two sides as smaller ≤ larger. `a - b <= 0` gives a and b, since tightness is the ratio of the sides. */
export function orderedSides({ left, relation, right }: Formula): [smaller: Syntax, larger: Syntax] {
  const [smaller, larger] = relation === ">=" ? [right, left] : [left, right];
  if (isZero(larger) && smaller.kind === "binary" && smaller.operator === "-") return [smaller.left, smaller.right];
  if (isZero(smaller) && larger.kind === "binary" && larger.operator === "-") return [larger.right, larger.left];
  return [smaller, larger];
}

export function isZero(syntax: Syntax): boolean {
  return syntax.kind === "number" && Number(syntax.text) === 0;
}
