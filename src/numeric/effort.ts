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

/** The allowance for one case among hundreds. It is enough for every distance bracket of a small case. */
export const CASE_EFFORT = 2 ** 27;
/** The allowance for what is done once, such as finding a solution or auditing a trace. It lasts a few seconds. */
export const SINGLE_EFFORT = 2 ** 31;
