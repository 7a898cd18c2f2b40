import type { TitledClaim } from "../src/claim/claim.js";
import remark4_2 from "./complexity-bounds/remark-4.2.js";
import remark4_3 from "./complexity-bounds/remark-4.3.js";
import theorem4_2 from "./complexity-bounds/theorem-4.2.js";
import theorem4_2Sharp from "./complexity-bounds/theorem-4.2-sharp.js";
import theorem4_5 from "./complexity-bounds/theorem-4.5.js";
import theorem4_5Sharp from "./complexity-bounds/theorem-4.5-sharp.js";
import theorem4_9 from "./complexity-bounds/theorem-4.9.js";
import theorem4_1 from "./eventual-feasibility/theorem-4.1.js";
import theorem4_4 from "./eventual-feasibility/theorem-4.4.js";
import theorem4_8 from "./eventual-feasibility/theorem-4.8.js";
import equation3_5 from "./fejer-decrease/equation-3.5.js";
import lemma3_1i from "./fejer-decrease/lemma-3.1-i.js";
import lemma3_1ii from "./fejer-decrease/lemma-3.1-ii.js";
import lemma3_1Sharp from "./fejer-decrease/lemma-3.1-sharp.js";
import lemma4_1 from "./fejer-decrease/lemma-4.1.js";
import lemma4_2 from "./fejer-decrease/lemma-4.2.js";
import lemma4_2Sharp from "./fejer-decrease/lemma-4.2-sharp.js";
import lemma4_3 from "./fejer-decrease/lemma-4.3.js";
import * as known from "./hypotheses.js";
import theorem4_3i from "./linear-rate/theorem-4.3-i.js";
import theorem4_6i from "./linear-rate/theorem-4.6-i.js";
import theorem4_10i from "./linear-rate/theorem-4.10-i.js";
import arrays from "./solver-conduct/arrays.js";
import choices from "./solver-conduct/choices.js";
import converges from "./solver-conduct/converges.js";
import feasible from "./solver-conduct/feasible.js";
import protocol from "./solver-conduct/protocol.js";
import resting from "./solver-conduct/resting.js";
import steps from "./solver-conduct/steps.js";
import uniformity from "./solver-conduct/uniformity.js";
import theorem4_3ii from "./sublinear-rate/theorem-4.3-ii.js";
import theorem4_6ii from "./sublinear-rate/theorem-4.6-ii.js";
import theorem4_10ii from "./sublinear-rate/theorem-4.10-ii.js";
import assumption1 from "./supporting-results/assumption-1.js";
import lemma2_1 from "./supporting-results/lemma-2.1.js";
import lemma2_2 from "./supporting-results/lemma-2.2.js";
import lemma2_3 from "./supporting-results/lemma-2.3.js";
import proposition4_1 from "./supporting-results/proposition-4.1.js";
import remark3_2 from "./supporting-results/remark-3.2.js";
import theorem4_6Sharp from "./supporting-results/theorem-4.6-sharp.js";
import theorem4_10Step from "./supporting-results/theorem-4.10-step.js";

/** The claims of the paper in its order, each followed by our sharper form if it has one. */
export const PAPER_CLAIMS: readonly TitledClaim[] = [
  assumption1,
  lemma2_1,
  lemma2_2,
  lemma2_3,
  remark3_2,
  equation3_5,
  lemma3_1i,
  lemma3_1ii,
  lemma3_1Sharp,
  proposition4_1,
  lemma4_1,
  theorem4_1,
  theorem4_2,
  theorem4_2Sharp,
  theorem4_3i,
  theorem4_3ii,
  lemma4_2,
  lemma4_2Sharp,
  theorem4_4,
  theorem4_5,
  theorem4_5Sharp,
  theorem4_6i,
  theorem4_6ii,
  theorem4_6Sharp,
  lemma4_3,
  theorem4_8,
  theorem4_9,
  theorem4_10i,
  theorem4_10ii,
  theorem4_10Step,
  remark4_2,
  remark4_3,
];

/** The further claims about an outside solver. A report lists them first, since they best explain a failure. */
export const SOLVER_CLAIMS: readonly TitledClaim[] = [protocol, feasible, converges, choices, steps, uniformity];

/** A solver that fails these breaks no promise. A check gives a warning, unless it is strict or asks for them by id. */
export const WARNING_CLAIMS: readonly TitledClaim[] = [resting, arrays];

/** The hypotheses that a claim of the user's own can take. */
export const hypotheses = {
  standing: known.standing,
  soundInstance: known.soundInstance,
  weights: known.weights,
  stepsize: known.stepsize,
  startInX: known.startInX,
  mostViolatedControl: known.mostViolatedControl,
  intermittentControl: known.intermittentControl,
  intermittence: known.intermittence,
  stochasticControl: known.stochasticControl,
  errorBound: known.errorBound,
  matchingOrders: known.matchingOrders,
  higherOrder: known.higherOrder,
} as const;
