import { check } from "fejer";
import { CORRECT } from "../test/zoo/correct.js";
import { FAULTY } from "../test/zoo/faulty.js";
import { median, seedsFrom } from "./common.js";

/** Prints the table of docs/solvers.md: every faulty solver must be caught, and no correct one accused, on each seed. */

const CASES = 200;
const seeds = seedsFrom(process.argv[2], 20);
let failed = false;

console.log("| fault | promises | caught by | median cases | most |\n|---|---|---|---:|---:|");
for (const { solver, claim } of FAULTY) {
  const counts: number[] = [];
  for (const seed of seeds) {
    if (claim === undefined) {
      counts.push((await check({ solver, seed, cases: CASES })).verdict === "inconclusive" ? CASES : Infinity);
      continue;
    }
    let index = 0;
    const options = { solver, seed, claims: [claim], shrink: false };
    const caught = async () =>
      (await check({ ...options, case: index })).claims.some(({ id, violated }) => id === claim && violated);
    while (index < CASES && !(await caught())) index++;
    counts.push(index < CASES ? index + 1 : Infinity);
  }
  failed ||= counts.includes(Infinity);
  console.log(
    `| ${solver.name} | ${solver.promises} | ${claim ? `\`${claim}\`` : "no verdict, exit 3"} | ${median(counts)} | ${Math.max(...counts)} |`,
  );
}

console.log("\n| correct solver | promises | seeds passed | infeasible starts solved |\n|---|---|---:|---:|");
for (const solver of CORRECT) {
  let [passed, reached, starts] = [0, 0, 0];
  for (const seed of seeds) {
    const { verdict, endings, claims } = await check({ solver, seed, cases: CASES, shrink: false });
    if (verdict === "holds") passed++;
    else
      console.error(
        `${solver.name}, seed ${seed}: ${verdict}`,
        claims.find((entry) => entry.violated)?.counterexample?.index,
      );
    reached += endings.reached;
    starts += endings.infeasibleStarts;
  }
  failed ||= passed < seeds.length;
  console.log(
    `| ${solver.name} | ${solver.promises} | ${passed} of ${seeds.length} | ${Math.round((100 * reached) / starts)}% |`,
  );
}
process.exitCode = failed ? 1 : 0;
