import { expect, test } from "vitest";
import { skippedReasons } from "../../src/report/wording.js";

const skippedBecause = { "start-in-x": 7, "intermittent-control": 1166 };

test("a claim that ran accounts for every skipped case", () => {
  expect(skippedReasons({ verdict: "holds", skippedBecause })).toBe(
    "needs intermittent-control (1,166); needs start-in-x (7)",
  );
});

test("a skipped claim says why the cases under its own control did not count", () => {
  expect(skippedReasons({ verdict: "skipped", skippedBecause })).toBe("needs start-in-x");
});
