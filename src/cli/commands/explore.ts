import { explore } from "../../api/explore.js";
import type { ExploreOptions } from "../../jobs/explore.js";
import { showTightness } from "../../report/wording.js";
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

type Own = Pick<ExploreOptions, "claim" | "drop" | "threshold" | "norm" | "cases" | "seconds">;

export default function run(
  io: Console,
  _: string[],
  flags: Own & SelectionFlags & SolverFlags & OutFlags & ReportFlags,
): Promise<number> {
  const { claim, drop, threshold, norm, cases, seconds } = flags;
  tryFolder(io, folderFrom(flags));
  return deliver(io, flags, (watch, show) =>
    explore({
      ...selectionFrom(flags),
      ...solverFrom(flags),
      ...{ claim, drop, threshold, norm, cases, seconds },
      out: folderFrom(flags),
      ...watch,
      onProgress: (share, tightness) => show(share, `best tightness ${showTightness(tightness)}`),
    }),
  );
}
