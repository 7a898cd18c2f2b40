import { unknownName } from "../model/input-error.js";
import type { Claim } from "./claim.js";
import type { Comparison, Inequality, Tally } from "./tally.js";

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

/**
 * A user's claim, with the mistakes that JavaScript lets through put in `tally.fault`. They would otherwise make its
 * comparisons say nothing, in silence. No verdict changes.
 */
export function watched(claim: Claim): Claim {
  return {
    ...claim,
    check(run, tally) {
      let missing: string | undefined;
      const compare = <At extends Comparison>(inequality: Inequality<At>, at: At): void => {
        const mistake = tally.fault === undefined ? mistakeIn(at) : undefined;
        if (mistake !== undefined) tally.fault = `in "${inequality.text}", ${mistake}`;
        tally.compare(inequality, at);
      };
      claim.check(
        listening(run, "run", (message) => {
          missing ??= message;
        }),
        new Proxy<Tally>(tally, { get: (target, key) => (key === "compare" ? compare : Reflect.get(target, key)) }),
      );
      tally.fault = missing ?? tally.fault;
    },
  };
}
