import { PAPER_CLAIMS, SOLVER_CLAIMS } from "../../properties/index.js";
import converges from "../../properties/solver-conduct/converges.js";
import protocol from "../../properties/solver-conduct/protocol.js";
import { appliesAt, type Claim } from "../claim/claim.js";
import { InputError, showValue } from "../model/input-error.js";
import type { Report } from "../results/report.js";
import { type AnyClaim, BUILT_IN_CLAIMS, type Catalogue } from "./catalogue.js";

/** The claims that were asked for one by one. A name such as `lemma-3.1` asks for any of its parts, and is left out. */
export function requiredClaims(catalogue: Catalogue, asked: readonly (string | AnyClaim)[] = []): string[] {
  return asked.flatMap((claim) => {
    if (typeof claim !== "string") return [claim.id];
    return catalogue.claims.some(({ id }) => id === claim) ? [claim] : [];
  });
}

export interface Selected {
  claims: Claim[];
  /** The ids of which at least one must be decided, and those that must each be decided. */
  decisive: string[];
  required: string[];
  /** Whether the user chose the claims. */
  chosen: boolean;
}

interface Subject {
  builtIn: boolean;
  /** The verdict is on a user's solver or file, of which a claim that ignores the run says nothing. */
  vouching?: boolean;
  /** The user asked for convergence to be checked. */
  converges?: boolean;
  /** The claims to run if none was asked for, in place of the whole catalogue. */
  standard?: readonly Claim[];
}

/** The claims to run, and what the verdict needs of them. */
export function selectClaims(
  catalogue: Catalogue,
  asked: readonly (string | AnyClaim)[] | undefined,
  { builtIn, vouching = !builtIn, converges: mustConverge = false, standard }: Subject,
): Selected {
  const everything = standard ?? (builtIn ? PAPER_CLAIMS : [...SOLVER_CLAIMS, ...PAPER_CLAIMS]);
  const chosen = catalogue.asked(asked) ?? (catalogue.loadedClaims.length > 0 ? catalogue.loadedClaims : undefined);
  const named = [...(chosen ?? everything), ...(mustConverge ? [converges] : [])];
  const wanted = catalogue.select(named);
  // A crash is a finding whichever claims were asked for, but not crashing is no verdict unless it was the question.
  const decides = (claim: Claim): boolean =>
    claim === protocol ? wanted.length === 1 : !(vouching && claim.ignoresRun);
  return {
    claims: builtIn ? wanted : catalogue.select([protocol, ...named]),
    decisive: wanted.filter(decides).map(({ id }) => id),
    required: [...requiredClaims(catalogue, asked), ...(mustConverge ? [converges.id] : [])],
    chosen: chosen !== undefined,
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
