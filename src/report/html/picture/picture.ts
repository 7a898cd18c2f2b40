import { Problem } from "../../../geometry/problem.js";
import { messageOf } from "../../../model/input-error.js";
import type { Counterexample } from "../../../results/report.js";
import { type Drawing, figureOf, type Key } from "../chart.js";
import { html, type Markup } from "../markup.js";
import { drawNumberLine } from "./number-line.js";
import { pathKeys } from "./path-marks.js";
import { drawPlane } from "./plane.js";
import { MOST_DRAWN, regionKeys, regionsOf } from "./regions.js";
import { type Scene, sceneOf } from "./scene.js";
import { separation, type View, viewAround } from "./view.js";

/** A step shorter than this share of half the view is too short for an arrow. */
const SHORTEST_ARROW = 0.06;

function showsStep({ badStep }: Scene, { halfWidth }: View): boolean {
  return badStep !== undefined && separation(badStep.from, badStep.to) >= SHORTEST_ARROW * halfWidth;
}

function picture(title: string, problem: Problem, scene: Scene, view: View): Drawing {
  const { badStep } = scene;
  const regions = regionsOf(problem, view);
  const stepIsVisible = showsStep(scene, view);
  const chart = (problem.n === 1 ? drawNumberLine : drawPlane)(scene, regions, view, stepIsVisible);
  const keys: Key[] = [...regionKeys(problem, regions), ...pathKeys(scene, view, stepIsVisible)];
  const notes = [
    problem.n === 1 && "x runs across, and the steps run down.",
    badStep && separation(badStep.from, badStep.to) === 0 && `Step ${badStep.k} does not move.`,
    regions.some(({ sampled }) => sampled) && "Sets known only by evaluation are sampled, so thin parts may be missed.",
    problem.W > MOST_DRAWN && `Only the first ${MOST_DRAWN} constraints of each side are drawn.`,
  ];
  return { title, chart, keys, notes };
}

/** A counterexample in one or two dimensions, and a close-up if its bad step is too short to see. Otherwise nothing. */
export function drawings(counterexample: Counterexample): Drawing[] {
  const scene = sceneOf(counterexample);
  if (scene === undefined) return [];
  const { path, badStep, z } = scene;
  const whole = viewAround(z ? [...path, z] : path);
  const near = badStep && !showsStep(scene, whole) ? viewAround([badStep.from, badStep.to]) : undefined;
  const problem = new Problem(counterexample.instance, counterexample.start);
  return [
    picture("The sets and the path", problem, scene, whole),
    ...(near && showsStep(scene, near) ? [picture("The failing step, close up", problem, scene, near)] : []),
  ];
}

export function pictures(counterexample: Counterexample): Markup[] {
  try {
    return drawings(counterexample).map(figureOf);
  } catch (error) {
    // A constraint given as code may refuse points off the path, and the finding matters more than its picture.
    return [html`<p class="note">The sets could not be drawn: ${messageOf(error)}</p>`];
  }
}
