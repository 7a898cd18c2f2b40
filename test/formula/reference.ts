/**
 * Random formulas, and a plain, slow reading of them at 80 digits. It imports nothing from the source, and it never sees
 * a formula's text: each formula is drawn as a text together with the function that the text should mean.
 *
 * The problem is x[0] ≤ 0 in the plane, so r and d are both max(x[0], 0), and V is their square.
 */

import { Decimal } from "decimal.js";
import fc from "fast-check";

const Exact = Decimal.clone({ precision: 80 });
export const PLANE = {
  A: [[1, 0]],
  f: [{ set: { kind: "halfspace", normal: [1, 0], offset: 0 } }],
  solution: [0, 0],
};

/** Thrown for a term that does not exist, such as x(K+1). A part that exists but has no value is NaN. */
const MISSING = Symbol("missing");
const NO_VALUE = new Exact(NaN);
const finite = (value) => (value.isFinite() ? value : NO_VALUE);
/** What is whole to 60 digits is taken as whole, since 1/3 · 3 is not at 80. */
const floor = (value) => value.toSignificantDigits(60).floor();

const part = (text, value) => ({ text, value });
const literal = (text) => part(text, () => new Exact(text));
const variable = (name) => part(name, (scope) => new Exact(scope[name]));

const UNARY = {
  sqrt: (a) => a.sqrt(),
  abs: (a) => a.abs(),
  log: (a) => finite(a.ln()),
  floor,
};
const BINARY = {
  "+": (a, b) => a.plus(b),
  "-": (a, b) => a.minus(b),
  "*": (a, b) => a.times(b),
  "/": (a, b) => finite(a.div(b)),
  "^": (a, b) => finite(a.pow(b)),
  min: (a, b) => Exact.min(a, b),
  max: (a, b) => Exact.max(a, b),
};
const unary = (name, a) => part(`${name}(${a.text})`, (scope) => UNARY[name](a.value(scope)));
const binary = (name, a, b) =>
  part(name.length > 1 ? `${name}(${a.text}, ${b.text})` : `(${a.text} ${name} ${b.text})`, (scope) =>
    BINARY[name](a.value(scope), b.value(scope)),
  );

function iterate(index, scope) {
  const x = scope.trace[index.value(scope).toNumber() - 1];
  if (x === undefined) throw MISSING;
  return x.map((entry) => new Exact(entry.toPrecision(80)));
}

function sequence(name, index) {
  return part(`${name}(${index.text})`, (scope) => Exact.max(iterate(index, scope)[0], 0).pow(name === "V" ? 2 : 1));
}

function range(name, from, to, term, add, empty) {
  return part(`${name}(j, ${from.text}, ${to.text}, ${term.text})`, (scope) => {
    const terms = [];
    for (let j = from.value(scope).toNumber(); j <= to.value(scope).toNumber(); j++)
      terms.push(term.value({ ...scope, j }));
    if (terms.length === 0 && name !== "sum") throw MISSING;
    return terms.length === 0 ? empty : terms.reduce(add);
  });
}

const plus = (u, v) => u.map((entry, i) => entry.plus(v[i]));
const minus = (u, v) => u.map((entry, i) => entry.minus(v[i]));
const dot = (u, v) => Exact.sum(...u.map((entry, i) => entry.times(v[i])));
const made = (make, ...arbitraries) => fc.tuple(...arbitraries).map((parts) => make(...parts));
const literals = (...texts) => fc.constantFrom(...texts).map(literal);

function indices(names) {
  const counter = fc.constantFrom(...names).map(variable);
  const inexact = fc.oneof(
    made(binary, fc.constant("*"), literals("0.5", "0.1", "0.7", "1.5"), counter),
    made(binary, fc.constant("/"), counter, literals("2", "3", "0.6")),
    made(unary, fc.constant("sqrt"), counter),
  );
  return fc.oneof(
    { weight: 3, arbitrary: counter },
    { weight: 3, arbitrary: made(binary, fc.constantFrom("+", "-"), counter, literals("1", "2", "3")) },
    { weight: 2, arbitrary: made(unary, fc.constant("floor"), inexact) },
    made(binary, fc.constantFrom("*", "min", "max"), literals("2"), counter),
    made(binary, fc.constant("-"), fc.constant(variable("K")), counter),
    fc.constantFrom(literal("1"), literal("2"), variable("K")),
  );
}

