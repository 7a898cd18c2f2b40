import { readFileSync } from "node:fs";
import { check, solve } from "fejer";

/**
 * A long-only portfolio of Grunfeld's 11 firms with a Sharpe ratio of at least 0.5, no firm above 30%, and no sector
 * above 40%. The yearly change in market value stands in for the return, and the riskless rate is taken as 1%.
 *
 * Data: Y. Grunfeld's investment data, 1935–54, in the public domain as distributed by statsmodels.
 */
const RISKLESS = 0.01;
const SECTORS = [
  ["General Motors", "Chrysler", "Goodyear"],
  ["US Steel", "American Steel"],
  ["General Electric", "Westinghouse", "IBM"],
  ["Atlantic Refining", "Union Oil"],
];

const rows = readFileSync(new URL("grunfeld.csv", import.meta.url), "utf8")
  .trim()
  .split("\n")
  .slice(1)
  .map((line) => line.split(","));
const firms = [...new Set(rows.map((row) => row[3]))];

const returns = firms.map((firm) => {
  const values = rows.filter((row) => row[3] === firm).map((row) => Number(row[1]));
  return values.slice(1).map((value, year) => value / values[year] - 1);
});
const years = returns[0].length;
const sum = (terms) => terms.reduce((total, term) => total + term, 0);
const mean = returns.map((series) => sum(series) / years);
const deviations = returns.map((series, i) => series.map((value) => value - mean[i]));
const round = (value) => Number(value.toPrecision(6));
const covariance = deviations.map((a) =>
  deviations.map((b) => round(sum(a.map((value, t) => value * b[t])) / (years - 1))),
);

const portfolio = {
  format: "fejer/instance@1",
  name: "Sharpe floor on Grunfeld's firms",
  A: SECTORS.map((sector) => firms.map((firm) => Number(sector.includes(firm)))),
  X: { kind: "simplex" },
  f: [
    { kind: "sharpe", mean: mean.map((value) => round(value - RISKLESS)), covariance, floor: 0.5 },
    { set: { kind: "box", lower: firms.map(() => null), upper: firms.map(() => 0.3) } },
  ],
  g: [{ set: { kind: "box", lower: SECTORS.map(() => null), upper: SECTORS.map(() => 0.4) } }],
  start: firms.map((_, i) => Number(i === 0)),
};

const { status, iterations, x, L } = solve(portfolio);
const { mean: excess } = portfolio.f[0];
const dot = (a, b) => sum(a.map((entry, i) => entry * b[i]));
const ratio =
  dot(excess, x) /
  Math.sqrt(
    dot(
      x,
      covariance.map((row) => dot(row, x)),
    ),
  );
console.log(`${status} after ${iterations} steps, with L = ${L.toFixed(2)}: Sharpe ratio ${ratio.toFixed(4)}`);
for (const [i, firm] of firms.entries()) console.log(`${firm.padEnd(18)}${(100 * x[i]).toFixed(1).padStart(5)}%`);
console.log(
  `the paper's claims on this instance: ${(await check({ instances: [portfolio], seed: 1, cases: 50 })).verdict}`,
);
