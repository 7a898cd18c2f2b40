import { cpSync } from "node:fs";
import { expect, test } from "vitest";
import { packageFile } from "../../src/adapters/package-files.js";
import { packageText, Workspace } from "./workspace.js";

function blocks(page, language) {
  const text = packageText(page);
  return [...text.matchAll(new RegExp(`^\`\`\`${language}\\n(.*?)^\`\`\``, "gms"))].map(([, code]) => code);
}

/** Those that take more than a few seconds, or a solver that the page does not make. */
const LEFT_OUT = /^npm |--claim lemma-4\.2$|replay|^npx fejer check --seed 7/;
const lines = ["README.md", "docs/commands.md", "docs/instances.md", "docs/exploring.md"].map((page) => [
  page,
  blocks(page, "sh").flatMap((block) =>
    block
      .trim()
      .split("\n")
      .filter((line) => !LEFT_OUT.test(line)),
  ),
]);

test.each(lines)("the commands of %s work", (_, commands) => {
  const workspace = new Workspace();
  cpSync(packageFile("examples"), `${workspace.shell("pwd").stdout.trim()}/examples`, { recursive: true });
  expect(commands.length).toBeGreaterThan(0);
  for (const command of commands.filter((line) => line.startsWith("npx fejer"))) {
    const seeded = /^npx fejer (check|explore)/.test(command) ? `${command} --seed 1` : command;
    const { status, stdout, stderr } = workspace.shell(seeded);
    expect(status, `${command}\n${stdout}\n${stderr}`).toBe(command.startsWith("npx fejer explore") ? 1 : 0);
  }
});

test.each(["docs/library.md", "docs/generators.md", "docs/solvers.md", "docs/exploring.md"])(
  "the first program of %s runs",
  (page) => {
    const workspace = new Workspace();
    workspace.write("package.json", '{ "type": "module" }');
    workspace.write("program.ts", blocks(page, "ts")[0]);
    const link = (name, target) => `ln -s "${target}" node_modules/${name}`;
    const links = [
      link("fejer", packageFile()),
      ...["fast-check", "ml-matrix"].map((name) => link(name, packageFile("node_modules", name))),
    ];
    const { status, stderr } = workspace.shell(
      `mkdir node_modules; ${links.join("; ")}; "${packageFile("node_modules", ".bin", "jiti")}" program.ts`,
    );
    expect(status, stderr).toBe(0);
  },
);