function vectors(names, depth) {
  const x = indices(names).map((index) => part(`x(${index.text})`, (scope) => iterate(index, scope)));
  const difference = (u, v) => part(`(${u.text} - ${v.text})`, (scope) => minus(u.value(scope), v.value(scope)));
  if (depth === 0) return fc.oneof(x, made(difference, x, x));
  const scaled = (a, v) =>
    part(`(${a.text} * ${v.text})`, (scope) => {
      const factor = a.value(scope);
      return v.value(scope).map((entry) => entry.times(factor));
    });
  const summed = (from, to, term) => range("sum", from, to, term, plus, [new Exact(0), new Exact(0)]);
  return fc.oneof(
    vectors(names, 0),
    made(scaled, numbers(names, 0), x),
    ...(names.includes("j") ? [] : [made(summed, indices(names), indices(names), vectors([...names, "j"], 0))]),
  );
}

function numbers(names, depth) {
  const leaf = fc.oneof(
    { weight: 4, arbitrary: made(sequence, fc.constantFrom("r", "d", "V"), indices(names)) },
    literals("0.1", "1", "3", "1e-3"),
    fc.constantFrom(...names, "K").map(variable),
    // The problem has no g, so N is 0.
    fc.constantFrom(
      literal("2"),
      literal("0.5"),
      literal("7"),
      part("N", () => new Exact(0)),
    ),
  );
  if (depth === 0) return leaf;
  const [inner, vector] = [numbers(names, depth - 1), vectors(names, depth - 1)];
  const norm = (v) => part(`norm(${v.text})`, (scope) => dot(v.value(scope), v.value(scope)).sqrt());
  const product = (u, v) => part(`dot(${u.text}, ${v.text})`, (scope) => dot(u.value(scope), v.value(scope)));
  const over = (name, from, to, term) => range(name, from, to, term, BINARY[name] ?? BINARY["+"], new Exact(0));
  const ranges = () =>
    made(over, fc.constantFrom("sum", "min", "max"), indices(names), indices(names), numbers([...names, "j"], 1));
  return fc.oneof(
    { weight: 2, arbitrary: leaf },
    { weight: 4, arbitrary: made(binary, fc.constantFrom("+", "-", "*", "/", "min", "max"), inner, inner) },
    made(binary, fc.constant("^"), inner, literals("2", "3", "0.5")),
    made(unary, fc.constantFrom(...Object.keys(UNARY)), inner),
    vector.map(norm),
    made(product, vector, vector),
    ...(names.includes("j") ? [] : [{ weight: 2, arbitrary: ranges() }]),
  );
}

const side = numbers(["k"], 2);

export const formulas = made(
  (left, right) => ({ text: `${left.text} <= ${right.text}`, left, right }),
  side,
  side,
).filter(({ text }) => /\bk\b/.test(text));

/** Iterates outside the half-plane, whose coordinates are not round. Half of the traces approach it steadily. */
export const traces = fc
  .tuple(fc.array(fc.tuple(fc.nat(9999), fc.nat(9999)), { minLength: 2, maxLength: 14 }), fc.boolean())
  .map(([points, approaches]) => {
    const trace = points.map(([a, b], i) => [(a + 1) / 997 + i / 1e4, (b - 5000) / 991]);
    return approaches ? trace.sort(([a], [b]) => b - a) : trace;
  });

/** Both sides at each k at which every term exists. */
export function readingOf({ left, right }, trace) {
  return trace.flatMap((_, i) => {
    const scope = { trace, k: i + 1, K: trace.length };
    try {
      return [{ k: scope.k, left: left.value(scope), right: right.value(scope) }];
    } catch (thrown) {
      if (thrown === MISSING) return [];
      throw thrown;
    }
  });
}
