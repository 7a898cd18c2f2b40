import { type Counterexample, check, explore } from "fejer";
import { median, seedsFrom } from "./common.js";

/** Measures the search, for docs/exploring.md: `explore.ts drops|threshold|guidance|tightness [LAST_SEED [FIRST_SEED]]`. */

const seeds = seedsFrom(process.argv[3], 20).slice(Number(process.argv[4] ?? 1) - 1);

function isSmall({ instance, stepsize, confirmed }: Counterexample): boolean {
  const numbers = JSON.stringify([instance, stepsize]).match(/(?<![\w@])-?\d[\d.]*(e[-+]?\d+)?/g) ?? [];
  const short = numbers.every((text) => Number(Number(text).toPrecision(3)) === Number(text));
  return confirmed && short && instance.A[0].length <= 2 && (instance.f?.length ?? 0) + (instance.g?.length ?? 0) <= 2;
}

async function drops(): Promise<void> {
  console.log("| claim | dropped | small and confirmed | median cases | slowest |\n|---|---|---:|---:|---:|");
  const lifted = ["holder-modulus", "holder-neighbourhood", "quasi-convexity"].map((drop) => ["lemma-3.1-i", drop]);
  for (const [claim, drop] of [["lemma-3.1-ii", "stepsize"], ...lifted]) {
    const runs = [];
    for (const seed of seeds) {
      const began = performance.now();
      const { claims, cases } = await explore({ claim, drop: [drop], seed });
      const found = claims[0].counterexample;
      runs.push({ small: found !== undefined && isSmall(found), cases, seconds: (performance.now() - began) / 1000 });
    }
    const slowest = Math.max(...runs.map(({ seconds }) => seconds)).toFixed(1);
    console.log(
      `| \`${claim}\` | \`${drop}\` | ${runs.filter(({ small }) => small).length} of ${seeds.length} | ${median(runs.map(({ cases }) => cases))} | ${slowest} s |`,
    );
  }
}

async function threshold(): Promise<void> {
  console.log("| ‖A‖ | 2/(1 + ‖A‖²) | within 1% | worst error |\n|---:|---:|---:|---:|");
  for (const norm of [0.5, 1, 3]) {
    const truth = 2 / (1 + norm ** 2);
    const errors = [];
    for (const seed of seeds) {
      const { search } = await explore({ claim: "lemma-3.1-ii", threshold: "stepsize", norm, seed });
      errors.push(Math.abs((search?.threshold?.value ?? Infinity) / truth - 1));
    }
    console.log(
      `| ${norm} | ${truth} | ${errors.filter((error) => error <= 0.01).length} of ${seeds.length} | ${(100 * Math.max(...errors)).toFixed(2)}% |`,
    );
  }
}

/** Cases until tightness 0.99 on Lemma 3.1(i), with the extremal families off: by search, and by the draws of `check`. */
async function guidance(): Promise<void> {
  const options = { claim: "lemma-3.1-i", claims: ["lemma-3.1-i"], extremal: false };
  const [searched, sampled] = [[], []] as number[][];
  for (const seed of seeds) {
    const { search } = await explore({ ...options, seed, cases: 2000 });
    searched.push(search?.progress.find(({ tightness }) => tightness >= 0.99)?.cases ?? Infinity);
    let index = 0;
    const reaches = async (more: object) =>
      ((await check({ ...options, seed, ...more })).claims[0].tightness ?? 0) >= 0.99;
    // In blocks of 250 first, which is quicker than one call a case.
    while (!(await reaches({ cases: 250_000, shard: { index: index / 250 + 1, count: 1000 } }))) index += 250;
    while (!(await reaches({ case: index }))) index++;
    sampled.push(index + 1);
  }
  const ratios = seeds.map((_, i) => sampled[i] / searched[i]);
  console.log(`search: median ${median(searched)} cases, most ${Math.max(...searched)}`);
  console.log(`random sampling: median ${median(sampled)} cases, least ${Math.min(...sampled)}`);
  console.log(
    `ratio of the medians ${(median(sampled) / median(searched)).toFixed(0)}; at least 10 on ${ratios.filter((ratio) => ratio >= 10).length} of ${seeds.length} seeds`,
  );
}

/** Every claim with nothing dropped, on the default budget. It takes hours, so the table is printed after each seed. */
async function tightness(): Promise<void> {
  const rows = (await check({ cases: 0 })).claims.map(({ id }) => ({ id, best: 0, found: 0, cases: 0 }));
  for (const seed of seeds) {
    for (const row of rows) {
      const { claims, cases } = await explore({ claim: row.id, seed });
      row.best = Math.max(row.best, claims[0].tightness ?? 0);
      row.cases += cases;
      if (claims[0].counterexample === undefined) continue;
      row.found++;
      console.error(row.id, seed, JSON.stringify(claims[0].counterexample));
    }
    console.log(`\nUp to seed ${seed}:\n| claim | best tightness | counterexamples | cases |\n|---|---:|---:|---:|`);
    for (const { id, best, found, cases } of rows)
      console.log(`| \`${id}\` | ${best.toPrecision(4)} | ${found} | ${cases} |`);
  }
}

await { drops, threshold, guidance, tightness }[process.argv[2] ?? "drops"]?.();
