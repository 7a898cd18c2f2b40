import { FAMILIES } from "../../generators/families/index.js";
import { defineFamily, type Family } from "../../generators/family.js";
import { findFamily } from "../../generators/instances.js";
import { PAPER_CLAIMS, SOLVER_CLAIMS } from "../../properties/index.js";
import { loadModule } from "../adapters/load-module.js";
import { type Claim, defineClaim } from "../claim/claim.js";
import { watched } from "../claim/watched.js";
import type { SavedCounterexample } from "../formats/result-schemas.js";
import { InputError, unknownName } from "../model/input-error.js";
import type { ClaimOptions } from "./options.js";

export const BUILT_IN_CLAIMS = [...SOLVER_CLAIMS, ...PAPER_CLAIMS];

/** The built-in claims and families, with those in the files that the user asked to load. */
export class Catalogue {
  readonly claims: readonly Claim[];

  private constructor(
    readonly loadedClaims: readonly Claim[],
    readonly loadedFamilies: readonly Family[],
  ) {
    this.claims = [...BUILT_IN_CLAIMS, ...loadedClaims];
    requireDistinct("claim", this.claims);
    requireDistinct("family", [...FAMILIES, ...loadedFamilies]);
  }

  /** With no file loaded. */
  static of(_options: ClaimOptions): Catalogue {
    return new Catalogue([], []);
  }

  static async load({ load: paths = [] }: ClaimOptions = {}): Promise<Catalogue> {
    const claims = new Set<Claim>();
    const families = new Set<Family>();
    for (const path of paths) {
      const exported = Object.values(await loadModule(path)).flat();
      const having = (key: string): unknown[] =>
        exported.filter((item) => typeof item === "object" && item !== null && key in item);
      if (having("check").length + having("instances").length === 0)
        throw new InputError(`${path} exports no claim and no family`);
      for (const claim of having("check")) claims.add(defineClaim(claim as Claim));
      for (const family of having("instances")) families.add(defineFamily(family as Family));
    }
    return new Catalogue([...claims], [...families]);
  }

  /** An id names its claim alone. Otherwise a result names its parts, as `lemma-3.1` does `lemma-3.1-i` and `-ii`. */
  named(name: string): Claim[] {
    const exact = this.claims.filter(({ id }) => id === name);
    const found = exact.length > 0 ? exact : this.claims.filter(({ id }) => id.replace(/-i+$/, "") === name);
    if (found.length > 0) return found;
    const hint = " A claim of your own needs its file: --load FILE";
    throw new InputError(
      unknownName(
        "claim",
        name,
        this.claims.map(({ id }) => id),
      ) + hint,
    );
  }

  /** The claim that a saved counterexample refutes. */
  claimOf({ claim }: SavedCounterexample): Claim {
    return this.named(claim)[0];
  }

  /** The claims that were asked for, by name or as conjectures; undefined if none was. */
  asked(named: readonly (string | Claim)[] | undefined): readonly (string | Claim)[] | undefined {
    return named;
  }

  /** In the catalogue's order, and then the caller's own. */
  select(wanted: readonly (string | Claim)[]): Claim[] {
    const chosen = new Set(
      wanted.flatMap((claim) => (typeof claim === "string" ? this.named(claim) : [defineClaim(claim)])),
    );
    const selected = [...new Set([...this.claims.filter((claim) => chosen.has(claim)), ...chosen])];
    requireDistinct("claim", selected);
    return selected.map((claim) => (BUILT_IN_CLAIMS.includes(claim) || "formula" in claim ? claim : watched(claim)));
  }

  /** What was loaded takes the place of the built-in families, unless some are named. */
  families(wanted: readonly (string | Family)[] | undefined): readonly Family[] {
    if (wanted === undefined) return this.loadedFamilies.length > 0 ? this.loadedFamilies : FAMILIES;
    return wanted.map((family) =>
      typeof family === "string" ? findFamily(family, [...FAMILIES, ...this.loadedFamilies]) : defineFamily(family),
    );
  }
}

function requireDistinct(what: string, items: readonly { id: string }[]): void {
  const repeated = items.find(({ id }, i) => items.findIndex((other) => other.id === id) < i);
  if (repeated !== undefined) throw new InputError(`there is already a ${what} with the id ${repeated.id}`);
}
