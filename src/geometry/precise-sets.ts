import type { ConvexSet } from "../model/instance.js";
import type { Precise } from "../numeric/precise.js";
import { compileSet } from "./sets.js";

export function preciseSignedDistance(set: ConvexSet, y: Precise[]): Precise {
  return compileSet(set, y.length, []).preciseSignedDistance(y);
}
