import { expect, test } from "vitest";
import { readReport } from "../../src/formats/read-files.js";
import { replay } from "../../src/index.js";
import { renderHtml } from "../../src/report/html/page.js";
import { formatReport } from "../../src/report/text.js";
import { ROOT } from "../support.js";

const fixture = (name) => `${ROOT}test/fixtures/${name}.json`;

test("a stored conjecture still fails where it did, from its file alone", async () => {
  const { claims } = await replay([fixture("counterexample-1-conjecture")]);
  expect(claims[0].counterexample).toMatchObject({ confirmed: true, failure: { step: 6 } });
});

test.each([
  ["extras", /w = 0\.\d+\n {2}the iterates:\n +k +x_k +y +t +left +right\n/, "<math>"],
  ["covered", /The search covered \d+ cases/, "The search covered"],
  ["converges", /g\[0\] is stuck/, "Distance to the solution set"],
  ["reasons", /is undefined at\s+k =\s+7/, "is undefined at k = 7"],
  ["shard-2", /this fails.*the iterates:/s, 'class="iterates"'],
])("the stored report %s reads as text and as a page", (name, text, markup) => {
  const report = readReport(fixture(`report-1-${name}`));
  expect(formatReport(report)).toMatch(text);
  expect(renderHtml(report)).toContain(markup);
});
