import { defineClaim } from "../../src/claim/claim.js";

export default defineClaim({
  id: "solver-protocol",
  statement: "The solver ends each case in time, sends only well-formed iterates, and takes the steps it says it took.",
  hypotheses: [],
  needs: "feasible",
  check({ replicas, provenance, case: { iterations } }, tally) {
    for (const { misbehaviour, status, points } of replicas) {
      const steps = points.length - 1;
      if (misbehaviour !== undefined) {
        const rules = {
          crash: "the solver does not crash",
          timeout: "the solver ends a case within the time limit",
          malformed: "the solver's messages are well formed",
          overrun: "the solver stays within its budget",
          mutation: "the solver leaves its input as it found it",
        };
        tally.require(rules[misbehaviour.kind], misbehaviour.message, steps + 1);
      }
      // At the lowest level a solver may send its last point only.
      const short = status === "budget" && provenance.promises !== "feasible" && steps !== iterations;
      tally.require(
        '"budget" means that every step was taken',
        short ? `it took ${steps} of ${iterations} steps` : undefined,
      );
    }
  },
});
