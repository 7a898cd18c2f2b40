/** What a file shows of itself must reach the verdict. */

import { expect, it } from "vitest";
import { audit } from "../../src/index.js";
import { refusal, saved } from "./scratch.js";

const LINES = [
  { normal: [0.3, 0.7], offset: 50.1 },
  { normal: [0.9, -0.2], offset: 10.3 },
];
const instance = { A: [[1, 0]], f: LINES.map((line) => ({ set: { kind: "hyperplane", ...line } })) };

/** Kaczmarz's method, with `round` applied to every result. */
function kaczmarz(round) {
  const points = [[100.3, 77.7].map(round)];
  for (let k = 0; k < 40; k++) {
    const [x, a] = [points[k], LINES[k % 2].normal.map(round)];
    const dot = (u, v) => round(round(u[0] * v[0]) + round(u[1] * v[1]));
    const length = round(round(dot(a, x) - round(LINES[k % 2].offset)) / dot(a, a));
    points.push(x.map((entry, i) => round(entry - round(length * a[i]))));
  }
  return points.join("\n");
}

const verdict = async (text, options) => (await audit(instance, saved(text), options)).verdict;

it("a run in single precision holds, and would not as doubles", async () => {
  const text = `${kaczmarz(Math.fround)}\n`;
  expect(await verdict(text, { promises: "fejer" })).toBe("holds");
  expect(await verdict(text, { promises: "fejer", precision: "double" })).toBe("violated");
});

it("a line that was cut off neither accuses a run nor passes for feasible", async () => {
  const cut = kaczmarz(Number).replace(/,6[^,]*$/, ",6");
  expect(await verdict(cut, { promises: "fejer" })).toBe("holds");
  expect(await verdict(`${cut}\n`, { promises: "fejer" })).toBe("violated");
  expect(await refusal(() => verdict(cut, { promises: "feasible" }))).toContain("file:41: the last line looks cut off");
  expect(await verdict(kaczmarz(Number).replace(/\d{5}$/, ""), { promises: "feasible" })).toBe("holds");
});
