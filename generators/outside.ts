import type fc from "fast-check";
import { type Case, CONTROLS, type Precision, type Promises } from "../src/model/case.js";
import { FEWEST_STEPS_TO_JUDGE, markForLongRuns } from "../src/model/long-runs.js";
import { roundToDigits } from "../src/numeric/digits.js";
import { range } from "../src/numeric/vector.js";
import type { Family } from "./family.js";
import { InstanceSource, namesFamilies, type Subject } from "./instances.js";
import type { CaseOptions } from "./options.js";
import { AWKWARD } from "./outside/awkward.js";
import { EASY } from "./outside/easy.js";
import { type Recipe, startRadius } from "./outside/recipe.js";
import { type Draw, drawn } from "./parts/draw.js";
import { type Planner, planner, toleranceFor, validCases } from "./plan.js";

interface OutsideSolver {
  promises: Promises;
  precision: Precision;
  converges?: boolean;
  understands?: readonly string[];
}

/** The plan starts again after this many cases, which is the default number. */
const ROUND = 200;
const MOST_DRAWS = 16;
const GENTLE_SHARE = { feasible: 7 / 8, fejer: 1 / 4, "algorithm-3.1": 0 };
const BUDGETS = { gentle: 3000, easy: 256, awkward: { feasible: 512, fejer: 64, "algorithm-3.1": 24 } };

class OutsidePlanner {
  readonly options: CaseOptions;
  private readonly plan: Planner;
  private readonly single: boolean;

  constructor(
    asked: CaseOptions,
    private readonly solver: OutsideSolver,
  ) {
    this.options = { ...asked, understands: solver.understands ?? [] };
    this.plan = planner(this.options, true);
    this.single = solver.precision === "single";
  }

  ordinary(draw: Draw, subject: Subject): Case {
    const planned = this.plan(draw, subject);
    if (!this.single) return planned;
    const { problem } = subject;
    return { ...planned, tolerance: toleranceFor(problem, problem.reach * draw.pick([1e-2, 1e-3])) };
  }

  /** With a stepsize and a budget that let a sound method finish. */
  toFinish(draw: Draw, subject: Subject, budget = BUDGETS.gentle, scale = 1): Case {
    const { runs, ...once } = this.plan(draw, subject);
    return {
      ...once,
      stepsize: roundToDigits(1 / 2 / subject.problem.theta, 3),
      iterations: this.options.iterations ?? budget,
      tolerance: toleranceFor(subject.problem, scale * (this.single ? 1e-3 : 1e-6)),
    };
  }

  /** The case gets enough steps to show a stall, even if the user fixed a smaller number. */
  private withLongRuns(planned: Case): Case {
    return markForLongRuns({ ...planned, iterations: Math.max(FEWEST_STEPS_TO_JUDGE, planned.iterations) }, true);
  }

  /** With no easy cases in the plan, one case in eight gets the long runs that can show a failure to converge. */
  fromSubject(draw: Draw, subject: Subject, finish: boolean, besideEasy = false): Case {
    if (!besideEasy && this.solver.converges && draw.chance(1 / 8))
      return this.withLongRuns(this.toFinish(draw, subject, BUDGETS.easy));
    return markForLongRuns(finish ? this.toFinish(draw, subject) : this.ordinary(draw, subject), false);
  }

  arbitrary(build: (draw: Draw) => Case): fc.Arbitrary<Case> {
    return drawn(build, (testCase) => validCases(testCase, this.options));
  }

  fromFamilies(besideEasy: boolean): fc.Arbitrary<Case> {
    const { promises } = this.solver;
    const full = new InstanceSource(this.options).requireSome();
    const gentle = new InstanceSource(this.options, true);
    return this.arbitrary((draw) => {
      const source = !gentle.isEmpty && draw.chance(GENTLE_SHARE[promises]) ? gentle : full;
      const finish = source === gentle || (gentle.isEmpty && promises === "feasible");
      return this.fromSubject(draw, source.draw(draw), finish, besideEasy);
    });
  }

