import { CholeskyDecomposition, Matrix } from "ml-matrix";
import { InputError, type Path } from "../../model/input-error.js";
import type { SharpeConstraint } from "../../model/instance.js";
import { requireDirection, requirePositive, requireSquare } from "../../model/validate.js";
import { eigenvalues } from "../../numeric/eigenvalues.js";
import { preciseProduct } from "../../numeric/linear-map.js";
import { DenseMatrix } from "../../numeric/matrix.js";
import { preciseDot } from "../../numeric/precise.js";
import { relativeError } from "../../numeric/rounding.js";
import { addScaled, dot, setScaled, toArray, toVector, type Vector } from "../../numeric/vector.js";
import type { CurvedPiece } from "../pieces.js";
import type { ConstraintFunction } from "./constraint-function.js";
import { type Denominator, QuotientFunction } from "./quotient.js";

function requireCovariance(covariance: number[][], dimension: number, path: Path): Vector[] {
  const rows = requireSquare(covariance, dimension, path);
  // Averaging the two halves leaves xᵀΣx as it is, and forgives the last digit of a computed covariance.
  return rows.map((row, i) =>
    row.map((entry, j) => {
      if (Math.abs(entry - rows[j][i]) <= relativeError(1024) * Math.abs(entry)) return (entry + rows[j][i]) / 2;
      throw new InputError(`must be symmetric, but ${entry} faces ${rows[j][i]}`, [...path, i, j]);
    }),
  );
}

/** A floor on the Sharpe ratio ⟨mean, y⟩ / √(yᵀΣy). */
export function compileSharpe(sharpe: SharpeConstraint, dimension: number, path: Path): ConstraintFunction {
  const mean = requireDirection(sharpe.mean, dimension, [...path, "mean"]);
  const floor = requirePositive(sharpe.floor, [...path, "floor"]);
  const rows = requireCovariance(sharpe.covariance, dimension, [...path, "covariance"]);
  const spectrum = eigenvalues(rows);
  const [least, largest] = [spectrum[0], spectrum[dimension - 1]];
  if (!(least > relativeError(1024 * dimension) * largest)) {
    throw new InputError(`must be positive definite, but has the eigenvalue ${least}`, [...path, "covariance"]);
  }
  const cholesky = new CholeskyDecomposition(new Matrix(rows.map(toArray)));
  const inverseNorm = (v: Vector): number =>
    Math.sqrt(dot(v, toVector(cholesky.solve(Matrix.columnVector(toArray(v))).getColumn(0))));
  const bestRatio = inverseNorm(mean);
  const minRisk = requirePositive(sharpe.minRisk ?? 1 / inverseNorm(new Float64Array(dimension).fill(1)), [
    ...path,
    "minRisk",
  ]);

  const covariance = new DenseMatrix(rows, dimension);
  const product = new Float64Array(dimension);
  /** Leaves Σy in `product`. */
  const risk = (y: Vector): number => Math.sqrt(Math.max(0, dot(y, covariance.apply(y, product))));
  const denominator: Denominator = {
    value: risk,
    preciseValue: (y) => preciseDot(y, preciseProduct(covariance, y)).sqrt(),
    addGradient: (y, factor, out) => {
      const size = risk(y);
      if (size > 0) addScaled(out, factor / size, product);
    },
    slope: Math.sqrt(largest),
  };
  // floor · risk − ⟨mean, ·⟩ is convex and homogeneous, so its tangent planes pass through 0.
  const cone: CurvedPiece = {
    cut: (y, normal) => {
      setScaled(normal, -1, mean);
      denominator.addGradient(y, floor, normal);
      return 0;
    },
    addCurvature: (y, weight, hessian) => {
      const factor = (weight * floor) / Math.max(risk(y), minRisk);
      for (let i = 0; i < dimension; i++)
        for (let j = 0; j < dimension; j++) hessian[i * dimension + j] += factor * rows[i][j];
    },
  };
  return new QuotientFunction({
    slope: mean,
    intercept: 0,
    denominator,
    minDenominator: minRisk,
    floor,
    cap: Infinity,
    // In coordinates where Σ = I the gradient is a part of the mean, of length ≤ bestRatio, over the risk.
    lipschitz: (bestRatio * Math.sqrt(largest)) / minRisk,
    aboveFloor: [cone],
  });
}
