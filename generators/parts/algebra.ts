export { image, inner, lengthOf, plus, times } from "../../src/numeric/algebra.js";

export function nearestPowerOfTwo(value: number): number {
  return value > 0 ? 2 ** Math.round(Math.log2(value)) : 1;
}
