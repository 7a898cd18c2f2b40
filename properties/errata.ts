import type { Claim } from "../src/claim/claim.js";
import { Run } from "../src/claim/run.js";
import { Tally } from "../src/claim/tally.js";
import { halfspace } from "../src/edits/geometry.js";
import { Problem } from "../src/geometry/problem.js";
import type { Control } from "../src/model/case.js";
import type { Instance } from "../src/model/instance.js";
import { UNIT_ROUNDOFF } from "../src/numeric/rounding.js";
import { norm, range } from "../src/numeric/vector.js";
import { runBuiltIn } from "../src/solver/built-in.js";
import { PRINTED_EXPONENT, REPAIRED_EXPONENT } from "./complexity-bounds/bound-ratio.js";
import { cyclicRatioClaim } from "./complexity-bounds/remark-4.2.js";
import { stochasticRatioClaim } from "./complexity-bounds/remark-4.3.js";
import theorem4_2 from "./complexity-bounds/theorem-4.2.js";
import lemma3_1i from "./fejer-decrease/lemma-3.1-i.js";
import { envelopeOf } from "./forms/rates.js";
import { intermittent, mostViolated } from "./forms/regimes.js";
import { evaluator } from "./forms/stated.js";

/** One form of a statement, evaluated on a witness. */
export interface Reading {
  form: string;
  /** The two sides on the witness. */
  left: number;
  relation: "≤" | "=";
  right: number;
  verdict: "holds" | "violated" | "inconclusive";
}

type Witness = { description: string; printed: Reading; repaired: Reading };

interface Erratum {
  id: string;
  summary: string;
  /** "violated" when every witness refutes the printed form, and "holds" when every one meets the repaired form. */
  printed: Reading["verdict"];
  repaired: Reading["verdict"];
  witnesses: Witness[];
}

function runOf(
  instance: Instance,
  stepsize: number,
  iterations: number,
  control: Control = { kind: "most-violated" },
): Run {
  const problem = new Problem(instance);
  const testCase = { instance, start: instance.start ?? [], control, stepsize, iterations, tolerance: 0, seed: 0 };
  return new Run(testCase, problem, [runBuiltIn(testCase, problem)], {
    promises: "algorithm-3.1",
    unit: UNIT_ROUNDOFF,
  });
}

/** The verdict of catalogue claims with their hypotheses set aside, since it is the hypotheses that are in question. */
function verdictOn(run: Run, ...claims: Claim[]): Reading["verdict"] {
  const tally = new Tally();
  for (const claim of claims) claim.check(run, tally);
  return tally.verdict;
}

/** Evaluates an instance twice: with the L that holds on X and AX, and with the L that holds around them. */
function withBothModuli(
  description: string,
  instance: Instance,
  read: (instance: Instance) => Omit<Reading, "form">,
): Witness {
  const { L, ...bare } = instance;
  return {
    description,
    printed: { form: "L holds on X and AX", ...read(instance) },
    repaired: { form: "L holds around them", ...read(bare) },
  };
}

/** Inequality (3.6) at the first step, with z = 0. */
function firstStep(stepsize: number): (instance: Instance) => Omit<Reading, "form"> {
  return (instance) => {
    const run = runOf(instance, stepsize, 1);
    const right = norm(run.x(1)) ** 2 - 2 * run.constants.c * run.V(1);
    return { left: norm(run.x(2)) ** 2, relation: "≤", right, verdict: verdictOn(run, lemma3_1i) };
  };
}

/** Theorem 4.2 for half the first violation: the iterates needed, against those promised. */
function halving(instance: Instance): Omit<Reading, "form"> {
  const run = runOf(instance, 0.5, 2000);
  const needed = 1 + range(run.steps).findIndex((i) => run.radius(i + 1) <= run.radius(1) / 2);
  const promised = Math.floor((run.distance(1).upper / (run.radius(1) / 2)) ** 2 / mostViolated.gamma(run)) + 1;
  return { left: needed, relation: "≤", right: promised, verdict: verdictOn(run, theorem4_2) };
}

