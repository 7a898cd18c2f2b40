import { WARNING_CLAIMS } from "../../properties/index.js";
import { readReport } from "../formats/read-files.js";
import { InputError } from "../model/input-error.js";
import { range } from "../numeric/vector.js";
import { BUILT_IN_CLAIMS } from "../plan/catalogue.js";
import { doubtNotes } from "../report/reasons.js";
import type { Report } from "../results/report.js";
import { addTotals, emptyTotals, type Totals } from "../results/totals.js";
import { conclude } from "../verdict/conclude.js";

interface NamedReport {
  name: string;
  report: Report;
}

const shardIndex = ({ shard }: Report): number => shard?.index ?? 1;

/** A report's totals: those of its claims, and then those of all the claims that only warn. */
function totalsOf({ claims, warnings = [], ...report }: Report): Totals {
  const ofClaims = claims.map(({ inconclusiveBecause, counterexample, otherFailures = [], ...rest }) => ({
    ...rest,
    inconclusiveBecause: inconclusiveBecause ?? (rest.inconclusive > 0 ? { "not-recorded": rest.inconclusive } : {}),
    first: counterexample,
    others: rest.about === "messages" ? otherFailures : undefined,
  }));
  const ofWarnings = emptyTotals(WARNING_CLAIMS.length).claims.map((none, i) => {
    const warning = warnings.find(({ id }) => id === WARNING_CLAIMS[i].id);
    return { ...none, violated: warning?.cases ?? 0, first: warning?.counterexample };
  });
  return { ...report, claims: [...ofClaims, ...ofWarnings] };
}

function identityOf({ seed, plan, shard, solver, claims }: Report): Record<string, unknown> {
  return {
    seed,
    "number of cases": plan?.cases,
    "number of shards": shard?.count ?? 1,
    solver,
    claims: claims.map(({ id }) => id),
    "expected failures": claims.flatMap(({ id, expectedFailure }) => (expectedFailure === undefined ? [] : [id])),
    "options or instances": plan?.fingerprint,
  };
}

function requireOneRun(shards: readonly NamedReport[]): void {
  const seen = new Map<number, string>();
  const wanted = identityOf(shards[0].report);
  for (const { name, report } of shards) {
    if (report.command !== "check")
      throw new InputError(`${name}: only reports of check can be merged, and this is of ${report.command}`);
    for (const [what, value] of Object.entries(identityOf(report))) {
      const [here, there] = [JSON.stringify(value), JSON.stringify(wanted[what])];
      if (here !== there)
        throw new InputError(
          `${name} and ${shards[0].name} are not shards of one run: they differ in ${what}, ${here} against ${there}`,
        );
    }
    const index = shardIndex(report);
    if (seen.has(index))
      throw new InputError(`${name} is a duplicate of shard ${index}, which ${seen.get(index)} holds already`);
    seen.set(index, name);
  }
}

/**
 * Joins the reports of shards, given as data or as the paths of their JSON files, into the report that an unsharded run
 * would have given. With a shard missing or cut short, the verdict cannot be "holds".
 */
export function merge(given: readonly (Report | string)[]): Report {
  const shards = given.map((report, i) =>
    typeof report === "string" ? { name: report, report: readReport(report) } : { name: `report ${i + 1}`, report },
  );
  if (shards.length === 0) throw new InputError("at least one report is needed, got none");
  requireOneRun(shards);
  const reports = shards.map(({ report }) => report).sort((a, b) => shardIndex(a) - shardIndex(b));
  const { seed, solver, plan, claims, shard } = reports[0];
  const missing = range(shard?.count ?? 1)
    .map((i) => i + 1)
    .filter((index) => !reports.some((report) => shardIndex(report) === index));
  const cutShort = reports.find((report) => report.partial);
  const reason =
    missing.length > 0
      ? `missing ${missing.length === 1 ? "shard" : "shards"} ${missing.join(", ")} of ${shard?.count}`
      : cutShort?.reason;
  const saved = [...new Map(reports.flatMap((report) => report.saved).map((entry) => [entry.file, entry])).values()];
  // The notes on doubts name a shard's own first case, and are written afresh for the whole.
  const notes = reports.flatMap(({ notes, claims }) => notes.filter((note) => !doubtNotes(claims).includes(note)));
  return conclude(
    {
      ...{ command: "check", seed, solver, plan, saved, reason },
      // A stored shard may lack a claim's title, topic and subject, which the catalogue supplies.
      claims: [
        ...claims.map((claim) => ({
          ...BUILT_IN_CLAIMS.find(({ id }) => id === claim.id),
          formula: undefined,
          ...claim,
        })),
        ...WARNING_CLAIMS.map((claim) => ({ ...claim, onlyWarns: true })),
      ],
      terms: plan ?? {},
      notes: notes.map((text) => ({ kind: "quoted", text })),
      partial: missing.length > 0 || cutShort !== undefined,
    },
    reports.map(totalsOf).reduce(addTotals, emptyTotals(claims.length + WARNING_CLAIMS.length)),
  );
}
