import { titled } from "../../src/claim/claim.js";
import type { Misbehaviour } from "../../src/model/case.js";

const RULES: Record<Misbehaviour["kind"], string> = {
  crash: "the solver must not crash",
  timeout: "the solver must end a case within the time limit",
  malformed: "the solver's messages must be well formed",
  overrun: "the solver must stay within its budget",
  mutation: "the solver must leave its input as it found it",
};

/** The message less its numbers and lists, which change as a case shrinks while the fault stays the same. */
function causeOf({ kind, message }: Misbehaviour): string {
  return `${kind}: ${message.replace(/[[({].*[\])}]|-?\d[\d.e+-]*/g, "#")}`;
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
    for (const { misbehaviour, status, points } of replicas) {
      const steps = points.length - 1;
      if (misbehaviour) tally.require(RULES[misbehaviour.kind], misbehaviour.message, steps + 1, causeOf(misbehaviour));
      // A solver that promises only "feasible" may send just its last point.
      const short = status === "budget" && provenance.promises !== "feasible" && steps !== iterations;
      tally.require(
        '"budget" means that every step was taken',
        short ? `it took ${steps} of ${iterations} steps` : undefined,
      );
    }
  },
});
