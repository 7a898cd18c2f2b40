import { execFileSync } from "node:child_process";
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterEach, beforeEach, expect, test } from "vitest";
import { packageFile } from "../../src/adapters/package-files.js";
import { fejer as runHere } from "../support.js";

let folder: string;
beforeEach(() => {
  folder = mkdtempSync(join(tmpdir(), "fejer-init-"));
});
afterEach(() => rmSync(folder, { recursive: true, force: true }));

const fejer = (...argv: string[]) => runHere(argv);

/** The words that a shell makes of a command. */
function words(command: string): string[] {
  return execFileSync("sh", ["-c", `printf '%s\\n' ${command}`], { encoding: "utf8" })
    .trimEnd()
    .split("\n");
}

const lastLine = (text: string): string => text.trimEnd().split("\n").at(-1) ?? "";
const read = (name: string): string => readFileSync(join(folder, name), "utf8");

test.each([
  ["typescript", ["solver.ts"]],
  ["python", ["fejer_client.py", "solver.py"]],
  ["octave", ["fejer_client.m", "solver.m"]],
  ["R", ["fejer_client.R", "solver.R"]],
])("init %s writes and names its files", async (language, files) => {
  const { status, stdout } = await fejer("init", language, folder);
  expect(status).toBe(0);
  expect(readdirSync(folder).sort()).toEqual(files);
  for (const file of files) expect(stdout).toContain(`Wrote ${join(folder, file)}`);
});

test("the TypeScript adapter passes, by the command that is printed", async () => {
  const { stdout } = await fejer("init", "typescript", join(folder, "it's new"));
  const [npx, name, ...argv] = words(lastLine(stdout));
  expect([npx, name]).toEqual(["npx", "fejer"]);
  const checked = await fejer(...argv, "--seed", "1", "--cases", "40", "--no-save", "--json");
  expect(checked.status).toBe(0);
  expect(JSON.parse(checked.stdout).claims).toContainEqual(
    expect.objectContaining({ id: "solver-steps", verdict: "holds" }),
  );
});

test.each([
  ["python", "solver.py"],
  ["octave", "solver.m"],
  ["r", "solver.R"],
])("the command for %s survives both shells", async (language, adapter) => {
  const awkward = join(folder, `it's "$HOME"`);
  const { stdout } = await fejer("init", language, awkward);
  const [option, solverCommand] = words(lastLine(stdout)).slice(-2);
  expect(option).toBe("--solver-cmd");
  expect(words(solverCommand).at(-1)).toBe(join(awkward, adapter));
});

test("a second run changes nothing", async () => {
  await fejer("init", "python", folder);
  const { status, stdout } = await fejer("init", "python", folder);
  expect(status).toBe(0);
  expect(stdout).toContain("solver.py is up to date");
  expect(stdout).not.toContain("Wrote");
});

test.each(["solver.py", "fejer_client.py"])("a different %s stops everything, unless forced", async (name) => {
  writeFileSync(join(folder, name), "mine");
  const refused = await fejer("init", "python", folder);
  expect(refused).toMatchObject({ status: 2, stdout: "", stderr: expect.stringContaining("--force") });
  expect(refused.stderr).toContain(join(folder, name));
  expect(readdirSync(folder)).toEqual([name]);
  expect(read(name)).toBe("mine");

  expect((await fejer("init", "python", folder, "--force")).status).toBe(0);
  expect(read("solver.py")).toBe(readFileSync(packageFile("clients", "templates", "solver.py"), "utf8"));
  expect(read("fejer_client.py")).toBe(readFileSync(packageFile("clients", "fejer_client.py"), "utf8"));
});

test("an unknown language gets the nearest known one", async () => {
  const { status, stderr } = await fejer("init", "pyton", folder);
  expect(status).toBe(2);
  expect(stderr).toContain('unknown language "pyton"; did you mean "python"?');
  expect(readdirSync(folder)).toEqual([]);
});

test("a file where a folder belongs, or the reverse, is bad input", async () => {
  writeFileSync(join(folder, "file"), "");
  expect(await fejer("init", "python", join(folder, "file"))).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("not a directory"),
  });
  mkdirSync(join(folder, "fejer_client.py"));
  expect(await fejer("init", "python", folder, "--force")).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("it is a directory"),
  });
  expect(readdirSync(folder)).not.toContain("solver.py");
});
