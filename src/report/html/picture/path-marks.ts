import * as Plot from "@observablehq/plot";
import type { Key } from "../chart.js";
import type { Scene } from "./scene.js";
import { isInView, type Point, type View } from "./view.js";

/** The path, placed in a chart's coordinates. It ends in an arrow for a bad step that can be seen, or else a ring. */
export function pathMarks(path: readonly Point[], stepIsVisible: boolean): Plot.Markish {
  const plain = stepIsVisible ? path.slice(0, -1) : path;
  const [from, to] = path.slice(-2);
  const ending = { className: "ending red", strokeWidth: 2.25, clip: true } as const;
  return [
    Plot.line(plain, { strokeWidth: 1.25, className: "path ink", clip: true }),
    Plot.dot(plain, { r: 2.25, fill: "currentColor", className: "path ink", clip: true }),
    Plot.dot(path.slice(0, 1), { r: 5, className: "path ink", clip: true }),
    stepIsVisible
      ? Plot.arrow([0], { ...ending, x1: [from[0]], y1: [from[1]], x2: [to[0]], y2: [to[1]], headLength: 6 })
      : Plot.dot(path.slice(-1), { ...ending, r: 8 }),
  ];
}

export function solutionMarks(z: Point): Plot.Markish {
  return [
    Plot.dot([z], { r: 4, symbol: "diamond", fill: "currentColor", className: "solution ink", clip: true }),
    Plot.text([z], { text: () => "z", dx: 10, dy: -9, fontStyle: "italic", className: "halo ink", clip: true }),
  ];
}

export function pathKeys({ path, badStep, z, isWitness }: Scene, view: View, stepIsVisible: boolean): Key[] {
  const ending = badStep ? `step ${badStep.k}, which fails` : "last iterate";
  const solution = isWitness ? "z in the inequality" : "z, a known solution";
  const keys: (Key | false | undefined)[] = [
    isInView(view, path[0]) && { label: "first iterate shown", colour: "ink", symbol: "ring" },
    path.length > (stepIsVisible ? 2 : 1) && { label: "the path", colour: "ink", symbol: "solid" },
    { label: ending, colour: "red", symbol: stepIsVisible ? "arrow" : "ring" },
    z && isInView(view, z) && { label: solution, colour: "ink", symbol: "diamond" },
    badStep && isWitness && { label: "as far from z as before that step", colour: "ink", symbol: "dotted" },
  ];
  return keys.filter((key) => typeof key === "object");
}
