import { replay } from "../../api/replay.js";
import { physicalPath } from "../../formats/paths.js";
import { InputError } from "../../model/input-error.js";
import type { Console } from "../console.js";
import { deliver, type ReportFlags } from "../deliver.js";
import { type SolverFlags, solverFrom } from "../flags.js";

export default function run(
  io: Console,
  files: string[],
  flags: SolverFlags & ReportFlags & { load?: string[]; trace?: string; svg?: string },
): Promise<number> {
  const { load, trace, svg } = flags;
  const paths = [trace, svg, flags.html, flags.junit]
    .filter((path) => path !== undefined)
    .filter((path) => !path.startsWith("/dev/"));
  const twice = paths.find((path, i) => paths.findIndex((other) => physicalPath(other) === physicalPath(path)) < i);
  if (twice !== undefined) throw new InputError(`two flags name ${twice}, and one file would overwrite the other`);
  return deliver(io, flags, (watch) => replay(files, { ...solverFrom(flags), load, trace, svg, ...watch }));
}
