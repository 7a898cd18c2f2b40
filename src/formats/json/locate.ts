import { visit } from "jsonc-parser";
import type { Path } from "../../model/input-error.js";

const FOUND = Symbol("found");

/** The offset of the value at `path`, or of its `key`, or else of the nearest enclosing value. */
export function offsetOf(text: string, path: Path, key?: string): number {
  let found = 0;
  const leadsThere = (here: Path): boolean => here.every((step, i) => step === path[i]);
  const onValue = (offset: number, here: Path): void => {
    if (!leadsThere(here)) return;
    found = offset;
    // The visitor has no other way to stop, and the rest of a large file takes seconds.
    if (here.length === path.length && key === undefined) throw FOUND;
  };
  try {
    visit(
      text,
      {
        onObjectBegin: (offset, _length, _line, _column, here) => onValue(offset, here()),
        onArrayBegin: (offset, _length, _line, _column, here) => onValue(offset, here()),
        onLiteralValue: (_value, offset, _length, _line, _column, here) => onValue(offset, here()),
        onObjectProperty: (name, offset, _length, _line, _column, here) => {
          if (name === key && here().length === path.length) onValue(offset, here());
        },
      },
      { allowTrailingComma: true },
    );
  } catch (thrown) {
    if (thrown !== FOUND) throw thrown;
  }
  return found;
}
