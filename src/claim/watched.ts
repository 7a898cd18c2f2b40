import { unknownName } from "../model/input-error.js";
import { randomDirection, seededRandom } from "../numeric/random.js";
import { moved } from "../numeric/vector.js";
import type { Claim } from "./claim.js";
import { Run } from "./run.js";
import { type Comparison, type Inequality, Tally } from "./tally.js";

const SIDES_AND_SLACK = ["left", "right", "slack"] as const;
const MEMBERS: readonly string[] = [...SIDES_AND_SLACK, "couldFail", "step", "witness"];
/** Reading a missing member of these parts of a run is reported too. */
const NESTED: readonly string[] = ["constants", "problem"];

function membersOf(object: object): string[] {
  return [...Object.keys(object), ...Object.getOwnPropertyNames(Object.getPrototypeOf(object))];
}

/** Wraps the object so that reading a member that does not exist calls `onMissing`. */
function reportingMissing<T extends object>(object: T, name: string, onMissing: (message: string) => void): T {
  return new Proxy(object, {
    get(target, key) {
      const value = Reflect.get(target, key);
      if (typeof key !== "string") return value;
      if (!(key in target)) onMissing(unknownName(`member of ${name}`, key, membersOf(target)));
      if (typeof value === "function") return value.bind(target);
      return NESTED.includes(key) ? reportingMissing(value as object, `${name}.${key}`, onMissing) : value;
    },
  });
}

/** Whether two names differ only in case, in underscores, or by one letter that is changed, added or left out. */
function isTypo(typed: string, name: string): boolean {
  const [a, b] = [typed, name].map((word) => word.toLowerCase().replaceAll("_", ""));
  let same = 0;
  while (same < a.length && a[same] === b[same]) same++;
  return [a.slice(same), a.slice(same + 1)].some((rest) => rest === b.slice(same) || rest === b.slice(same + 1));
}

/** A comparison may have extra members, so an unknown name is a mistake only if it resembles a missing member. */
function mistakeIn(at: Comparison): string | undefined {
  const extras = Object.keys(at).filter((key) => !MEMBERS.includes(key));
  for (const key of extras) {
    const meant = MEMBERS.find((name) => !(name in at) && isTypo(key, name));
    if (meant !== undefined) return `the comparison has "${key}"; did you mean "${meant}"?`;
  }
  const bad = SIDES_AND_SLACK.find((name) => Number.isNaN(Number(at[name] ?? Number.NaN)));
  const has = bad !== undefined && !(bad in at) && extras.length > 0 ? `; it has ${extras.join(", ")}` : "";
  return bad && `the comparison's ${bad} is ${String(at[bad])}${has}`;
}

interface Recorded {
  inequality: Inequality;
  at: Comparison;
}

function withCompare(tally: Tally, compare: (inequality: Inequality, at: Comparison) => void): Tally {
  return new Proxy(tally, { get: (target, key) => (key === "compare" ? compare : Reflect.get(target, key)) });
}

/** Keys that pair the comparisons of a run with those of its perturbed copy. */
function keysOf(recorded: readonly Recorded[]): string[] {
  const seen = new Map<string, number>();
  return recorded.map(({ inequality, at }) => {
    const place = `${inequality.text} ${at.step}`;
    seen.set(place, (seen.get(place) ?? 0) + 1);
    return `${place} ${seen.get(place)}`;
  });
}

/** How many random directions are tried, each with both signs. */
const NUDGES = 3;

/**
 * For each comparison, the most that left − right changes when every iterate is moved by its own rounding. It stands in
 * for a slack of 0: near S a side is all rounding, and 1e-33 ≤ 0 fails at 50 digits too.
 */
function sensitivities(claim: Claim, run: Run, recorded: readonly Recorded[]): number[] {
  const positions = new Map(keysOf(recorded).map((key, i) => [key, i]));
  const changes = recorded.map(() => 0);
  for (let trial = 0; trial < 2 * NUDGES; trial++) {
    const random = seededRandom("nudge", trial >> 1);
    const points = run.trace.points.map((x, i) =>
      moved(x, (trial % 2 ? 1 : -1) * (1 + random()) * run.pointError(i + 1), randomDirection(random, x.length)),
    );
    const again: Recorded[] = [];
    claim.check(
      new Run(run.case, run.problem, run.replicas.with(0, { ...run.trace, points }), run.provenance),
      withCompare(new Tally(), (inequality, at) => again.push({ inequality, at })),
    );
    keysOf(again).forEach((key, j) => {
      const i = positions.get(key);
      if (i === undefined) return;
      const change = Math.abs(again[j].at.left - again[j].at.right - (recorded[i].at.left - recorded[i].at.right));
      if (change > changes[i]) changes[i] = change;
    });
  }
  return changes;
}

/**
 * Adds two safeguards to a user's claim. Mistakes that JavaScript lets through, and that would make the comparisons
 * meaningless, go in `tally.fault`. A comparison that fails with a slack of 0 is given an estimated slack.
 */
export function watched(claim: Claim): Claim {
  return {
    ...claim,
    wholeRun: claim.wholeRun ?? true,
    check(run, tally) {
      const recorded: Recorded[] = [];
      claim.check(
        reportingMissing(run, "run", (message) => {
          tally.fault ??= message;
        }),
        withCompare(tally, (inequality, at) => recorded.push({ inequality, at: { ...at } })),
      );
      const failsWithoutSlack = ({ left, right, slack }: Comparison): boolean => slack === 0 && left > right;
      const slacks = recorded.some(({ at }) => failsWithoutSlack(at)) ? sensitivities(claim, run, recorded) : [];
      recorded.forEach(({ inequality, at }, i) => {
        const mistake = tally.fault === undefined ? mistakeIn(at) : undefined;
        if (mistake !== undefined) tally.fault = `in "${inequality.text}", ${mistake}`;
        if (!failsWithoutSlack(at)) tally.compare(inequality, at);
        else tally.compare(inequality, { ...at, slack: slacks[i], couldFail: false });
      });
    },
  };
}
