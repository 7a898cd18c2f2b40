import { PAPER_CLAIMS, SOLVER_CLAIMS } from "../../properties/index.js";
import protocol from "../../properties/solver/protocol.js";
import { appliesAt, type Claim } from "../claim/claim.js";
import type { Report } from "../engine/report.js";
import { InputError, showValue } from "../model/input-error.js";
import { type AnyClaim, BUILT_IN_CLAIMS, type Catalogue } from "./catalogue.js";

/**
 * The claims to run, and those of them that can give a verdict. `vouching` says that the verdict is on a user's solver
 * or file, of which a claim that ignores the run says nothing.
 */
export function selectClaims(
  catalogue: Catalogue,
  asked: readonly (string | AnyClaim)[] | undefined,
  builtIn: boolean,
  vouching = !builtIn,
): { claims: Claim[]; decisive: string[] } {
  const everything = builtIn ? PAPER_CLAIMS : [...SOLVER_CLAIMS, ...PAPER_CLAIMS];
  const named = catalogue.asked(asked) ?? (catalogue.loadedClaims.length > 0 ? catalogue.loadedClaims : everything);
  const wanted = catalogue.select(named);
  // A crash is a finding whichever claims were asked for, but not crashing is no verdict unless it was the question.
  const decides = (claim: Claim): boolean =>
    claim === protocol ? wanted.length === 1 : !(vouching && claim.ignoresRun);
  return {
    claims: builtIn ? wanted : catalogue.select([protocol, ...named]),
    decisive: wanted.filter(decides).map(({ id }) => id),
  };
}

/** The reason for each claim that is expected to fail, by its id. */
export function expectedFailures(
  reasons: Record<string, string>,
  catalogue: Catalogue,
  claims: readonly Claim[],
): Map<string, string> {
  return new Map(
    Object.entries(reasons).flatMap(([name, reason]) => {
      if (typeof reason !== "string" || reason.trim() === "")
        throw new InputError(`the expected failure of ${name} needs a reason, got ${showValue(reason)}`);
      const named = claims.some(({ id }) => id === name) ? [name] : catalogue.named(name).map(({ id }) => id);
      return named.map((id): [string, string] => [id, reason]);
    }),
  );
}

/** Whether a claim of the catalogue is about the iterates. The others would pass on any. */
export function looksAtTrace({ id }: Claim): boolean {
  return /^(solver-(protocol|feasible|choices|steps)|equation-|lemma-[34]\.|theorem-)/.test(id);
}

/**
 * Refuses a formula with a name that the solver cannot supply. Says, of each claim that the solver's level rules out,
 * why no case will be checked against it.
 */
export function vetClaims(claims: readonly Claim[], solver: Report["solver"]): string[] {
  for (const claim of claims) claim.requireTerms?.(solver);
  return claims
    .filter((claim) => !appliesAt(claim, solver.promises))
    .map(({ id, needs }) => {
      const lacking = `${id} cannot be checked: it needs a solver that promises ${needs ?? "algorithm-3.1"}, and this one promises ${solver.promises}.`;
      const isOwn = needs === undefined && !BUILT_IN_CLAIMS.some((claim) => claim.id === id);
      return isOwn ? `${lacking} If it is meant for this one, give it needs: "${solver.promises}".` : lacking;
    });
}
