import type { Case } from "../../model/case.js";
import { caseLines, sizeOfA } from "../case-lines.js";
import { counted, plural } from "../counting.js";
import { html, type Markup } from "./markup.js";

/** Each part of a case is cut to this many characters, so that a large instance does not make a large page. */
const LONGEST_PART = 2000;

export function caseSummary(testCase: Case): string {
  const { f = [], g = [] } = testCase.instance;
  if (g.length === 0) return `${plural(f.length, "constraint")} on x, in ${plural(testCase.start.length, "dimension")}`;
  return `A is ${sizeOfA(testCase)}, with ${plural(f.length, "constraint")} on x and ${counted(g.length)} on Ax`;
}

export function caseBlock(testCase: Case): Markup {
  return html`<pre class="case">${caseLines(testCase, LONGEST_PART).join("\n")}</pre>`;
}
