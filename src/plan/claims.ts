import { PAPER_CLAIMS, SOLVER_CLAIMS } from "../../properties/index.js";
import protocol from "../../properties/solver/protocol.js";
import type { Claim } from "../claim/claim.js";
import { InputError, showValue } from "../model/input-error.js";
import type { Catalogue } from "./catalogue.js";

/** The claims to run, and those of them that can give a verdict. */
export function selectClaims(
  catalogue: Catalogue,
  asked: readonly (string | Claim)[] | undefined,
  builtIn: boolean,
): { claims: Claim[]; decisive: string[] } {
  const everything = builtIn ? PAPER_CLAIMS : [...SOLVER_CLAIMS, ...PAPER_CLAIMS];
  const named = catalogue.asked(asked) ?? (catalogue.loadedClaims.length > 0 ? catalogue.loadedClaims : everything);
  const wanted = catalogue.select(named);
  return {
    // A crash is a finding whichever claims were asked for, but not crashing is no verdict unless it was the question.
    claims: builtIn ? wanted : catalogue.select([protocol, ...named]),
    decisive: wanted.filter((claim) => claim !== protocol || wanted.length === 1).map(({ id }) => id),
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
