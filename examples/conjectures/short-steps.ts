import { defineClaim } from "fejer";

/** True. The step is at most λ(r_f + ‖A‖ r_g) ≤ λ √((1 + ‖A‖²) V), and the projection onto X does not lengthen it. */
export default defineClaim({
  id: "short-steps",
  formula: "norm(x(k+1) - x(k))^2 <= lambda(k)^2 * (1 + normA^2) * V(k)",
});
