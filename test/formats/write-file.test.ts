import { chmodSync, lstatSync, readdirSync, readFileSync, statSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { whenReady } from "../../src/formats/when-ready.js";
import { writeFileAtomic } from "../../src/formats/write-file.js";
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
