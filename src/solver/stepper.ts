import type { ConstraintList } from "../geometry/constraint-list.js";
import type { Problem } from "../geometry/problem.js";
import type { Case, StepChoice } from "../model/case.js";
import type { Side } from "../model/instance.js";
import { type Random, seededRandom } from "../numeric/random.js";
import { doubles, type Vector } from "../numeric/vector.js";
import { createSelector, type Selector, starving } from "./controls.js";

/** Weights for the chosen indices of a side at step k. */
export type Weights = (side: Side, indices: readonly number[], k: number) => readonly number[];

interface StepperSettings extends Pick<Case, "control" | "seed" | "starved"> {
  stepsize: number | ((k: number) => number);
  weights?: Weights;
}

/** The weighted sum of r · normal over the chosen constraints of one side, kept as `length` times `direction`. */
class SideTerm {
  readonly direction: Vector;
  /** 0 if no chosen constraint is violated, and `direction` is then stale. */
  length = 0;
  indices: readonly number[] = [];
  weights: readonly number[] = doubles(0);
  evaluations = 0;
  private readonly constraints: ConstraintList;
  private readonly values: Vector;
  private readonly normal: Vector;

  constructor(
    private readonly problem: Problem,
    private readonly side: Side,
    private readonly selector: Selector,
    private readonly weigh: Weights | undefined,
  ) {
    this.constraints = problem[side];
    this.values = new Float64Array(this.constraints.count);
    this.normal = new Float64Array(this.constraints.dimension);
    this.direction = new Float64Array(this.constraints.dimension);
  }

  /** `moved` is false if y is the same as at the last step, whose values then serve again. */
  compute(y: Vector, k: number, moved: boolean): void {
    const { constraints, selector, values } = this;
    if (selector.needsValues && moved) constraints.evaluate(y, values);
    const indices = selector.select(k, values);
    const count = indices.length;
    this.indices = indices;
    if (this.weigh !== undefined && count > 0) this.weights = this.weigh(this.side, indices, k);
    else if (this.weights.length !== count) this.weights = doubles(count, 1 / count);
    this.evaluations += selector.needsValues ? constraints.count : count;

    this.length = 0;
    for (let position = 0; position < count; position++) {
      const constraint = constraints.functions[indices[position]];
      const value = selector.needsValues ? values[indices[position]] : constraint.value(y);
      if (!(value > 0)) continue;
      const length = this.weights[position] * this.problem.radius(value);
      // Most steps have one violated constraint a side, whose normal can be written straight into `direction`.
      if (this.length === 0) {
        constraint.normal(y, this.direction);
        this.length = length;
      } else {
        constraint.normal(y, this.normal);
        this.add(length);
      }
    }
  }

  private add(length: number): void {
    const { direction, normal } = this;
    for (let i = 0; i < direction.length; i++) direction[i] = this.length * direction[i] + length * normal[i];
    this.length = 1;
  }
}

/** Algorithm 3.1, one step at a time and in place. The settings are not validated. */
export class Stepper {
  /** The current iterate. Each step overwrites it. */
  readonly x: Vector;
  /** The number of the next step, from 1. */
  k = 1;
  /** False if the last step left x exactly as it was. A run that has reached S then costs next to nothing. */
  moved = true;
  private readonly before: Vector;
  private readonly f: SideTerm;
  private readonly g: SideTerm;
  private readonly image: Vector;
  private readonly pulledBack: Vector;

  constructor(
    private readonly problem: Problem,
    private readonly settings: StepperSettings,
  ) {
    const { control, seed, weights, starved } = settings;
    let stream: Random | undefined;
    // Seeding costs more than a step, and most controls draw nothing.
    const random: Random = () => {
      stream ??= seededRandom("control", seed);
      return stream();
    };
    const forF = createSelector(control, "f", problem.f.count, random);
    this.f = new SideTerm(problem, "f", starved === undefined ? forF : starving(forF, starved), weights);
    this.g = new SideTerm(problem, "g", createSelector(control, "g", problem.g.count, random), weights);
    this.x = problem.start.slice();
    this.before = new Float64Array(problem.n);
    this.image = new Float64Array(problem.m);
    this.pulledBack = new Float64Array(problem.n);
  }

  get evaluations(): number {
    return this.f.evaluations + this.g.evaluations;
  }

  /** Takes step (3.4). Both sides are evaluated before x moves. */
  advance(): StepChoice {
    const { problem, x, f, g, k } = this;
    // A constraint given as code is called at every step: it may count its calls, or answer differently.
    const moved = this.moved || Number.isNaN(problem.derivedL);
    const given = this.settings.stepsize;
    const stepsize = typeof given === "number" ? given : given(k);
    if (moved && problem.g.count > 0) problem.A.apply(x, this.image);
    f.compute(x, k, moved);
    g.compute(this.image, k, moved);
    if (moved || f.length !== 0 || g.length !== 0) this.move(stepsize);
    this.k++;
    return { stepsize, I: f.indices, J: g.indices, mu: f.weights, nu: g.weights };
  }

  private move(stepsize: number): void {
    const { problem, x, f, g, pulledBack, before } = this;
    if (g.length > 0) problem.A.applyTransposed(g.direction, pulledBack);
    const { direction } = f;
    const alongF = stepsize * f.length;
    const alongG = stepsize * g.length;
    for (let i = 0; i < x.length; i++) {
      before[i] = x[i];
      x[i] -= alongF * direction[i] + alongG * pulledBack[i];
    }
    problem.X.project(x);
    let same = 0;
    while (same < x.length && x[same] === before[same]) same++;
    this.moved = same < x.length;
  }
}
