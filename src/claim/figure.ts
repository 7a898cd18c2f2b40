import type { Case } from "../model/case.js";

export interface FigurePoint {
  k: number;
  /** The bracket on d_S(x_k). The upper end is null when no solution is known. */
  distance: [lower: number, upper: number | null];
  /** max(F⁺, G⁺) */
  violation: number;
  /** The proved bound on d_S(x_k). */
  distanceEnvelope?: number;
  /** The proved bound on the least violation among the first k iterates. */
  violationEnvelope?: number;
}

/** One run, to be drawn. */
export interface Figure {
  case: Case;
  index: number;
  /** Of several, the one with the most is kept. */
  interest: number;
  points: FigurePoint[];
  /** The results that the envelopes come from, such as "Theorem 4.3(i)". */
  distanceSource?: string;
  violationSource?: string;
}
