import type { Comparison } from "../../src/claim/tally.js";

export interface AtStep extends Comparison {
  step: number;
}
