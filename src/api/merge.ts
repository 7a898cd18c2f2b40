import { mergeReports } from "../engine/merge.js";
import type { Report } from "../engine/report.js";
import { readReport } from "../formats/read-files.js";

/** Joins the reports of shards, given as data or as the paths of their JSON files. */
export function merge(reports: readonly (Report | string)[]): Report {
  return mergeReports(
    reports.map((report, i) =>
      typeof report === "string" ? { name: report, report: readReport(report) } : { name: `report ${i + 1}`, report },
    ),
  );
}
