/** Measures A in the text of an instance, so that one beyond the limits is refused before it is parsed. */

import { LIMITS } from "../../model/limits.js";
import { errorAt } from "../file-error.js";

/** The number of entries in the list of numbers that opens at `from`. */
function lengthAt(text: string, from: number): number {
  const list = text.slice(from, text.indexOf("]", from)).trimEnd();
  let length = list.endsWith(",") ? 0 : 1;
  for (let at = list.indexOf(","); at >= 0; at = list.indexOf(",", at + 1)) length++;
  return length;
}

/** The shape of the list that opens at `from`. A matrix is taken to be as wide as its first row. */
function shapeAt(text: string, from: number): number[] {
  const nextRow = /[\s,]*\[/y;
  const lengths = [0];
  for (nextRow.lastIndex = from + 1; nextRow.test(text); lengths[0]++) {
    lengths[1] ??= lengthAt(text, nextRow.lastIndex);
    nextRow.lastIndex = text.indexOf("]", nextRow.lastIndex) + 1 || text.length;
  }
  return lengths[0] === 0 ? [lengthAt(text, from)] : lengths;
}

export function requireMatrixSize(path: string, text: string): void {
  // Each number takes a digit and a comma at least.
  if (text.length < 2 * LIMITS.entries) return;
  for (const { 0: opening, 1: key, index } of text.matchAll(/"(A|rows|columns|values)"\s*:\s*\[/g)) {
    const from = index + opening.length - 1;
    const shape = shapeAt(text, from);
    if (shape[0] * (shape[1] ?? 1) <= (key === "A" ? LIMITS.entries : LIMITS.sparseEntries)) continue;
    const size = shape.length > 1 ? shape.join(" × ") : `a list of ${shape[0]}`;
    const problem =
      key === "A"
        ? `A: ${size} is beyond the limit of ${LIMITS.dimension} rows or columns and ${LIMITS.entries} entries; a larger A must be sparse`
        : `A.${key}: ${size} is beyond the limit of ${LIMITS.sparseEntries} entries`;
    throw errorAt(path, text, from, problem);
  }
}
