import { replay } from "../../api/replay.js";
import type { Console } from "../console.js";
import { deliver, type ReportFlags } from "../deliver.js";
import { type SolverFlags, solverFrom } from "../flags.js";

export default function run(
  io: Console,
  files: string[],
  flags: SolverFlags & ReportFlags & { load?: string[]; trace?: string; svg?: string },
): Promise<number> {
  const { load, trace, svg } = flags;
  return deliver(io, flags, (watch) => replay(files, { ...solverFrom(flags), load, trace, svg, ...watch }));
}
