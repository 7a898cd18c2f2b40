import type { Case } from "../../model/case.js";
import { caseLines, plural } from "../wording.js";
import { html, type Markup } from "./markup.js";

/** A part of a case is cut here, so that a large instance does not make a large page. */
const LONGEST_PART = 2000;

export function caseSummary({ instance: { A, f = [], g = [] } }: Case): string {
  return `A is ${A.length} × ${A[0]?.length ?? 0}, with ${plural(f.length, "constraint")} on x and ${g.length} on Ax`;
}

export function caseBlock(testCase: Case): Markup {
  return html`<pre class="case">${caseLines(testCase, LONGEST_PART).join("\n")}</pre>`;
}

export function caseDetails(title: string, testCase: Case): Markup {
  return html`<details><summary>${title}</summary>${caseBlock(testCase)}</details>`;
}
