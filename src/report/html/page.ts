import type { Report } from "../../engine/report.js";
export function renderHtml(report: Report): string {
  return report.verdict;
}
