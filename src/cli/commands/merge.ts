import { merge } from "../../jobs/merge.js";
import type { Report } from "../../results/report.js";
import type { Workplace } from "../console.js";

export default async function run(_: Workplace, files: string[]): Promise<Report> {
  return merge(files);
}
