import { check } from "fejer";

/** The index of the first of the default cases on which a claim fails, or Infinity. The run ends there. */
export async function firstFailure(solver, claim, seed) {
  const found = new AbortController();
  const indexIn = ({ claims }) => claims.find(({ id }) => id === claim).counterexample?.index;
  const report = await check({
    solver,
    seed,
    claims: [claim],
    shrink: false,
    signal: found.signal,
    onPartial: (soFar, news) => news && indexIn(soFar()) !== undefined && found.abort(),
  });
  return indexIn(report) ?? Infinity;
}
