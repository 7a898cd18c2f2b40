import { expect, test } from "vitest";
import { packageFile } from "../../src/adapters/package-files.js";
import { JITI, projectWithFejer } from "./project.js";
import { requireOctave, requirePython } from "./workspace.js";

/** Programs that were written against 0.1, with its own clients. The copies never change, and must keep working. */

requirePython();
requireOctave();
const project = projectWithFejer();
project.shell(`cp -r "${packageFile("test", "fixtures", "release-0.1")}"/* . && cp clients/*.* clients/templates`);

const CHECK = "fejer check --seed 1 --timeout 120 --no-save";
const OCTAVE = "octave-cli --quiet --no-history";

test.each([
  [0, `${CHECK} --cases 20 --solver clients/templates/solver.ts`],
  [0, `${CHECK} --cases 20 --solver examples/solvers/cq.ts`],
  [0, `${CHECK} --cases 20 --solver examples/solvers/kaczmarz.ts`],
  [0, `${CHECK} --cases 20 --solver-cmd "python3 clients/templates/solver.py"`],
  [0, `${CHECK} --cases 12 --solver-cmd "python3 examples/python/cq.py"`],
  [0, `${CHECK} --cases 20 --solver-cmd "python3 examples/python/kaczmarz.py"`],
  [0, `${CHECK} --cases 12 --solver-cmd "python3 examples/python/algorithm_3_1.py"`],
  [1, `${CHECK} --no-shrink --solver-cmd "PYTHONPATH=clients python3 examples/python/guide/solver.py"`],
  [0, `${CHECK} --cases 6 --solver-cmd "${OCTAVE} clients/templates/solver.m"`],
  [0, `${CHECK} --cases 6 --iterations 20 --solver-cmd "${OCTAVE} examples/octave/algorithm_3_1.m"`],
  [0, `${CHECK} --cases 100 --load examples/conjectures/short-steps.ts --load examples/conjectures/lenses.ts`],
  [1, `${CHECK} --cases 100 --load examples/conjectures/falling-violation.ts --no-shrink`],
  [0, `${CHECK} --cases 20 examples/disc.json examples/production/cobb-douglas.json`],
  [0, "node examples/portfolio/sharpe.mjs"],
  ...["exploring", "generators", "library", "solvers"].map((page) => [0, `${JITI} snippets/${page}.ts`]),
])("status %i: %s", (expected, command) => {
  const { status, stdout, stderr } = project.shell(command);
  expect(status, stdout + stderr).toBe(expected);
});

test("they keep their types", () => {
  const flags = "--noEmit --strict --skipLibCheck --module nodenext --target es2023 --types node";
  const sources = "clients/templates/*.ts examples/*/*.ts snippets/*.ts";
  const { status, stdout } = project.shell(`"${packageFile("node_modules", ".bin", "tsc")}" ${flags} ${sources}`);
  expect(status, stdout).toBe(0);
});
