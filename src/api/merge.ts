import { readReport } from "../formats/read-files.js";
import type { Report } from "../results/report.js";
import { mergeReports } from "../verdict/merge.js";

/** Joins the reports of shards, given as data or as the paths of their JSON files. */
export function merge(reports: readonly (Report | string)[]): Report {
  return mergeReports(
    reports.map((report, i) =>
      typeof report === "string" ? { name: report, report: readReport(report) } : { name: `report ${i + 1}`, report },
    ),
  );
}
