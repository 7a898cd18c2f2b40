/** An allowance of work, in multiplications. It is counted and not timed, so results do not depend on the machine. */
export class Effort {
  constructor(public left: number) {}

  spend(work: number): void {
    this.left -= work;
  }

  get isSpent(): boolean {
    return this.left <= 0;
  }
}

/** For one case among hundreds: enough for every bracket of a small one. */
export const CASE_EFFORT = 2 ** 27;
/** For what is done once, such as finding a solution or auditing a trace: a few seconds. */
export const SINGLE_EFFORT = 2 ** 31;