function holderDomain(): Witness[] {
  const onAxis = (a: number, b: number): Instance => ({
    A: [[0, 0]],
    X: { kind: "hyperplane", normal: [0, 1], offset: 0 },
    f: [halfspace([a, b], 0)],
    L: a / Math.hypot(a, b),
    start: [1, 0],
    solution: [0, 0],
  });
  const throughA: Instance = { A: [[1], [0]], g: [halfspace([5, 12], 0)], L: 5 / 13, start: [1], solution: [0] };
  return [
    withBothModuli("(3.6): X the first axis, f = ⟨(5,12)/13, ·⟩, λ = 1/10, x_1 = (1,0)", onAxis(5, 12), firstStep(0.1)),
    withBothModuli("(3.6): X = R, A = (1,0)ᵀ, g = ⟨(5,12)/13, ·⟩, λ = 1/10, x_1 = 1", throughA, firstStep(0.1)),
    withBothModuli("Theorem 4.2: as the first, with (21,220)/221, λ = 1/2, δ = f(x_1)/2", onAxis(21, 220), halving),
  ];
}

function startOutside(): Witness[] {
  const negative = halfspace([1], 0);
  const instance: Instance = {
    A: [[0]],
    X: { kind: "box", lower: [-1], upper: [0] },
    f: [{ kind: "max", of: [{ ...negative, profile: { kind: "power", exponent: 1, scale: 0.1 } }, negative] }],
    L: 0.1,
    start: [1],
    solution: [0],
  };
  return [withBothModuli("(3.6): X = [−1,0], f = max(x/10, x), λ = 1/2, x_1 = 1", instance, firstStep(0.5))];
}

function intermittentRate(): Witness[] {
  const s = 600;
  const normals = range(s).map((i) => [Math.cos((Math.PI * i) / s), Math.sin((Math.PI * i) / s)]);
  const f = normals.map((normal) => ({ set: { kind: "hyperplane" as const, normal, offset: 0 } }));
  // Some normal is within π/(2s) of any direction.
  const truth = { q: 1, kappa: 1 / Math.cos(Math.PI / (2 * s)) };
  const run = runOf({ A: [[0, 0]], f, start: [0, 1], solution: [0, 0], truth }, 0.5, 2 * s, { kind: "cyclic" });
  // Over the second pass, when the faster of the two modes has died out.
  const rate = (norm(run.x(2 * s + 1)) / norm(run.x(s + 1))) ** (1 / s);
  const { rho } = envelopeOf(intermittent, run);
  const against = (form: string, tau: number): Reading => ({
    form,
    left: rate,
    relation: "≤",
    right: tau,
    verdict: rate <= tau ? "holds" : "violated",
  });
  return [
    {
      description: "the rate a step: 600 lines through 0 in R² at equal angles, cyclic, λ = 1/2",
      printed: against("τ = √(1 − ρ)", Math.sqrt(1 - rho)),
      repaired: against("τ = (1 − ρ)^(1/(2s))", (1 - rho) ** (1 / (2 * s))),
    },
  ];
}

function ratioExponent(): Witness[] {
  const run = runOf({ A: [[0]], f: [halfspace([1], 0)], start: [1], solution: [0] }, 0.5, 1);
  const against = (form: string, exponent: string): Reading => ({
    form,
    left: mostViolated.gamma(run) / intermittent.gamma(run),
    relation: "=",
    right: evaluator("W*(1 + 4*W)*2^e", `e = ${exponent}`)(run),
    verdict: verdictOn(run, cyclicRatioClaim(exponent), stochasticRatioClaim(exponent)),
  });
  return [
    {
      description: "K_c/K_m at β = 1 and W = 1; K_s/K_c is checked with it",
      printed: against("2^(β/2 − 1)", PRINTED_EXPONENT),
      repaired: against("2^(2/β − 1)", REPAIRED_EXPONENT),
    },
  ];
}

function erratum(id: string, summary: string, witnesses: Witness[]): Erratum {
  const agreed = (form: "printed" | "repaired"): Reading["verdict"] =>
    witnesses.every((witness) => witness[form].verdict === witnesses[0][form].verdict)
      ? witnesses[0][form].verdict
      : "inconclusive";
  return { id, summary, printed: agreed("printed"), repaired: agreed("repaired"), witnesses };
}

/** Runs the witnesses against the paper's printed forms, and against the repaired ones. */
export function errata(): Erratum[] {
  return [
    erratum(
      "holder-domain",
      "Assumption 1 asks for the Hölder condition on X and AX; Lemma 2.1 needs it around them.",
      holderDomain(),
    ),
    erratum("start-outside", "Algorithm 3.1 may start outside X, where Assumption 1 says nothing.", startOutside()),
    erratum(
      "intermittent-rate",
      "The proof of Theorem 4.6 takes a window's rate for one step's. The theorem stands.",
      intermittentRate(),
    ),
    erratum("ratio-exponent", "Remarks 4.2 and 4.3 have β/2 where dividing the bounds gives 2/β.", ratioExponent()),
  ];
}
