import type fc from "fast-check";
import { type Case, isAwkward } from "../src/model/case.js";
import { range } from "../src/numeric/vector.js";
import { InstanceSource, namesFamilies } from "./instances.js";
import { type CaseOptions, USUAL_SIZE } from "./options.js";
import { COMBINED, siblings } from "./outside/combined.js";
import { type Covering, Design } from "./outside/covering.js";
import { EASY, LONG_RUNNING } from "./outside/easy.js";
import { MOST_VIOLATED } from "./outside/most-violated.js";
import { OutsidePlanner, type OutsideSolver } from "./outside/planner.js";
import type { Described, Recipe, RecipeOptions } from "./outside/recipe.js";
import { LAST_OF_MANY, STOPPING } from "./outside/stopping.js";
import type { Planner } from "./plan.js";

/** The cases of a check, in turn: case i comes from the source at i modulo their number. */
export interface Round {
  sources: readonly fc.Arbitrary<Case>[];
  /** For a round that covers pairs of features: how many there are, and the numbers of those that a case covers. */
  pairs?: { total: number; coveredBy(index: number, testCase: Case): readonly number[] };
}

const FAMILY_CASES = 120;
/**
 * Rows drawn at random bring three or more values together, differently on each seed. A solver that follows Algorithm 3.1
 * gets none, since each of its steps is recomputed, which also makes its cases the most costly.
 */
const RANDOM_ROWS = { feasible: 160, fejer: 160, "algorithm-3.1": 0 };
const MOST_DRAWS = 16;

interface Planned {
  recipe: Recipe;
  pairs?: readonly number[];
}

/** A covering takes a moment to find, and a process may run many checks with the same options. */
const coverings = new Map<unknown, Map<string, Covering<unknown>>>();

function coveringOf<Row>(described: Described<Row>, options: RecipeOptions): Covering<Row> {
  const known = coverings.get(described) ?? new Map();
  const key = JSON.stringify(options);
  if (!known.has(key)) coverings.set(described, known.set(key, new Design(described.features(options)).cover()));
  return known.get(key);
}

/** The recipes of each covering, with the pairs of all the coverings numbered in one sequence. */
function coveringRecipes(options: RecipeOptions): { groups: Planned[][]; total: number } {
  let total = 0;
  const recipesOf = <Row>(described: Described<Row>): Planned[] => {
    const [{ rows, pairCount }, first] = [coveringOf(described, options), total];
    total += pairCount;
    return rows.map(({ row, pairs }) => ({
      recipe: described.recipe(row, options),
      pairs: pairs.map((pair) => first + pair),
    }));
  };
  return { groups: [recipesOf(COMBINED), recipesOf(STOPPING), recipesOf(LAST_OF_MANY)], total };
}

interface Slot {
  source: fc.Arbitrary<Case>;
  pairs?: readonly number[];
  /** Where in the round the case comes, from 0 to 1. */
  at: number;
}

/** The slots spread evenly over a part of the round. */
function spread(slots: readonly Omit<Slot, "at">[], from: number, to: number): Slot[] {
  return slots.map((slot, i) => ({ ...slot, at: from + ((to - from) * i) / slots.length }));
}

/**
 * The planned cases of an outside solver: those that cover the pairs of features, easy ones if it promises to converge,
 * cases of the families, and last some small cases whose features are drawn at random.
 */
export function outsideRound(asked: CaseOptions, solver: OutsideSolver): Round {
  const plans = new OutsidePlanner(asked, solver);
  if (namesFamilies(asked)) return { sources: [plans.fromFamilies(false)] };
  const options = plans.recipeOptions;
  const slotsOf = (name: "awkward" | "easy", planned: readonly Planned[]): Omit<Slot, "at">[] =>
    planned
      .filter(({ recipe }) => recipe.supports?.(options) ?? true)
      .map(({ recipe, pairs }) => ({ source: plans.arbitrary((draw) => plans.fromRecipe(draw, name, recipe)), pairs }));
  const uncovering = (recipes: readonly Recipe[]): Planned[] => recipes.map((recipe) => ({ recipe }));
  const { groups, total } = coveringRecipes(options);
  const ordinary = { source: plans.fromFamilies(true) };
  const slots = [
    ...spread(new Array(FAMILY_CASES).fill(ordinary), 0, 1),
    ...spread(slotsOf("easy", solver.converges ? uncovering(EASY) : []), 0, 1 / 4),
    ...[...groups, uncovering(MOST_VIOLATED)].flatMap((group) => spread(slotsOf("awkward", group), 1 / 64, 5 / 8)),
    // Each pair has one place, so that the sort keeps the two together.
    ...siblings(options).flatMap((pair, i) => spread(slotsOf("awkward", uncovering(pair)), (i + 1) / 9, (i + 1) / 9)),
    ...spread(slotsOf("awkward", uncovering(solver.promises === "fejer" ? LONG_RUNNING : [])), 1 / 4, 1 / 2),
  ];
  const design = new Design(
    COMBINED.features({ ...options, largest: { ...options.largest, dimension: options.maxDimension } }),
  );
  const random = plans.arbitrary((draw) => {
    const row = design.randomRow((count) => draw.int(0, count - 1));
    return plans.fromRecipe(draw, "awkward", COMBINED.recipe(row, options));
  });
  slots.push(...range(RANDOM_ROWS[solver.promises]).map(() => ({ source: random, at: 1 })));
  slots.sort((a, b) => a.at - b.at);
  // A case of the families that stands in for a recipe covers none of the recipe's pairs.
  const coveredBy = (index: number, testCase: Case): readonly number[] =>
    (isAwkward(testCase) && slots[index % slots.length].pairs) || [];
  return { sources: slots.map(({ source }) => source), pairs: { total, coveredBy } };
}

/** Cases like those of `outsideRound`, in no set order, for a search. It wants small ones, and half from the families. */
export function outsideCases(asked: CaseOptions, solver: OutsideSolver): fc.Arbitrary<Case> {
  const { minDimension = 1, maxDimension = Math.max(USUAL_SIZE, minDimension), maxConstraints = USUAL_SIZE } = asked;
  const plans = new OutsidePlanner(asked, solver);
  const ordinary = plans.fromFamilies(!namesFamilies(asked));
  const { sources } = outsideRound({ ...asked, maxDimension, maxConstraints }, solver);
  return plans.arbitrary((draw) => draw.from(draw.chance(1 / 3) ? ordinary : draw.pick(sources)));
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
