/** Ill-conditioned problems of the kinds that users bring, sound methods for them, and a way to plant one bad step. */

import { Matrix, QrDecomposition, SingularValueDecomposition, solve } from "ml-matrix";
import seedrandom from "seedrandom";
import { apply, dot, plus, transpose } from "../../examples/solvers/linear-algebra.js";
import { squaredNorm } from "./correct.js";

const listOf = (length, entry) => Array.from({ length }, (_, i) => entry(i));

/** lower ≤ Ax ≤ upper, where row i may miss its value at the solution by `room(i)`. */
function around(A, solution, room, X = { kind: "space" }) {
  const [lower, upper] = [-1, 1].map((sign) => apply(A, solution).map((value, i) => value + sign * room(i)));
  return { A, X, g: [{ set: { kind: "box", lower, upper } }], solution, start: solution.map(() => 0) };
}

const boxOf = (n, upper) => ({ kind: "box", lower: listOf(n, () => 0), upper: listOf(n, () => upper) });
const orthogonal = (n, random) =>
  new QrDecomposition(Matrix.random(n, n, { random: () => random() - 0.5 })).orthogonalMatrix;

/** A Gaussian blur. Its condition is about 1e4, 1e8 and 1e17 at the widths 1.5, 2 and 3. */
export function blur(seed, width, noise, n = 64) {
  const random = seedrandom(`blur ${seed}`);
  const A = listOf(n, (i) => listOf(n, (j) => Math.exp(-((i - j) ** 2) / (2 * width ** 2)) / (2.5 * width)));
  const image = listOf(n, () => 0.2 + 0.6 * random());
  return around(A, image, () => noise, noise > 0 ? boxOf(n, 1) : undefined);
}

/** Equations whose first `rank` singular values fall from 1 to 1/condition. The others are 0, up to rounding. */
export function equations(seed, [m, n], rank, condition) {
  const random = seedrandom(`equations ${seed}`);
  const values = Matrix.zeros(m, n);
  for (let i = 0; i < rank; i++) values.set(i, i, condition ** (-i / (rank - 1)));
  const A = orthogonal(m, random).mmul(values).mmul(orthogonal(n, random)).to2DArray();
  const solution = listOf(n, () => random() - 0.5);
  return around(A, solution, () => 0);
}

/** The constraints of a linear programme: sparse rows over seven decades, some repeated, and half of them equations. */
export function programme(seed, m = 30, n = 45) {
  const random = seedrandom(`programme ${seed}`);
  const scales = listOf(m, () => 10 ** (7 * random() - 3));
  const rows = scales.map((scale, i) =>
    listOf(n, (j) => (j === i || random() < 0.1 ? scale * 10 ** (2 * random() - 1) * Math.sign(random() - 0.4) : 0)),
  );
  const A = rows.map((row, i) => (i % 10 === 9 ? rows[i - 2] : row));
  const vertex = listOf(n, () => (random() < 0.4 ? 0 : 100 * random()));
  return around(A, vertex, (i) => (i % 2 === 0 ? scales[i] : 0), boxOf(n, 1e20));
}

export const PROBLEMS = {
  "blur of width 1.5, with noise": (seed) => blur(seed, 1.5, 1e-3),
  "blur of width 3, with noise": (seed) => blur(seed, 3, 1e-3),
  "blur of width 2, as equations": (seed) => blur(seed, 2, 0),
  "30 × 20, of rank 12 and condition 1e6": (seed) => equations(seed, [30, 20], 12, 1e6),
  "20 × 30, of rank 15 and condition 1e12": (seed) => equations(seed, [20, 30], 15, 1e12),
  "linear programme, 30 × 45": (seed) => programme(seed),
};

const clip = (x, { lower, upper }) => (lower ? x.map((entry, i) => Math.min(upper[i], Math.max(lower[i], entry))) : x);
const residualOf = ({ A, g }, x) => plus(apply(A, x), -1, clip(apply(A, x), g[0].set));

/** Methods that only multiply and add. Each takes an instance, and gives its step. */
export const PLAIN_METHODS = {
  Landweber(instance) {
    const [At, stepsize] = [transpose(instance.A), 1 / squaredNorm(instance.A)];
    return (x) => clip(plus(x, -stepsize, apply(At, residualOf(instance, x))), instance.X);
  },
  Kaczmarz({ A, X, g }) {
    const { lower, upper } = g[0].set;
    const ontoRow = (x, row, i) =>
      plus(x, (Math.min(upper[i], Math.max(lower[i], dot(row, x))) - dot(row, x)) / dot(row, row), row);
    return (x) => clip(A.reduce(ontoRow, x), X);
  },
};

const stepBy = (instance, correction) => (x) =>
  plus(x, -1, correction(Matrix.columnVector(residualOf(instance, x))).to1DArray());

/** Methods for equations that factorise A. In exact arithmetic each is Fejér monotone. */
export const FACTORISING_METHODS = {
  "the pseudo-inverse"(instance) {
    const svd = new SingularValueDecomposition(instance.A, { autoTranspose: true });
    const inverted = svd.diagonal.map((value) => (value > 1e-15 * svd.diagonal[0] ? 1 / value : 0));
    const inverse = svd.rightSingularVectors.mmul(Matrix.diag(inverted)).mmul(svd.leftSingularVectors.transpose());
    return stepBy(instance, (residual) => inverse.mmul(residual));
  },
  "proximal steps by the normal equations"(instance) {
    const A = new Matrix(instance.A);
    const normal = A.transpose()
      .mmul(A)
      .add(Matrix.eye(A.columns, A.columns, 1e-12 * squaredNorm(instance.A)));
    return stepBy(instance, (residual) => solve(normal, A.transpose().mmul(residual)));
  },
};

/** With `planted`, that step moves straight away from the solution, by the share `size` of the distance. */
export function traceOf(instance, method, steps, planted = { step: 0, size: 0 }) {
  const [step, z, trace] = [method(instance), instance.solution, [instance.start]];
  for (let k = 1; k <= steps; k++) {
    const x = trace[k - 1];
    trace.push(k === planted.step ? plus(z, 1 + planted.size, plus(x, -1, z)) : step(x));
  }
  return trace;
}
