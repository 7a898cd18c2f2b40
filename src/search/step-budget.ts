import type { Run } from "../claim/run.js";
import { LIMITS } from "../model/limits.js";
import type { Abilities } from "../solver/solver.js";

/** The length of the longest run that costs no credit, the credit of steps at the start, and the longest run of all. */
const QUICK = { free: 256, credit: 2 ** 19, longest: 2 ** 16 };
const SLOW = { free: 64, credit: 2 ** 16, longest: 2 ** 13 };
/** The numbers in the traces of one case, which are in memory together. */
const MOST_NUMBERS = 2 ** 22;

/**
 * Limits how many long runs a search makes, so that a budget of cases still bounds the work. Each short run adds its
 * allowed length to a credit of steps, and each long run takes its own length from that credit.
 */
export class StepBudget {
  readonly free: number;
  private readonly longest: number;
  private credit: number;

  /** `asked` is the length of the runs that the user wants the search to start from. */
  constructor({ quick }: Abilities, asked = 0) {
    const { free, credit, longest } = quick ? QUICK : SLOW;
    this.free = Math.max(free, asked);
    this.longest = Math.min(LIMITS.iterations, Math.max(longest, 16 * asked));
    this.credit = credit;
  }

  /** The most steps that a run like this one is lengthened to. */
  limit({ problem, replicas }: Run): number {
    return Math.max(this.free, Math.min(this.longest, Math.floor(MOST_NUMBERS / (problem.n * replicas.length))));
  }

  charge({ steps, replicas }: Run): void {
    this.credit += steps > this.free ? -steps * replicas.length : this.free;
  }

  /** Whether the search may go on with runs as long as this one. */
  affords({ steps }: Run): boolean {
    return this.credit > 0 || steps <= this.free;
  }
}
