import { createHash } from "node:crypto";
import type { Report } from "../../engine/report.js";
import { headline, remarks, verdictLabel, verdictSentence } from "../wording.js";
import { claimsSection } from "./claims.js";
import { classesSection } from "./classes.js";
import { controlsSection } from "./controls.js";
import { envelopesSection } from "./envelopes.js";
import { failuresSection } from "./failures.js";
import { html, type Markup, trusted } from "./markup.js";
import { searchSection } from "./search.js";
import { STYLESHEET } from "./stylesheet.js";

/** No script runs and nothing loads, whatever the page holds. */
const POLICY = [
  "default-src 'none'",
  `style-src 'sha256-${createHash("sha256").update(STYLESHEET).digest("base64")}'`,
  "base-uri 'none'",
  "form-action 'none'",
].join("; ");

const SECTIONS: readonly ((report: Report) => Markup | undefined)[] = [
  failuresSection,
  searchSection,
  claimsSection,
  envelopesSection,
  controlsSection,
  classesSection,
];

function verdictBanner(report: Report): Markup {
  const notes = remarks(report).map((remark) => html`<li>${remark}</li>`);
  return html`<header>
    <div class="verdict ${report.verdict}">
      <h1>${verdictLabel(report)}${report.partial && html` <span class="badge partial">partial</span>`}</h1>
      <p>${verdictSentence(report)}</p>
      <p class="headline">${headline(report)}</p>
    </div>
    ${notes.length > 0 && html`<ul class="remarks">${notes}</ul>`}
  </header>`;
}

/** The report as one page that works offline. */
export function renderHtml(report: Report): string {
  return html`<!doctype html>
    <html lang="en">
    <head>
      <meta charset="utf-8">
      <meta http-equiv="Content-Security-Policy" content="${POLICY}">
      <meta name="viewport" content="width=device-width, initial-scale=1">
      <title>${verdictLabel(report)}${report.partial && " (partial)"} · ${headline(report)}</title>
      <style>${trusted(STYLESHEET)}</style>
    </head>
    <body>
      ${verdictBanner(report)}
      <main>${SECTIONS.map((section) => section(report))}</main>
    </body>
    </html>
  `.toString();
}
