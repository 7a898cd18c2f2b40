import { samplePairs } from "../../src/certificates/holder.js";
import type { Hypothesis, TitledClaim } from "../../src/claim/claim.js";
import { Problem } from "../../src/geometry/problem.js";
import { SIDES } from "../../src/model/instance.js";
import { seededRandom } from "../../src/numeric/random.js";
import { checkHolder } from "./assumption-1.js";

/** Each constraint's own order and modulus on the neighbourhood, with that region's diameter. */
function ownConstants(problem: Problem): { order: number; modulus: number; diameter: number }[] {
  return SIDES.flatMap((side) => {
    const region = problem.regionOf(side, problem.neighbourhood);
    return problem[side].functions.map((h) => ({
      order: h.order,
      modulus: h.modulus(h.order, region),
      diameter: 2 * region.radius,
    }));
  });
}

const mixedOrders: Hypothesis = {
  id: "mixed-orders",
  statement: "the constraints have derived moduli, of more than one order",
  holds({ problem }) {
    const own = ownConstants(problem);
    return own.every(({ modulus }) => modulus < Infinity) && own.some(({ order }) => order !== own[0].order);
  },
};

/** The remark, with `factor` giving what each modulus is multiplied by. */
export function unifiedModulusClaim(factor: (diameter: number, orderGap: number) => number): TitledClaim {
  return {
    id: "remark-3.2",
    title: "One β and L serve all constraints",
    topic: "supporting-results",
    about: "problem",
    statement: "On a region of diameter D, the least order β and L = max L_i D^(β_i − β) serve every constraint.",
    hypotheses: [mixedOrders],
    check({ problem, case: { seed } }, tally) {
      const own = ownConstants(problem);
      const beta = own.reduce((least, { order }) => Math.min(least, order), 1);
      const L = own.reduce(
        (largest, { order, modulus, diameter }) => Math.max(largest, modulus * factor(diameter, order - beta)),
        0,
      );
      if (!(L > 0)) return;
      const unified = new Problem({ ...problem.instance, beta, L }, problem.start);
      checkHolder(unified, samplePairs(unified, 2, seededRandom("remark-3.2", seed)), tally);
    },
  };
}

export default unifiedModulusClaim((diameter, orderGap) => diameter ** orderGap);