  fromRecipes(id: "awkward" | "easy", recipes: readonly Recipe[]): fc.Arbitrary<Case>[] {
    const extreme = this.single ? 13 : 27;
    return recipes.flatMap((recipe) => {
      const family: Family = {
        id,
        description: "",
        needs: recipe.needs,
        supports: (options) => recipe.supports?.({ ...options, extreme }) ?? true,
        instances: (options) => drawn((draw) => recipe.sketch(draw, { ...options, extreme })),
      };
      const source = new InstanceSource({ ...this.options, families: [family] });
      if (source.isEmpty) return [];
      return [this.arbitrary((draw) => this.fromRecipe(recipe, id === "easy", draw, source.draw(draw)))];
    });
  }

  private fromRecipe(recipe: Recipe, easy: boolean, draw: Draw, subject: Subject): Case {
    const { problem } = subject;
    const { controls = CONTROLS, iterations } = this.options;
    const budget = recipe.iterations ?? (easy ? BUDGETS.easy : BUDGETS.awkward[this.solver.promises]);
    const planned = easy ? this.toFinish(draw, subject, budget, startRadius(problem)) : this.ordinary(draw, subject);
    const control = recipe.control && controls.includes(recipe.control.kind) ? recipe.control : undefined;
    const { runs, ...once } = planned;
    const settled = {
      ...(control ? { ...once, control: { ...control } } : planned),
      // Replicas come with a budget of their own.
      ...((control || !runs) && { iterations: iterations ?? budget }),
      ...(recipe.epsilon && { tolerance: toleranceFor(problem, recipe.epsilon(problem)) }),
    };
    return easy ? this.withLongRuns(settled) : markForLongRuns(settled, false);
  }
}

/** The items spread evenly over the first part of a round. */
function placed<T>(items: readonly T[], part = 1): { item: T; at: number }[] {
  return items.map((item, i) => ({ item, at: (part * i) / items.length }));
}

/** Case i comes from entry i of this list: an ordinary case, an awkward case, or an easy case to test convergence. */
export function outsideSources(options: CaseOptions, solver: OutsideSolver): fc.Arbitrary<Case>[] {
  const plans = new OutsidePlanner(options, solver);
  if (namesFamilies(options)) return [plans.fromFamilies(false)];
  const ordinary = plans.fromFamilies(true);
  const easy = solver.converges ? plans.fromRecipes("easy", EASY) : [];
  const awkward = plans.fromRecipes("awkward", AWKWARD);
  const rest = range(ROUND - easy.length - awkward.length).map(() => ordinary);
  return [...placed(rest), ...placed(easy, 1 / 2), ...placed(awkward)]
    .sort((a, b) => a.at - b.at)
    .map(({ item }) => item);
}

/** The cases of `outsideSources`, in no set order. */
export function outsideCases(options: CaseOptions, solver: OutsideSolver): fc.Arbitrary<Case> {
  const sources = outsideSources(options, solver);
  return new OutsidePlanner(options, solver).arbitrary((draw) => draw.from(draw.pick(sources)));
}

/** Cases to time solvers on: each with the steps to finish, and from an infeasible start if a few draws find one. */
export function finishingCases(options: CaseOptions, solver: OutsideSolver): fc.Arbitrary<Case> {
  const plans = new OutsidePlanner(options, solver);
  const source = new InstanceSource(plans.options, !namesFamilies(options)).requireSome();
  return plans.arbitrary((draw) => {
    for (let tries = 1; ; tries++) {
      const { instance, problem } = source.draw(draw);
      const planned = plans.toFinish(draw, { instance, problem });
      if (problem.violation(problem.start) > planned.tolerance || tries === MOST_DRAWS) return planned;
    }
  });
}

export function outsideGivenPlanner(options: CaseOptions, solver: OutsideSolver): Planner {
  const plans = new OutsidePlanner(options, solver);
  return (draw, subject) => plans.fromSubject(draw, subject, solver.promises === "feasible");
}
