import { type Formula, orderedSides, parseFormula, type Syntax } from "./syntax.js";

/** A formula as the paper would print it: one walk over its syntax, in a notation for plain text or for MathML. */

interface Notation {
  number(text: string): string;
  symbol(name: string): string;
  operator(sign: string): string;
  row(...parts: string[]): string;
  fenced(open: string, inside: string, close: string): string;
  /** Factors side by side. */
  product(left: string, right: string): string;
  /** `walk` typesets the numerator or the denominator, in brackets if that binds less tightly than `level`. */
  quotient(walk: (part: "left" | "right", level: number) => string): string;
  subscript(base: string, index: string): string;
  power(base: string, exponent: string, isAtom: boolean): string;
  root(inside: string, isAtom: boolean): string;
  range(sign: string, from: string, to: string): string;
}

const GREEK =
  "alpha α beta β gamma γ delta δ epsilon ε eta η theta θ kappa κ lambda λ mu μ nu ν rho ρ sigma σ tau τ phi φ omega ω";
const LETTERS = new Map([...GREEK.matchAll(/(\S+) (\S+)/g)].map(([, name, letter]) => [name, letter]));
const FENCES = new Map([
  ["abs", "||"],
  ["norm", "‖‖"],
  ["floor", "⌊⌋"],
  ["dot", "⟨⟩"],
]);
const RELATIONS = { "<=": "≤", ">=": "≥", "==": "=" };

/** How tightly each form binds. A Σ would swallow a factor that follows it, so it binds less tightly than a product. */
const [SUM, RANGE, PRODUCT, FACTOR, POWER, ATOM] = [0, 1, 2, 3, 4, 5];

function levelOf(syntax: Syntax): number {
  if (syntax.kind === "negate") return SUM;
  if (syntax.kind === "call") return syntax.args.length === 4 ? RANGE : syntax.name === "sqrt" ? FACTOR : ATOM;
  if (syntax.kind !== "binary") return ATOM;
  if (isSigned(syntax)) return SUM;
  if (syntax.operator === "*" && levelOf(syntax.right) === RANGE) return RANGE;
  return { "+": SUM, "-": SUM, "*": PRODUCT, "/": PRODUCT, "^": POWER }[syntax.operator];
}

/** Whether the syntax is a negation, or a product or quotient that begins with one. That minus needs no brackets. */
function isSigned(syntax: Syntax): boolean {
  return (
    syntax.kind === "negate" || (syntax.kind === "binary" && "*/".includes(syntax.operator) && isSigned(syntax.left))
  );
}

const isQuotient = (syntax: Syntax): boolean => syntax.kind === "binary" && syntax.operator === "/";

function startsWithNumber(syntax: Syntax): boolean {
  return syntax.kind === "binary"
    ? levelOf(syntax) === POWER && startsWithNumber(syntax.left)
    : syntax.kind === "number";
}

function setName(name: string, to: Notation): string {
  if (name === "normA") return to.fenced("‖", to.symbol("A"), "‖");
  const [, base, index] =
    /^([a-z]+)_([a-z\d]+)$/i.exec({ lambdaLow: "lambda_lo", lambdaHigh: "lambda_hi" }[name] ?? name) ?? [];
  return base ? to.subscript(setName(base, to), to.symbol(index)) : to.symbol(LETTERS.get(name) ?? name);
}

function setCall({ name, args }: Syntax & { kind: "call" }, to: Notation): string {
  if (args.length === 4) {
    const [variable, from, last, term] = args.map((arg, i) => set(arg, to, i === 3 ? RANGE : SUM));
    return to.row(to.range(name === "sum" ? "Σ" : name, to.row(variable, to.operator("="), from), last), term);
  }
  const inside = to.row(...args.flatMap((arg, i) => [...(i > 0 ? [to.operator(",")] : []), set(arg, to)]));
  const fence = FENCES.get(name);
  if (fence !== undefined) return to.fenced(fence[0], inside, fence[1]);
  if (name === "sqrt") return to.root(inside, levelOf(args[0]) === ATOM);
  if (/^(exp|log|min|max)$/.test(name)) return to.row(to.symbol(name), to.fenced("(", inside, ")"));
  return name.includes("_")
    ? to.row(setName(name, to), to.fenced("(", inside, ")"))
    : to.subscript(setName(name, to), inside);
}

