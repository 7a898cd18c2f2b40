import { readdirSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { packageFile } from "../../src/adapters/package-files.js";
import { JITI, projectWithFejer } from "./project.js";
import { requireOctave, requirePython, requireR } from "./workspace.js";

/** Programs that were written against each release, with its own clients. The copies never change, and must keep working. */

requirePython();
requireOctave();
requireR();

const CHECK = "fejer check --seed 1 --timeout 120 --no-save";
const OCTAVE = "octave-cli --quiet --no-history";

const IN_BOTH = [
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
];
const IN_THE_SECOND = [
  [0, `${CHECK} --cases 6 --solver-cmd "Rscript clients/templates/solver.R"`],
  [0, `${CHECK} --cases 6 --solver-cmd "Rscript examples/r/cq.R"`],
];

describe.each([
  ["release-0.1", IN_BOTH],
  ["release-4741c7f", [...IN_BOTH, ...IN_THE_SECOND]],
])("%s", (release, commands) => {
  const project = projectWithFejer();
  const folder = packageFile("test", "fixtures", release);
  project.shell(`cp -r "${folder}"/* . && cp clients/*.* clients/templates`);
  const snippets = readdirSync(`${folder}/snippets`).map((name) => [0, `${JITI} snippets/${name}`]);

  test.each([...commands, ...snippets])("status %i: %s", (expected, command) => {
    const { status, stdout, stderr } = project.shell(command);
    expect(status, stdout + stderr).toBe(expected);
  });

  test("they keep their types", () => {
    const flags = "--noEmit --strict --skipLibCheck --module nodenext --target es2023 --types node";
    const sources = "clients/templates/*.ts examples/*/*.ts snippets/*.ts";
    const { status, stdout } = project.shell(`"${packageFile("node_modules", ".bin", "tsc")}" ${flags} ${sources}`);
    expect(status, stdout).toBe(0);
  });
});
