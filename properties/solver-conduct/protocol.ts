import { titled } from "../../src/claim/claim.js";
import type { Misbehaviour } from "../../src/model/case.js";

const RULES: Record<Misbehaviour["kind"], string> = {
  crash: "the solver must not crash",
  timeout: "the solver must end a case within the time limit",
  malformed: "the solver's messages must be well formed",
  overrun: "the solver must stay within its budget",
  mutation: "the solver must leave its input as it found it",
};

/** Where an error was raised: the innermost frame of a traceback from Python, Node, Octave or R, in that order. */
function siteIn(output: string): string | undefined {
  const python = [...output.matchAll(/^ *File "(?:.*[/\\])?(.+)", line (\d+)/gm)].at(-1);
  const first = /^ +at .*?([^/\\]+):(\d+):\d+\)?$/m.exec(output) ?? /^ +in (\S+) at line (\d+)$/m.exec(output);
  return (python ?? first)?.slice(1).join(":") ?? [...output.matchAll(/^ {2}in (.+\(.*)$/gm)].at(-1)?.[1];
}

/**
 * What tells one fault from another: the message less its numbers and lists, which change as a case shrinks, and for a
 * crash the place where it happened.
 */
function causeOf({ kind, message }: Misbehaviour, output = ""): string {
  const site = kind === "crash" ? siteIn(output) : undefined;
  return `${kind}: ${message.replace(/[[({].*[\])}]|-?\d[\d.e+-]*/g, "#")}${site ? `, in ${site}` : ""}`;
}

export default titled({
  id: "solver-protocol",
  title: "The solver keeps to the protocol",
  topic: "solver-conduct",
  about: "messages",
  statement: "The solver ends each case in time, sends only well-formed iterates, and takes the steps it says it took.",
  hypotheses: [],
  needs: "feasible",
  check({ replicas, provenance, case: { iterations } }, tally) {
    for (const { misbehaviour, status, points, output } of replicas) {
      const steps = points.length - 1;
      if (misbehaviour)
        tally.require(RULES[misbehaviour.kind], misbehaviour.message, steps + 1, causeOf(misbehaviour, output));
      // A solver that promises only "feasible" may send just its last point.
      const short = status === "budget" && provenance.promises !== "feasible" && steps !== iterations;
      tally.require(
        '"budget" means that every step was taken',
        short ? `it took ${steps} of ${iterations} steps` : undefined,
      );
    }
  },
});
