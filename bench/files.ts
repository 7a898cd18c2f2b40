/** Time and memory of the file readers: `node bench/run.mjs files [SCALE]`. It needs NumPy and SciPy (FEJER_PYTHON). */

import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync, statSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

const scale = Number(process.argv[2] ?? 1);
const entries = Math.round(1e7 * scale);
const side = Math.round(2000 * Math.sqrt(scale));
const steps = Math.round(1e6 * scale);
const width = Math.round(2e4 * scale);

const WRITE = `
import json, numpy as np, scipy.io, scipy.sparse as sp
random = np.random.default_rng(1)
places = random.integers(0, 100_000, (2, ${entries}))
S = sp.csr_matrix((random.normal(size=${entries}), tuple(places)), shape=(100_000, 100_000))
sp.save_npz("sparse.npz", S)
scipy.io.savemat("sparse.mat", {"A": S}, do_compression=True)
scipy.io.mmwrite("sparse.mtx", S)
A = random.normal(size=(${side}, ${side}))
np.save("dense.npy", A)
np.savetxt("dense.txt", A)
X = random.normal(size=(500, ${width}))
np.save("wide.npy", X)
scipy.io.savemat("wide.mat", {"X": X}, do_compression=True)
X = random.normal(size=(${steps}, 3))
np.savetxt("long.txt", X)
np.savetxt("turned.txt", X.T, fmt="%.5g")
json.dump({"iterates": X.tolist()}, open("long.json", "w"))
`;

const built = (module: string): string =>
  `await import("${new URL(`../dist/src/formats/${module}.js`, import.meta.url)}")`;
const instance = `(${built("read-files")}).readInstances("instance.json", () => {});`;
const trace = (file: string, dimension: number): string => `
  const trace = await (${built("trace/read-trace")}).openTrace("${file}", { dimension: ${dimension} });
  for await (const batch of trace.batches(64));`;
const USAGE = `
  const { userCPUTime, systemCPUTime, maxRSS } = process.resourceUsage();
  console.log(((userCPUTime + systemCPUTime) / 1e6).toFixed(1) + " s | " + Math.round(maxRSS / 1024) + " MB");`;

const count = (number: number): string => number.toLocaleString("en");
const WORK: [what: string, file: string, code: string][] = [
  [`sparse A, ${count(entries)} entries, compressed .npz`, "sparse.npz", instance],
  ["the same, compressed .mat", "sparse.mat", instance],
  ["the same, .mtx", "sparse.mtx", instance],
  [`dense A, ${side} × ${side}, .npy`, "dense.npy", instance],
  ["the same, `%.18e`", "dense.txt", instance],
  [`500 iterates of dimension ${count(width)}, .npy`, "wide.npy", trace("wide.npy", width)],
  ["the same, one a row in a compressed .mat", "wide.mat", trace("wide.mat", width)],
  [`${count(steps)} iterates of dimension 3, \`%.18e\``, "long.txt", trace("long.txt", 3)],
  ['the same, as `{"iterates": …}`', "long.json", trace("long.json", 3)],
  ["the same, one a column, `%.5g`", "turned.txt", trace("turned.txt", 3)],
];

const cwd = mkdtempSync(join(tmpdir(), "fejer-bench-"));
try {
  execFileSync(process.env.FEJER_PYTHON ?? "python3", ["-c", WRITE], { cwd });
  console.log("| read | file | CPU time | peak memory |\n| --- | --- | --- | --- |");
  for (const [what, file, code] of WORK) {
    writeFileSync(join(cwd, "instance.json"), JSON.stringify({ A: { file } }));
    const usage = execFileSync(process.execPath, ["--input-type=module", "-e", code + USAGE], {
      cwd,
      encoding: "utf8",
    });
    console.log(`| ${what} | ${Math.round(statSync(join(cwd, file)).size / 2 ** 20)} MB | ${usage.trim()} |`);
  }
} finally {
  rmSync(cwd, { recursive: true, force: true });
}