function set(syntax: Syntax, to: Notation, level = SUM): string {
  if (levelOf(syntax) < level) return to.fenced("(", set(syntax, to), ")");
  if (syntax.kind === "number") return to.number(syntax.text);
  if (syntax.kind === "name") return setName(syntax.name, to);
  if (syntax.kind === "negate") return to.row(to.symbol("−"), set(syntax.of, to, RANGE));
  if (syntax.kind === "call") return setCall(syntax, to);
  const { operator, left, right } = syntax;
  if (operator === "/")
    return to.quotient((part, least) => set(syntax[part], to, part === "left" && isSigned(left) ? SUM : least));
  if (operator === "^") return to.power(set(left, to, ATOM), set(right, to), levelOf(right) === ATOM);
  if (operator !== "*") return to.row(set(left, to), to.operator(operator === "+" ? "+" : "−"), set(right, to, RANGE));
  const factors = [
    set(left, to, isQuotient(left) ? FACTOR : isSigned(left) ? SUM : PRODUCT),
    set(right, to, levelOf(right) === RANGE ? RANGE : FACTOR),
  ] as const;
  return startsWithNumber(right) ? to.row(factors[0], to.operator("·"), factors[1]) : to.product(...factors);
}

const TEXT: Notation = {
  number: (text) => text,
  symbol: (name) => name,
  operator: (sign) => (sign === "," ? ", " : sign === "·" ? sign : ` ${sign} `),
  row: (...parts) => parts.join(""),
  fenced: (open, inside, close) => open + inside + close,
  product: (left, right) => `${left} ${right}`,
  quotient: (walk) => `${walk("left", PRODUCT)}/${walk("right", FACTOR)}`,
  subscript: (base, index) =>
    /^[a-z\d]+$/i.test(index) ? `${base}_${index}` : `${base}_{${index.replaceAll(" ", "")}}`,
  power: (base, exponent, isAtom) => base + (exponent === "2" ? "²" : isAtom ? `^${exponent}` : `^(${exponent})`),
  root: (inside, isAtom) => (isAtom ? `√${inside}` : `√(${inside})`),
  range: (sign, from, to) => `${sign}_{${`${from}…${to}`.replaceAll(" ", "")}} `,
};

/** Names and numbers hold only letters, digits and ".+-_", so nothing needs escaping. */
const MATHML: Notation = {
  number: (text) => `<mn>${text}</mn>`,
  symbol: (name) => (name === "−" ? '<mo form="prefix">−</mo>' : `<mi>${name}</mi>`),
  operator: (sign) => `<mo>${sign}</mo>`,
  row: (...parts) => `<mrow>${parts.join("")}</mrow>`,
  fenced: (open, inside, close) =>
    MATHML.row(`<mo form="prefix">${open}</mo>`, inside, `<mo form="postfix">${close}</mo>`),
  product: (left, right) => MATHML.row(left, '<mspace width="0.17em"></mspace>', right),
  quotient: (walk) => `<mfrac>${walk("left", SUM)}${walk("right", SUM)}</mfrac>`,
  subscript: (base, index) => `<msub>${base}${index}</msub>`,
  power: (base, exponent) =>
    base.startsWith("<msub>")
      ? `<msubsup>${base.slice("<msub>".length, -"</msub>".length)}${exponent}</msubsup>`
      : `<msup>${base}${exponent}</msup>`,
  root: (inside) => `<msqrt>${inside}</msqrt>`,
  range: (sign, from, to) => `<munderover><mo>${sign === "Σ" ? "∑" : sign}</mo>${from}${to}</munderover>`,
};

function comparison({ left, relation, right }: Formula, to: Notation): string {
  return to.row(set(left, to), to.operator(RELATIONS[relation]), set(right, to));
}

function definitions({ where }: Formula, to: Notation): string[] {
  return where.map(({ name, value }) => to.row(setName(name, to), to.operator("="), set(value, to)));
}

export function toText(syntax: Syntax): string {
  return set(syntax, TEXT);
}

/** The formula as written, followed by its own definitions and then those in `others`. */
export function statementOf(formula: Formula, others: readonly string[] = []): string {
  const where = [...definitions(formula, TEXT), ...others];
  return comparison(formula, TEXT) + (where.length > 0 ? `, where ${where.join(", ")}` : "");
}

/** "smaller ≤ larger", which is how a failure gives its two numbers. */
export function inequalityOf(formula: Formula): string {
  return orderedSides(formula).map(toText).join(" ≤ ");
}

/** One `math` element for the comparison and one for each definition, so that a line can break between them. */
export function toMathML(text: string, ordered = false): string {
  const formula = parseFormula(text, ["<=", ">=", "=="]);
  const [left, right] = orderedSides(formula);
  const shown: Formula = ordered ? { ...formula, left, relation: "<=", right } : formula;
  const [main, ...where] = [comparison(shown, MATHML), ...definitions(formula, MATHML)].map(
    (part) => `<math>${part}</math>`,
  );
  return where.length > 0 ? `${main}, where ${where.join(", ")}` : main;
}
