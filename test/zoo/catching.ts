import { check } from "fejer";
import { outsideRound } from "../../generators/outside.js";
import { PROTOCOL_CONTROLS } from "../../src/model/case.js";
import { getsLongRuns } from "../../src/model/long-runs.js";
import { valueAt } from "../../src/numeric/sampling.js";

const claimIn = ({ claims }, claim) => claims.find(({ id }) => id === claim);

/** The first failure of a claim among the default cases, as it was found. The run ends there. */
export async function firstFailure(solver, claim, seed) {
  const found = new AbortController();
  const report = await check({
    solver,
    seed,
    claims: [claim],
    shrink: false,
    signal: found.signal,
    onPartial: (soFar, news) => news && claimIn(soFar(), claim).violated > 0 && found.abort(),
  });
  return claimIn(report, claim).counterexample;
}

/** The counts of solver-converges on the cases of a default check that get long runs. Only they can accuse one that never quits. */
export async function onLongRunCases(solver, seed) {
  const claim = "solver-converges";
  const counts = { held: 0, violated: 0, inconclusive: 0 };
  const hasControls = solver.promises === "algorithm-3.1";
  const options = {
    accepts: solver.accepts,
    controls: hasControls ? PROTOCOL_CONTROLS : ["cyclic"],
    extremal: hasControls,
  };
  for (const [index, source] of outsideRound(options, solver).sources.entries()) {
    if (!getsLongRuns(valueAt(source, seed, index))) continue;
    const result = claimIn(await check({ solver, seed, case: index, claims: [claim], shrink: false }), claim);
    for (const name of Object.keys(counts)) counts[name] += result[name];
  }
  return counts;
}
