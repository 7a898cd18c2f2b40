import { audit } from "../../api/audit.js";
import type { AuditOptions } from "../../jobs/audit/audit.js";
import type { Console } from "../console.js";
import { deliver, type ReportFlags } from "../deliver.js";
import { type ControlFlags, controlFrom } from "../flags.js";

interface Flags extends ReportFlags, ControlFlags, Omit<AuditOptions, "control" | "claims"> {
  conjecture?: string[];
  claim?: string[];
}

export default function run(io: Console, [instance, trace]: string[], flags: Flags): Promise<number> {
  return deliver(io, flags, (watch, show) =>
    audit(instance, trace, {
      ...flags,
      control: flags.control === undefined ? undefined : controlFrom(flags),
      claims: flags.claim,
      conjectures: flags.conjecture,
      ...watch,
      onProgress: (done, total) => show(done / total, `${done} of ${total} iterates`),
    }),
  );
}
