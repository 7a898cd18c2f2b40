import type { SetConstraint } from "../../src/model/instance.js";
import { image, plus, times } from "../../src/numeric/algebra.js";
import { unitVector } from "../parts/algebra.js";
import { drawnFamily } from "../parts/draw.js";
import { drawDimension, drawMatrix } from "../parts/matrices.js";
import { drawSet } from "../parts/sets.js";

/** Other families have such zeros only by chance, and then a control may not reach the constraint within the run. */
export default drawnFamily({
  id: "zeros",
  description: "what a solver may divide by: a first g on a zero row of A, and a start at the centre of the only f",
  supports: () => true,
  sketch(draw, options) {
    const n = drawDimension(draw, options);
    const solution = draw.grid(n, 16, 1 / 4);
    const full = drawMatrix(draw, n, { ...options, gentle: true });
    const zero = draw.int(0, full.length - 1);
    const A = full.with(zero, times(0, full[zero]));
    const anchor = { point: solution, unit: 1, depths: [0.5, 1] };
    const set = drawSet(draw, options.accepts === "linear" ? "halfspace" : "ball", anchor);
    const idle: SetConstraint = { set: { kind: "halfspace", normal: unitVector(A.length, zero), offset: 1 } };
    const others = draw.list(draw.int(0, options.maxConstraints - 1), () => ({
      set: drawSet(draw, "halfspace", { point: image(A, solution), unit: 1 / 4, depths: anchor.depths }),
    }));
    const start = set.kind === "ball" ? [...set.center] : plus(solution, 1, draw.direction(n));
    return { A, f: [{ set }], g: [idle, ...others], start, solution };
  },
});
