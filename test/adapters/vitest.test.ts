/** @module-tag sweep */

import { execFile } from "node:child_process";
import { testSolver } from "fejer/vitest";
import { expect, test } from "vitest";
import kaczmarz from "../../examples/solvers/kaczmarz.js";
import { ROOT, scratch } from "../support.js";

testSolver(kaczmarz, { cases: 20, iterations: 100, claims: ["solver-feasible", "lemma-3.1-ii"] });

test("in a user's suite a broken claim fails by name, and a solver that never moves fails the verdict", async () => {
  const { folder, write } = scratch();
  const alias = { "fejer/vitest": `${ROOT}dist/src/vitest.js` };
  write("vitest.config.mjs", `export default ${JSON.stringify({ resolve: { alias } })};`);
  write(
    "mine.test.mjs",
    `import { testSolver } from "fejer/vitest";
     const moving = (name, by) => ({ name, promises: "fejer", solve: (task, harness) => harness.iterate(task.start.map((x) => x + by)) ?? "gave-up" });
     const options = { cases: 10, iterations: 5, claims: ["lemma-3.1"], shrink: false };
     testSolver(moving("away", 9), options);
     testSolver(moving("excused", 9), { ...options, expectedFailures: { "lemma-3.1-ii": "known" } });
     testSolver(moving("still", 0), options);`,
  );
  const printed = await new Promise((resolve) =>
    execFile(
      process.execPath,
      [`${ROOT}node_modules/vitest/vitest.mjs`, "run", "--reporter=json"],
      { cwd: folder },
      (_, stdout) => resolve(stdout),
    ),
  );
  const results = JSON.parse(printed).testResults[0].assertionResults;
  const status = Object.fromEntries(results.map(({ fullName, status }) => [fullName, status]));
  expect(status).toMatchObject({
    "fejer: away solver-protocol": "passed",
    "fejer: away lemma-3.1-i": "skipped",
    "fejer: away lemma-3.1-ii": "failed",
    "fejer: excused lemma-3.1-ii": "skipped",
    "fejer: still the run reaches a verdict": "failed",
  });
  expect(results.find(({ status }) => status === "failed").failureMessages[0]).toContain("the distance to z grew");
});
