/** JSON text in pieces, since a large case is longer than a string may be. */

const NUMBERS_AT_A_TIME = 4096;

const isNumeric = (entry: unknown): boolean => typeof entry === "number" || entry === null;

function* numberList(list: readonly unknown[], spaced: boolean): Generator<string> {
  for (let from = 0; from < list.length; from += NUMBERS_AT_A_TIME) {
    const text = JSON.stringify(list.slice(from, from + NUMBERS_AT_A_TIME)).slice(1, -1);
    yield (from === 0 ? "[" : ",") + (spaced && list.length <= NUMBERS_AT_A_TIME ? text.replaceAll(",", ", ") : text);
  }
  yield "]";
}

/** What `JSON.stringify` gives. With a `margin`, it is indented, but with each list of numbers on one line. */
export function* jsonPieces(data: unknown, margin?: string): Generator<string> {
  const isList = Array.isArray(data);
  if (isList && data.length > 0 && data.every(isNumeric)) return yield* numberList(data, margin !== undefined);
  if (typeof data !== "object" || data === null || "toJSON" in data) return yield JSON.stringify(data) ?? "null";

  const inner = margin === undefined ? undefined : `${margin}  `;
  const [lineStart, colon] = inner === undefined ? ["", ":"] : [`\n${inner}`, ": "];
  let written = 0;
  yield isList ? "[" : "{";
  for (const [key, value] of Object.entries(data)) {
    if (!isList && (value === undefined || typeof value === "function")) continue;
    yield `${written++ > 0 ? "," : ""}${lineStart}${isList ? "" : JSON.stringify(key) + colon}`;
    yield* jsonPieces(value, inner);
  }
  yield `${margin !== undefined && written > 0 ? `\n${margin}` : ""}${isList ? "]" : "}"}`;
}
