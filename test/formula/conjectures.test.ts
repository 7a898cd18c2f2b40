import { expect, test } from "vitest";
import { check, explore } from "../../src/index.js";

function checked(formula, assuming) {
  const controls = assuming.includes("most-violated-control") ? ["most-violated"] : undefined;
  return check({ conjectures: [formula], assuming, controls, seed: 1, cases: 200, shrink: false });
}

test.each([
  ["V(k+1) <= V(k)"],
  ["r(k+1) <= r(k)"],
  ["d(k+1) <= 0.999*d(k)"],
  ["norm(x(k+2) - x(k+1)) <= norm(x(k+1) - x(k))"],
  ["d(k) <= 10*r(k)"],
  ["r(k) <= d(k)"],
  ["norm(x(k+1)) <= norm(x(k))"],
  ["norm(A*x(k+1) - A*z) <= norm(A*x(k) - A*z)"],
  ["dot(x(k+2) - x(k+1), x(k+1) - x(k)) >= 0"],
  ["sum(j, 1, k, norm(x(j+1) - x(j))^2) <= d(1)^2"],
  ["d(k)^2 - d(k+1)^2 >= 2.001*c*eta*alpha^(2/beta)*V(k)", "most-violated-control"],
  ["d(k)^2 - d(k+1)^2 >= 2*c*eta*V(k)", "intermittent-control"],
])("%s is false", async (formula, ...assuming) => {
  const report = await checked(formula, assuming);
  const [{ verdict, counterexample }] = report.claims;
  expect([verdict, counterexample.confirmed]).toEqual(["violated", true]);
  expect(Number(counterexample.failure.precise.left)).toBeGreaterThan(Number(counterexample.failure.precise.right));
});

/** Each with the tightness that it must reach: 0.99 for those that some case meets. */
test.each([
  ["d(k+1) <= d(k)", 0.99],
  ["norm(x(k+1) - z) <= norm(x(k) - z)", 0.99],
  ["d(k) <= norm(x(k) - z)", 0.99],
  ["r(k) <= sqrt(theta)*d(k)", 0.99],
  ["V(k) <= (1 + normA^2)*d(k)^2", 0.99],
  ["norm(x(k+1) - x(k))^2 <= lambda(k)^2*(1 + normA^2)*V(k)", 0.99],
  ["sum(j, 1, k, norm(x(j+1) - x(j))^2) <= d(1)^2", 0.99, "lambda(k) * theta <= 0.5"],
  ["norm(A*(x(k+1) - x(k))) <= normA*norm(x(k+1) - x(k))", 0.99],
  ["d(k)^q <= kappa*L*r(k)^beta", 0.99],
  ["d(k)^2 - d(k+1)^2 >= 2*c*eta*alpha^(2/beta)*V(k)", 0.99, "most-violated-control"],
  ["max(j, k, K, norm(x(j) - x(k))) <= 2*d(k)", 0.5],
  ["k*min(j, 1, k, norm(x(j+1) - x(j))^2) <= d(1)^2", 0.5, "lambda(k) * theta <= 0.5"],
  ["norm(x(k+1) - x(k)) <= lambda(k)*r(k)", 0.99, "N == 0"],
])("%s is true", async (formula, least, ...assuming) => {
  const [{ verdict, tightness }] = (await checked(formula, assuming)).claims;
  expect(verdict).toBe("holds");
  expect(tightness).toBeGreaterThanOrEqual(least);
});

test("a hypothesis of a conjecture can be dropped", async () => {
  const report = await explore({ conjectures: ["d(k+1) <= d(k)"], drop: ["stepsize"], seed: 1, cases: 200 });
  expect(report.claims[0].counterexample).toMatchObject({ confirmed: true, dropped: ["stepsize"] });
});
