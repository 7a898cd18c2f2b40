import type { Claim } from "../src/claim/claim.js";
import assumption1 from "./assumption-1.js";
import equation3_5 from "./equation-3.5.js";
import {
  errorBound,
  higherOrder,
  intermittence,
  intermittentControl,
  matchingOrders,
  mostViolatedControl,
  soundInstance,
  standing,
  startInX,
  stepsize,
  stochasticControl,
  weights,
} from "./hypotheses.js";
import lemma2_1 from "./lemma-2.1.js";
import lemma2_2 from "./lemma-2.2.js";
import lemma2_3 from "./lemma-2.3.js";
import lemma3_1i from "./lemma-3.1-i.js";
import lemma3_1ii from "./lemma-3.1-ii.js";
import lemma3_1Sharp from "./lemma-3.1-sharp.js";
import lemma4_1 from "./lemma-4.1.js";
import lemma4_2 from "./lemma-4.2.js";
import lemma4_2Sharp from "./lemma-4.2-sharp.js";
import lemma4_3 from "./lemma-4.3.js";
import proposition4_1 from "./proposition-4.1.js";
import remark3_2 from "./remark-3.2.js";
import remark4_2 from "./remark-4.2.js";
import remark4_3 from "./remark-4.3.js";
import choices from "./solver/choices.js";
import converges from "./solver/converges.js";
import feasible from "./solver/feasible.js";
import protocol from "./solver/protocol.js";
import steps from "./solver/steps.js";
import uniformity from "./solver/uniformity.js";
import theorem4_1 from "./theorem-4.1.js";
import theorem4_2 from "./theorem-4.2.js";
import theorem4_2Sharp from "./theorem-4.2-sharp.js";
import theorem4_3i from "./theorem-4.3-i.js";
import theorem4_3ii from "./theorem-4.3-ii.js";
import theorem4_4 from "./theorem-4.4.js";
import theorem4_5 from "./theorem-4.5.js";
import theorem4_5Sharp from "./theorem-4.5-sharp.js";
import theorem4_6i from "./theorem-4.6-i.js";
import theorem4_6ii from "./theorem-4.6-ii.js";
import theorem4_6Sharp from "./theorem-4.6-sharp.js";
import theorem4_8 from "./theorem-4.8.js";
import theorem4_9 from "./theorem-4.9.js";
import theorem4_10i from "./theorem-4.10-i.js";
import theorem4_10ii from "./theorem-4.10-ii.js";
import theorem4_10Step from "./theorem-4.10-step.js";

/** The claims of the paper in its order, each followed by our sharper form if it has one. */
export const PAPER_CLAIMS: readonly Claim[] = [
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

/** What an outside solver is held to besides. They come first in a report: they say best what went wrong. */
export const SOLVER_CLAIMS: readonly Claim[] = [protocol, feasible, converges, choices, steps, uniformity];

/** The hypotheses that a claim of the user's own can take. */
export const hypotheses = {
  standing,
  soundInstance,
  weights,
  stepsize,
  startInX,
  mostViolatedControl,
  intermittentControl,
  intermittence,
  stochasticControl,
  errorBound,
  matchingOrders,
  higherOrder,
} as const;
