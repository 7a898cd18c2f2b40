import type { Report } from "../engine/report.js";
export function renderJunit(report: Report): string {
  return report.verdict;
}
