import type { TitledClaim } from "../../src/claim/claim.js";
import { BUILT_IN_TERMS, constant } from "../../src/formula/terms.js";
import { intermittent, mostViolated, stochastic } from "../forms/regimes.js";
import { type Part, type Stated, stated } from "../forms/stated.js";

/**
 * The exponent of 2 in the ratio of the cyclic bound to the others. It comes from (2L)^(2/β) in Theorem 4.5, and the
 * factors 4 and 2 in the definitions of γ.
 */
export const REPAIRED_EXPONENT = "2/beta - 1";
export const PRINTED_EXPONENT = "beta/2 - 1";

/** The setting of the remarks: α = η = 1, and s = W for the cyclic control. */
const terms = { alpha: constant(() => 1), eta: constant(() => 1), s: BUILT_IN_TERMS.W };

/** The bounds that the theorems are checked against, in units of d_1²/ε². */
const BOUNDS = { K_m: ["1", mostViolated], K_c: ["s", intermittent], K_s: ["1", stochastic] } as const;
type Bound = keyof typeof BOUNDS;

/** The ratio of two of the bounds equals a closed form. */
export function boundRatio(
  [top, bottom]: readonly [Bound, Bound],
  closedForm: string,
  names: Pick<Stated, "id" | "title" | "gist">,
): TitledClaim {
  const where = [top, bottom]
    .map((name) => `${name} = ${BOUNDS[name][0]}/(${BOUNDS[name][1].where.replace("gamma = ", "")})`)
    .join(", ");
  const [atMost, atLeast] = ["<=", ">="].map(
    (relation): Part => ({ formula: `${top}/${bottom} ${relation} ${closedForm}`, where, terms, decides: "any" }),
  );
  return stated({ ...names, topic: "complexity-bounds", ...atMost, also: [atLeast], hypotheses: [], ignoresRun: true });
}
