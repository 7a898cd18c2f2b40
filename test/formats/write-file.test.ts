import { spawnSync } from "node:child_process";
import { chmodSync, existsSync, lstatSync, mkdirSync, readdirSync, readFileSync, statSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, it } from "vitest";
import { packageFile } from "../../src/adapters/package-files.js";
import { whenReady } from "../../src/formats/when-ready.js";
import { requireWritable, writeFileAtomic } from "../../src/formats/write-file.js";
import { folder, refusal, saved } from "./scratch.js";

it("creates folders, replaces a file with its mode kept, and leaves nothing else", () => {
  const path = join(folder, "a", "b", "report.json");
  writeFileAtomic(path, "old");
  chmodSync(path, 0o600);
  writeFileAtomic(path, "new");
  expect(readFileSync(path, "utf8")).toBe("new");
  expect(statSync(path).mode & 0o777).toBe(0o600);
  expect(readdirSync(join(folder, "a", "b"))).toEqual(["report.json"]);
});

it("writes through a link", () => {
  const target = saved("old", "target");
  const link = join(folder, "link");
  symlinkSync(target, link);
  writeFileAtomic(link, "new");
  expect(lstatSync(link).isSymbolicLink()).toBe(true);
  expect(readFileSync(target, "utf8")).toBe("new");
});

it("says why it cannot write", async () => {
  expect(await refusal(() => writeFileAtomic(folder, ""))).toContain("cannot write: it is a directory");
  expect(await refusal(() => writeFileAtomic(join(saved(""), "inside"), ""))).toContain("not a directory");
});

it("waits for a pipe that is not ready", () => {
  let tries = 0;
  const transfer = (): number => {
    if (++tries < 3) throw Object.assign(new Error("busy"), { code: "EAGAIN" });
    return tries;
  };
  expect(whenReady(transfer)).toBe(3);
});

it("tries a path without leaving anything, or changing what is there", async () => {
  const place = join(folder, "tried");
  mkdirSync(place);
  const old = saved("old", "tried/old");
  for (const path of [old, join(place, "a", "b", "new")]) requireWritable(path);
  expect(readdirSync(place)).toEqual(["old"]);
  expect(readFileSync(old, "utf8")).toBe("old");
  expect(await refusal(() => requireWritable(place))).toBe("tried: cannot write: it is a directory");
  expect(await refusal(() => requireWritable(join(old, "a", "b")))).toContain("not a directory");
  expect(await refusal(() => requireWritable(join(place, "n".repeat(300))))).toContain("too long");
});

it.skipIf(!existsSync("/dev/full"))("says that the disk is full", async () => {
  expect(await refusal(() => writeFileAtomic("/dev/full", "text"))).toContain("cannot write: the disk is full");
});

it.skipIf(process.platform === "win32")("keeps the older file when a write stops short, behind a link too", () => {
  const place = join(folder, "limited");
  mkdirSync(place);
  const old = saved("old", "limited/old.csv");
  symlinkSync("old.csv", join(place, "link.csv"));
  const script = `
    import { TraceWriter } from "${pathToFileURL(packageFile("dist", "src", "formats", "trace-writer.js"))}";
    const writer = new TraceWriter("link.csv");
    for (let k = 0; k < 500; k++) writer.write([k / 7]);
    try { writer.close(); } catch (error) { console.log(error.message); }`;
  const command = ["-c", 'ulimit -f 2; exec "$0" --input-type=module -e "$1"', process.execPath, script];
  expect(spawnSync("sh", command, { cwd: place, encoding: "utf8" }).stdout).toContain(
    "link.csv: cannot write: the file would",
  );
  expect(readdirSync(place)).toEqual(["link.csv", "old.csv"]);
  expect(readFileSync(old, "utf8")).toBe("old");
});
