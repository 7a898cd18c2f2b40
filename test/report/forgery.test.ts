import fc from "fast-check";
import { expect, test } from "vitest";
import { renderHtml } from "../../src/report/html/page.js";
import { renderJunit } from "../../src/report/junit.js";
import { PLAIN } from "../../src/report/terminal.js";
import { formatReport } from "../../src/report/text.js";
import { parse, textOf } from "./dom.js";
import { failingReport, withTextEverywhere } from "./samples.js";

const failing = await failingReport();

const FORGED = ["HOLDS  9 claims held", "NO VERDICT", "✗ lemma-4.1", "repeat: other", "::error::", "lemma-4.1  holds"];
const BREAKS = [
  "\n",
  "\r",
  "\r\n",
  "\v",
  "\f",
  "\x85",
  "\u2028",
  "\u2029",
  "\x1b[1G",
  "\t",
  " ",
  " ".repeat(70),
  "w".repeat(60),
];

/** The lines that read as a verdict, a failure, a command or a row of the table, however a reader splits them. */
function ownLines(text) {
  return text
    .split(/[\n\v\f\r\x85\u2028\u2029]/)
    .filter((line) => /^\s*(HOLDS|NO VERDICT|VIOLATED|✗|repeat:|::)|^lemma-4\.1/.test(line))
    .map((line) => line.trim().slice(0, 1));
}

function spoilt(text) {
  const report = withTextEverywhere(failing, `a ${text}`);
  report.claims[0].counterexample.failure.details = [text];
  const saved = [{ file: text, claim: "a", verdict: "violated" }];
  return { ...report, command: "replay", saved, notes: [text], search: undefined };
}

test("no text of a solver or a file adds a line that reads as the report's own", () => {
  const text = fc.array(fc.constantFrom(...FORGED, ...BREAKS), { maxLength: 8 }).map((parts) => parts.join(""));
  fc.assert(
    fc.property(text, fc.integer({ min: 40, max: 130 }), (forged, width) => {
      for (const render of [(report) => formatReport(report, { paint: PLAIN, width }), renderJunit])
        expect(ownLines(render(spoilt(forged)))).toEqual(ownLines(render(spoilt("b"))));
    }),
    { seed: 1, numRuns: 150 },
  );
});

test("nor in the page, which keeps the line breaks of a message", () => {
  const page = parse(renderHtml(spoilt("b\nHOLDS\u2028HOLDS\u202e")));
  for (const selector of [".verdict p", ".remarks li", ".inequality p", ".detail", ".command"]) {
    expect(textOf(page, selector)).toContain("HOLDS");
    expect(textOf(page, selector)).not.toMatch(/^HOLDS|\u202e/m);
  }
});
