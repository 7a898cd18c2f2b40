import type { Path } from "../../model/input-error.js";
import type { RatioConstraint } from "../../model/instance.js";
import { requireDirection, requireNumber, requirePositive, requireVector } from "../../model/validate.js";
import { precise, preciseDot, preciseVector } from "../../numeric/precise.js";
import { addScaled, dot, moved, norm } from "../../numeric/vector.js";
import type { ConstraintFunction } from "./constraint-function.js";
import { QuotientFunction } from "./quotient.js";

/** A floor on a linear-fractional function. Its sublevel sets turn about the line where both parts vanish. */
export function compileRatio(ratio: RatioConstraint, dimension: number, path: Path): ConstraintFunction {
  const slope = requireDirection(ratio.numerator?.slope, dimension, [...path, "numerator", "slope"]);
  const intercept = requireNumber(ratio.numerator.intercept, [...path, "numerator", "intercept"]);
  const lowerSlope = requireVector(ratio.denominator?.slope, dimension, [...path, "denominator", "slope"]);
  const lowerIntercept = requireNumber(ratio.denominator.intercept, [...path, "denominator", "intercept"]);
  const minDenominator = requirePositive(ratio.minDenominator, [...path, "minDenominator"]);
  const floor = requirePositive(ratio.floor, [...path, "floor"]);
  const cap = 2 * floor;
  return new QuotientFunction({
    slope,
    intercept,
    denominator: {
      value: (y) => dot(lowerSlope, y) + lowerIntercept,
      preciseValue: (y) => preciseDot(preciseVector(lowerSlope), y).plus(precise(lowerIntercept)),
      addGradient: (_, factor, out) => addScaled(out, factor, lowerSlope),
      slope: norm(lowerSlope),
    },
    minDenominator,
    floor,
    cap,
    // At level t the gradient is (∇u − t ∇w) / w, whose length is convex in t and so largest at t = 0 or cap.
    lipschitz: Math.max(norm(slope), norm(moved(slope, -cap, lowerSlope))) / minDenominator,
    aboveFloor: [
      { normal: slope.map((entry, i) => floor * lowerSlope[i] - entry), offset: intercept - floor * lowerIntercept },
    ],
  });
}
