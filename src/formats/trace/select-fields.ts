import { InputError, showValue, unknownName } from "../../model/input-error.js";
import { plural, type Table } from "./table.js";

const range = (from: number, to: number): number[] => Array.from({ length: to - from }, (_, i) => from + i);

function resolveItem(item: string, table: Table, fail: (problem: string) => never): number[] {
  const positions = /^(\d+)(-(\d*))?$/.exec(item);
  if (positions !== null) {
    const from = Number(positions[1]);
    const to = positions[2] === undefined ? from : Number(positions[3] || table.width);
    if (from >= 1 && from <= to && to <= table.width) return range(from - 1, to);
    fail(`${showValue(item)} is out of range: positions start at 1, and the rows have ${plural(table.width, "field")}`);
  }
  const names =
    table.header ??
    table.commentNames ??
    fail(`there is no header to find ${showValue(item)} in; give positions, such as 2-4`);
  if (item === "" || !names.includes(item)) fail(unknownName("column", item, names.filter(Boolean)));
  if (names.indexOf(item) !== names.lastIndexOf(item)) fail(`the header has ${showValue(item)} twice; give positions`);
  return [names.indexOf(item)];
}

/** Sorting names as text gives x1, x10, x2. Read in that order, a correct trace would be called wrong. */
function refuseShuffledNames(path: string, table: Table): void {
  const last = new Map<string, { name: string; number: number }>();
  for (const name of table.header ?? table.commentNames ?? []) {
    const digits = /(?<!\d)\d+(?=[\])}]?$)/.exec(name);
    if (digits === null) continue;
    const [stem, number] = [name.slice(0, digits.index), Number(digits[0])];
    const before = last.get(stem);
    if (before !== undefined && before.number > number) {
      const fault = `the header has ${showValue(before.name)} before ${showValue(name)}`;
      throw new InputError(`${path}: ${fault}; give the fields in the order that you mean with --columns`);
    }
    last.set(stem, { name, number });
  }
}

/** The fields, from 0, that must hold numbers: those that `--columns` names, or else all but an index. */
export function selectFields(path: string, table: Table, columns: string | undefined): number[] {
  if (columns === undefined) {
    refuseShuffledNames(path, table);
    return range(table.indexed ? 1 : 0, table.width);
  }
  const fail = (problem: string): never => {
    throw new InputError(`${path}: --columns ${columns}: ${problem}`);
  };
  const fields = columns.split(",").flatMap((item) => resolveItem(item.trim(), table, fail));
  return new Set(fields).size === fields.length ? fields : fail("a field is named twice");
}
