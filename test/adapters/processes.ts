import { existsSync, readFileSync } from "node:fs";
import { halfspace, ROOT } from "../support.js";

export const command = (...words) =>
  [process.execPath, `${ROOT}test/adapters/misbehaving.mjs`, ...words].map((word) => `"${word}"`).join(" ");
export const PLANE = { A: [[1, 0]], f: [halfspace([1, 1])], start: [1, 1], solution: [0, 0] };

export function isRunning(pid) {
  try {
    process.kill(pid, 0);
    // A zombie has ended, though nobody has collected it.
    return !(existsSync(`/proc/${pid}/stat`) && / Z /.test(readFileSync(`/proc/${pid}/stat`, "utf8")));
  } catch {
    return false;
  }
}
export const pidsIn = (file) => (existsSync(file) ? readFileSync(file, "utf8").trim().split("\n").map(Number) : []);
