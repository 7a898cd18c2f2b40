import { type ReplayOptions, replay } from "../../jobs/replay.js";
import type { Report } from "../../results/report.js";
import type { Workplace } from "../console.js";

export default function run(io: Workplace, files: string[], options: ReplayOptions): Promise<Report> {
  return replay(files, { ...options, ...io.watch });
}
