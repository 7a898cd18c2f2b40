import { availableParallelism } from "node:os";
import { check } from "../../api/check.js";
import type { CheckOptions } from "../../jobs/check.js";
import { tuneCompilerForCheck } from "../compiler-flags.js";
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

export default function run(io: Console, instances: string[], flags: Flags): Promise<number> {
  if (instances.length === 0) tuneCompilerForCheck();
  const solver = solverFrom(flags);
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
      workers: flags.workers,
      cores: availableParallelism(),
      expectedFailures: flags.expectFailure,
      out,
      figure: flags.json === true || flags.html !== undefined,
      ...watch,
      onShrink: (claim, done, total) => show(done / total, `shrinking the failure of ${claim}`),
      onProgress: (done, total) => show(done / total, `${done} of ${total} cases`),
    }),
  );
}
