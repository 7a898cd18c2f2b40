import { availableParallelism } from "node:os";
import { check } from "../../api/check.js";
import { type CheckOptions, DEFAULT_CASES } from "../../jobs/check.js";
import type { Console } from "../console.js";
import { deliver, type ReportFlags, tryFolder } from "../deliver.js";
import {
  folderFrom,
  type OutFlags,
  type SelectionFlags,
  type SolverFlags,
  selectionFrom,
  solverFrom,
} from "../flags.js";

interface Flags
  extends SelectionFlags,
    SolverFlags,
    OutFlags,
    ReportFlags,
    Pick<CheckOptions, "cases" | "case" | "workers" | "shard" | "shrink"> {
  claim?: string[];
  expectFailure?: Record<string, string>;
}

/** A thread takes about as long to start and warm up as this many cases take to check. */
const CASES_A_THREAD = 500;

export default function run(io: Console, instances: string[], flags: Flags): Promise<number> {
  const solver = solverFrom(flags);
  const ownCases =
    flags.case !== undefined || instances.length > 0
      ? 1
      : (flags.cases ?? DEFAULT_CASES.builtIn) / (flags.shard?.count ?? 1);
  const threads = Math.max(1, Math.min(availableParallelism(), Math.floor(ownCases / CASES_A_THREAD)));
  const out = folderFrom(flags, instances);
  tryFolder(io, out);
  return deliver(io, flags, (watch, show) =>
    check({
      ...selectionFrom(flags),
      ...solver,
      instances,
      claims: flags.claim,
      cases: flags.cases,
      case: flags.case,
      shard: flags.shard,
      shrink: flags.shrink,
      workers: flags.workers ?? (solver.solver === undefined ? threads : 1),
      expectedFailures: flags.expectFailure,
      out,
      ...watch,
      onShrink: (claim, done, total) => show(done / total, `shrinking the failure of ${claim}`),
      onProgress: (done, total) => show(done / total, `${done} of ${total} cases`),
    }),
  );
}
