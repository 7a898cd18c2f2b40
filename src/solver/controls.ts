import type { Control } from "../model/case.js";
import type { Side } from "../model/instance.js";
import { type Random, randomIndex, shuffled } from "../numeric/random.js";
import { range, type Vector } from "../numeric/vector.js";

/** Chooses the index set of one side at step k, counted from 1. */
export interface Selector {
  /** Whether it must be shown every value. Otherwise only the chosen constraints are evaluated. */
  needsValues: boolean;
  select(k: number, values: Vector): readonly number[];
}

const NONE: readonly number[] = [];

function inTurn(blocks: readonly (readonly number[])[]): Selector {
  return { needsValues: false, select: (k) => blocks[(k - 1) % blocks.length] };
}

function runsOf(size: number, count: number): number[][] {
  const all = range(count);
  return range(Math.ceil(count / size)).map((block) => all.slice(block * size, (block + 1) * size));
}

function mostViolated(alpha: number, singles: readonly number[][]): Selector {
  return {
    needsValues: true,
    select(_, values) {
      let worst = 0;
      let largest = values[0];
      let runnerUp = -Infinity;
      for (let i = 1; i < values.length; i++) {
        const value = values[i];
        if (value > largest) {
          runnerUp = largest;
          largest = value;
          worst = i;
        } else if (value > runnerUp) runnerUp = value;
      }
      // On a satisfied side every index qualifies and none moves x. Taking one keeps η large.
      return largest > 0 && runnerUp >= alpha * largest ? indicesFrom(values, alpha * largest) : singles[worst];
    },
  };
}

function indicesFrom(values: Vector, threshold: number): number[] {
  const indices: number[] = [];
  for (let i = 0; i < values.length; i++) if (values[i] >= threshold) indices.push(i);
  return indices;
}

export function createSelector(control: Control, side: Side, count: number, random: Random): Selector {
  if (count === 0) return inTurn([NONE]);
  const singles = runsOf(1, count);
  switch (control.kind) {
    case "most-violated":
      return mostViolated(control.alpha ?? 1, singles);
    case "cyclic":
      return inTurn(singles);
    case "parallel":
      return inTurn(runsOf(count, count));
    case "blocks":
      return inTurn(runsOf(control.size, count));
    case "intermittent":
      return inTurn(runsOf(Math.ceil(count / control.s), count));
    case "alternating":
      return inTurn(singles.flatMap((single) => (side === "g" ? [single, NONE] : [NONE, single])));
    case "stochastic":
      return { needsValues: false, select: () => singles[randomIndex(random, count)] };
    case "shuffled": {
      let order = singles;
      return {
        needsValues: false,
        select(k) {
          if ((k - 1) % count === 0) order = shuffled(random, singles);
          return order[(k - 1) % count];
        },
      };
    }
  }
}

/** A selector that never chooses the index `starved`, and so is not intermittent. */
export function starving(selector: Selector, starved: number): Selector {
  return { ...selector, select: (...query) => selector.select(...query).filter((index) => index !== starved) };
}
