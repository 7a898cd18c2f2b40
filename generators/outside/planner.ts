import type fc from "fast-check";
import { type Case, CONTROLS, type Precision, type Promises } from "../../src/model/case.js";
import { FEWEST_STEPS_TO_JUDGE, markForLongRuns } from "../../src/model/long-runs.js";
import { roundToDigits } from "../../src/numeric/digits.js";
import { range } from "../../src/numeric/vector.js";
import { InstanceSource, type Subject } from "../instances.js";
import type { CaseOptions } from "../options.js";
import { type Draw, drawn } from "../parts/draw.js";
import { drawControl, type Planner, planner, toleranceFor, validCases } from "../plan.js";
import { type Recipe, type RecipeOptions, startRadius } from "./recipe.js";

export interface OutsideSolver {
  promises: Promises;
  precision: Precision;
  converges?: boolean;
  understands?: readonly string[];
}

/** How often a recipe is drawn before a case of the families takes its place. */
const MOST_DRAWS = 64;
const GENTLE_SHARE = { feasible: 7 / 8, fejer: 1 / 4, "algorithm-3.1": 0 };
const BUDGETS = { gentle: 3000, easy: 256, awkward: 24 };
/** The powers of two that the data of a recipe span before they are scaled. */
const OWN_SPAN = 4;

/** Turns instances and recipes into cases for an outside solver. */
export class OutsidePlanner {
  readonly options: CaseOptions;
  readonly recipeOptions: RecipeOptions;
  private readonly plan: Planner;
  private readonly full: InstanceSource;
  private readonly gentle: InstanceSource;

  constructor(
    asked: CaseOptions,
    private readonly solver: OutsideSolver,
  ) {
    const { promises, precision, understands = [] } = solver;
    this.options = { ...asked, understands };
    this.plan = planner(this.options, true);
    this.full = new InstanceSource(this.options);
    this.gentle = new InstanceSource(this.options, true);
    const { maxDimension = Infinity, maxConstraints = Infinity, scales, controls = CONTROLS } = asked;
    const power = (limit: number): number =>
      Math.max(0, Math.min(precision === "single" ? 13 : 27, Math.floor(Math.log2(limit)) - OWN_SPAN));
    this.recipeOptions = {
      ...this.full.options,
      ...{ promises, controls, understands },
      extreme: { small: power(1 / (scales?.min ?? 0)), large: power(scales?.max ?? Infinity) },
      largest: { dimension: maxDimension, constraints: maxConstraints },
      accuracy: precision === "single" ? 1e-3 : 1e-6,
    };
  }

  private ordinary(draw: Draw, subject: Subject): Case {
    const planned = this.plan(draw, subject);
    if (this.solver.precision !== "single") return planned;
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
      tolerance: toleranceFor(subject.problem, scale * this.recipeOptions.accuracy),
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
    this.full.requireSome();
    return this.arbitrary((draw) => this.fromSomeFamily(draw, besideEasy));
  }

  private fromSomeFamily(draw: Draw, besideEasy: boolean): Case {
    const { full, gentle, solver } = this;
    const source = !gentle.isEmpty && draw.chance(GENTLE_SHARE[solver.promises]) ? gentle : full;
    const finish = source === gentle || (gentle.isEmpty && solver.promises === "feasible");
    return this.fromSubject(draw, source.draw(draw), finish, besideEasy);
  }

  /** A case of the recipe, named `name`. If no draw is as meant and within the scales, it is a case of the families. */
  fromRecipe(draw: Draw, name: "awkward" | "easy", recipe: Recipe): Case {
    for (const _ of range(MOST_DRAWS)) {
      const subject = this.full.complete({ id: name }, recipe.sketch(draw, this.recipeOptions));
      if (subject && (recipe.isAsMeant?.(subject.problem) ?? true))
        return this.staged(draw, subject, name === "easy", recipe);
    }
    return this.fromSomeFamily(draw, true);
  }

  private staged(draw: Draw, subject: Subject, easy: boolean, recipe: Recipe): Case {
    const { problem } = subject;
    const { runs, ...once } = easy
      ? this.toFinish(draw, subject, 0, startRadius(problem))
      : this.ordinary(draw, subject);
    const wanted = typeof recipe.control === "string" ? drawControl(draw, recipe.control, problem.W) : recipe.control;
    const own = recipe.iterations ?? (easy ? BUDGETS.easy : BUDGETS.awkward);
    const { iterations = own } = this.options;
    // A number of steps that was chosen for small cases could take far too long on a large one.
    const isOversized = Math.max(problem.n, problem.m) > this.recipeOptions.maxDimension;
    const settled = {
      ...once,
      ...(wanted && this.recipeOptions.controls.includes(wanted.kind) && { control: { ...wanted } }),
      iterations: isOversized ? Math.min(iterations, own) : iterations,
      ...(recipe.tolerance && { tolerance: recipe.tolerance(problem) }),
    };
    if (easy) return this.withLongRuns(settled);
    return markForLongRuns(settled, this.solver.converges === true && recipe.longRuns === true);
  }
}
