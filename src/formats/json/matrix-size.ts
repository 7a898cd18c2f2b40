/** Measures A in the text of an instance, so that one beyond the limits is refused before it is parsed. */

import { LIMITS } from "../../model/limits.js";
import { errorAt } from "../file-error.js";

const [COMMA, OPEN, CLOSE] = [",", "[", "]"].map((character) => character.charCodeAt(0));

/** The lists inside the list that opens at `from`, and the numbers in all. */
function measure(text: string, from: number): { lists: number; numbers: number } {
  let [lists, numbers, depth, isFilled] = [-1, 0, 0, false];
  for (let i = from; i < text.length; i++) {
    const code = text.charCodeAt(i);
    if (code === OPEN) {
      lists++;
      depth++;
    } else if (code === COMMA || code === CLOSE) {
      if (isFilled) numbers++;
      isFilled = false;
      if (code === CLOSE && --depth === 0) break;
    } else isFilled ||= code >= 48 && code <= 57;
  }
  return { lists, numbers };
}

export function requireMatrixSize(path: string, text: string): void {
  // Each number takes a digit and a comma at least.
  if (text.length < 2 * LIMITS.entries) return;
  for (const { 0: opening, 1: key, index } of text.matchAll(/"(A|rows|columns|values)"\s*:\s*\[/g)) {
    const from = index + opening.length - 1;
    const { lists, numbers } = measure(text, from);
    if (numbers <= (key === "A" ? LIMITS.entries : LIMITS.sparseEntries)) continue;
    const size = lists > 0 && numbers % lists === 0 ? `${lists} × ${numbers / lists}` : `a list of ${numbers}`;
    const problem =
      key === "A"
        ? `A: ${size} is beyond the limit of ${LIMITS.dimension} rows or columns and ${LIMITS.entries} entries; a larger A must be sparse`
        : `A.${key}: ${size} is beyond the limit of ${LIMITS.sparseEntries} entries`;
    throw errorAt(path, text, from, problem);
  }
}
