import { describeBall } from "../certificates/holder.js";
import { type Accepts, LEFT_OUT } from "../model/accepts.js";
import type { Promises } from "../model/case.js";
import { showNumber, showVector } from "../numeric/digits.js";
import { distance, norm, type Vector } from "../numeric/vector.js";
import { plural } from "./counting.js";
import { oneLine } from "./terminal.js";

type Ball = Parameters<typeof describeBall>[0];
type Modulus = { beta: number; L: number };

const showModulus = ({ beta, L }: Modulus): string => `β = ${beta} and L = ${showNumber(L)}`;

/** Each kind of note, with the facts that it holds and its words. */
const WORDS = {
  /** Words that another part has made already: a note of a stored report, or the diagnosis of a problem. */
  quoted: ({ text }: { text: string }) => text,

  "solution-refined": ({ moved }: { moved: number }) =>
    `Its solution was only roughly right, so it was refined to one ${showNumber(moved, 2)} away.`,
  "solution-not-refined": () =>
    "Its solution misses a constraint by more than rounding, and could not be refined into one that does not.",
  "solution-found": ({ solution, start }: { solution: Vector; start: Vector }) => {
    // Enough digits to tell the solution from the start.
    const far = Math.ceil(Math.log10(norm(solution) / distance(solution, start)));
    const digits = Number.isNaN(far) ? 6 : Math.min(17, Math.max(6, 4 + far));
    return `No solution was given, so this one was found and verified: ${showVector(solution, digits)}.`;
  },
  "no-solution": () => "No solution was given or found, so the claims that need one are skipped.",
  "modulus-derived": (note: Modulus & { region: Ball }) =>
    `${showModulus(note)} were derived on ${describeBall(note.region)}.`,
  "modulus-assumed": (note: Modulus) =>
    `${showModulus(note)} cannot be derived. Sampling did not refute them, so they are assumed.`,
  "modulus-refuted": (note: { refutation: string; neighbourhood: Ball; blamesRegion: boolean }) =>
    `${note.blamesRegion ? "The instance's region is too small" : "The instance is wrong"}: ${note.refutation} The claims need them on ${describeBall(note.neighbourhood)}, and are skipped.`,
  "error-bound-refuted": ({ refutation }: { refutation: string }) =>
    `${refutation} Proposition 4.1 and the rate claims need it, and are skipped.`,
  "no-error-bound": () =>
    "No q and κ follow from it: its solution is not strictly inside every constraint. The rate claims are skipped.",
  "distance-wrong": ({ stated, found }: { stated: readonly number[]; found: readonly number[] }) =>
    `The instance's truth.distance, ${showVector(stated, 12)}, is wrong: the start's is within ${showVector(found, 12)}. No claim uses it.`,

  "controls-unsupported": ({ controls }: { controls: readonly string[] }) =>
    `Skipped controls, which the solver does not support: ${controls.join(", ")}.`,
  "controls-free": ({ controls }: { controls: readonly string[] }) =>
    `Skipped controls, under which two solvers may rightly differ: ${controls.join(", ")}. --control asks for one.`,
  "classes-unsupported": ({ accepts }: { accepts: Accepts }) =>
    `Skipped classes, since the solver accepts only "${accepts}": ${LEFT_OUT[accepts]}.`,
  "level-too-low": (note: { claim: string; needs: Promises; promises: Promises; byDefault: boolean }) =>
    `${note.claim} cannot be checked: it needs a solver that promises ${note.needs}, and this one promises ${note.promises}.${note.byDefault ? ` If it is meant for this one, give it needs: "${note.promises}".` : ""}`,
  "claim-mistake": ({ claim, fault }: { claim: string; fault: string }) => `The claim ${claim} has a mistake: ${fault}`,
  "claim-omission": ({ claim, omission }: { claim: string; omission: string }) => `In ${claim}, ${omission}.`,
  "runs-too-short": ({ steps }: { steps: number }) =>
    `No run was long enough to decide it. The longest had ${steps} steps; --iterations starts from longer ones.`,

  "trace-read": ({ name, description }: { name: string; description: string }) => `Read ${name}: ${description}.`,
  "trace-starts-elsewhere": () => "Its first iterate is taken as x_1.",
  "trace-omits-start": () => "Its first iterate is the step from the instance's start, so it is taken as x_2.",
  "trace-few-digits": () =>
    "Its digits are too few to decide. Were they exact it would fail: if they are, give --digits 17.",
  "trace-lacks-indices": ({ control }: { control: string }) =>
    `Under the ${control} control each step must give its I and J. Without them only "fejer" is checked.`,

  "stray-file": ({ path }: { path: string }) => `${path} is not a saved counterexample, so it was passed over.`,
  "not-saved": ({ cause }: { cause: string }) => `A counterexample was not saved: ${cause}`,
  "replay-needs-converges": () => "The solver does not promise to converge. To hold it to that, pass --converges.",
  "replay-needs-both": () => "A difference between solvers needs both: compare --same --replay FILE.",
  "trace-written": ({ iterates, path }: { iterates: number; path: string }) =>
    `Wrote ${plural(iterates, "iterate")} to ${path}`,
  "trace-not-written": ({ skipReason }: { skipReason?: string }) =>
    `No trace was written, since the case was not run: ${skipReason}.`,
  "picture-written": ({ path }: { path: string }) => `Wrote the picture to ${path}`,
  "picture-not-written": ({ failed }: { failed: boolean }) =>
    failed
      ? "No picture was written: this failure has no sets in the plane to draw, and no sides."
      : "No picture was written, since nothing failed.",

  "feasible-starts-left-out": ({ cases }: { cases: number }) =>
    `Left out ${cases} of the cases, whose start was feasible.`,
  "parameter-drawn": ({ name, min, max }: { name: string; min: number; max: number }) =>
    min === max ? `${name} is ${min}.` : `${name} is drawn from ${min}..${max} for each case; --set fixes it.`,
  "protocol-broken": ({ solver, cases, first }: { solver: string; cases: number; first: string }) =>
    `${oneLine(solver)} broke the protocol on ${cases} of the cases, first on ${first}`,
  "solver-declined": ({ solver, cases }: { solver: string; cases: number }) =>
    `${oneLine(solver)} declined ${cases} of the cases, which count as unsolved.`,
  "solver-hung": ({ solver, cases }: { solver: string; cases: number }) =>
    `${oneLine(solver)} hung on ${cases} cases in a row, and the rest count as unsolved.`,
};

type Kind = keyof typeof WORDS;
type FactsOf<K extends Kind> = Parameters<(typeof WORDS)[K]> extends [infer Facts] ? Facts : unknown;

/** Something that a report tells beside its verdict. `source` names the file that the note is about. */
export type Note = { [K in Kind]: { kind: K; source?: string } & FactsOf<K> }[Kind];

export function wordNote(note: Note): string {
  const words = (WORDS[note.kind] as (facts: Note) => string)(note);
  return note.source === undefined ? words : `${note.source}: ${words}`;
}
