import { unknownName } from "../model/input-error.js";
import { randomDirection, seededRandom } from "../numeric/random.js";
import { moved } from "../numeric/vector.js";
import type { Claim } from "./claim.js";
import { Run } from "./run.js";
import { type Comparison, type Inequality, Tally } from "./tally.js";

const SIDES_AND_SLACK = ["left", "right", "slack"] as const;
const MEMBERS: readonly string[] = [...SIDES_AND_SLACK, "couldFail", "step", "witness"];
/** Parts of a run that are watched like the run itself. */
const NESTED: readonly string[] = ["constants", "problem"];

function membersOf(object: object): string[] {
  return [...Object.keys(object), ...Object.getOwnPropertyNames(Object.getPrototypeOf(object))];
}

/** The object, except that `onMissing` hears of each member that is read and does not exist. */
function listening<T extends object>(object: T, name: string, onMissing: (message: string) => void): T {
  return new Proxy(object, {
    get(target, key) {
      const value = Reflect.get(target, key);
      if (typeof key !== "string") return value;
      if (!(key in target)) onMissing(unknownName(`member of ${name}`, key, membersOf(target)));
      if (typeof value === "function") return value.bind(target);
      return NESTED.includes(key) ? listening(value as object, `${name}.${key}`, onMissing) : value;
    },
  });
}

/** Whether two names differ only in case, in underscores, or by one letter that is changed, added or left out. */
function isSlip(typed: string, name: string): boolean {
  const [a, b] = [typed, name].map((word) => word.toLowerCase().replaceAll("_", ""));
  let same = 0;
  while (same < a.length && a[same] === b[same]) same++;
  return [a.slice(same), a.slice(same + 1)].some((rest) => rest === b.slice(same) || rest === b.slice(same + 1));
}

/** A comparison may carry members of its own, so only one that stands in for a missing member is a mistake. */
function mistakeIn(at: Comparison): string | undefined {
  const strangers = Object.keys(at).filter((key) => !MEMBERS.includes(key));
  for (const key of strangers) {
    const meant = MEMBERS.find((name) => !(name in at) && isSlip(key, name));
    if (meant !== undefined) return `the comparison has "${key}"; did you mean "${meant}"?`;
  }
  const bad = SIDES_AND_SLACK.find((name) => Number.isNaN(Number(at[name] ?? Number.NaN)));
  const has = bad !== undefined && !(bad in at) && strangers.length > 0 ? `; it has ${strangers.join(", ")}` : "";
  return bad && `the comparison's ${bad} is ${String(at[bad])}${has}`;
}

interface Made {
  inequality: Inequality;
  at: Comparison;
}

/** The tally, except that comparisons go to `compare`. */
function diverted(tally: Tally, compare: (inequality: Inequality, at: Comparison) => void): Tally {
  return new Proxy(tally, { get: (target, key) => (key === "compare" ? compare : Reflect.get(target, key)) });
}

/** Keys that match the comparisons of one run with those of a nearly equal one. */
function keysOf(made: readonly Made[]): string[] {
  const seen = new Map<string, number>();
  return made.map(({ inequality, at }) => {
    const place = `${inequality.text} ${at.step}`;
    seen.set(place, (seen.get(place) ?? 0) + 1);
    return `${place} ${seen.get(place)}`;
  });
}

/** Random directions tried, each both ways. */
const NUDGES = 3;

/**
 * For each comparison, the most that left − right changes when every iterate is moved by its own rounding. It stands in
 * for a slack of 0: near S a side is all rounding, and 1e-33 ≤ 0 fails at 50 digits too.
 */
function sensitivities(claim: Claim, run: Run, made: readonly Made[]): number[] {
  const positions = new Map(keysOf(made).map((key, i) => [key, i]));
  const changes = made.map(() => 0);
  for (let trial = 0; trial < 2 * NUDGES; trial++) {
    const random = seededRandom("nudge", trial >> 1);
    const points = run.trace.points.map((x, i) =>
      moved(x, (trial % 2 ? 1 : -1) * (1 + random()) * run.pointError(i + 1), randomDirection(random, x.length)),
    );
    const again: Made[] = [];
    claim.check(
      new Run(run.case, run.problem, run.replicas.with(0, { ...run.trace, points }), run.provenance),
      diverted(new Tally(), (inequality, at) => again.push({ inequality, at })),
    );
    keysOf(again).forEach((key, j) => {
      const i = positions.get(key);
      if (i === undefined) return;
      const change = Math.abs(again[j].at.left - again[j].at.right - (made[i].at.left - made[i].at.right));
      if (change > changes[i]) changes[i] = change;
    });
  }
  return changes;
}

/**
 * A user's claim, with two safeguards. Mistakes that JavaScript lets through, and that would make its comparisons say
 * nothing, are put in `tally.fault`. And a comparison that fails with a slack of 0 is given one.
 */
export function watched(claim: Claim): Claim {
  return {
    ...claim,
    wholeRun: claim.wholeRun ?? true,
    check(run, tally) {
      const made: Made[] = [];
      claim.check(
        listening(run, "run", (message) => {
          tally.fault ??= message;
        }),
        diverted(tally, (inequality, at) => made.push({ inequality, at: { ...at } })),
      );
      const failsBare = ({ left, right, slack }: Comparison): boolean => slack === 0 && left > right;
      const slacks = made.some(({ at }) => failsBare(at)) ? sensitivities(claim, run, made) : [];
      made.forEach(({ inequality, at }, i) => {
        const mistake = tally.fault === undefined ? mistakeIn(at) : undefined;
        if (mistake !== undefined) tally.fault = `in "${inequality.text}", ${mistake}`;
        if (!failsBare(at)) tally.compare(inequality, at);
        else tally.compare(inequality, { ...at, slack: slacks[i], couldFail: false });
      });
    },
  };
}
