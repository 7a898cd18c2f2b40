import { merge } from "../../api/merge.js";
import type { Console } from "../console.js";
import { deliver, type ReportFlags } from "../deliver.js";

export default function run(io: Console, files: string[], flags: ReportFlags): Promise<number> {
  return deliver(io, flags, () => merge(files));
}
