import { InputError, showValue, unknownName } from "../../model/input-error.js";
import { plural, type TableHead, type TraceFileOptions } from "./table.js";

type Table = Pick<TableHead, "width" | "header" | "commentNames" | "indexFields">;

const fieldsBetween = (from: number, to: number): number[] => Array.from({ length: to - from }, (_, i) => from + i);

function resolveItem(item: string, table: Table, fail: (problem: string) => never): number[] {
  const positions = /^(\d+)(-(\d*))?$/.exec(item);
  if (positions !== null) {
    const from = Number(positions[1]);
    const to = positions[2] === undefined ? from : Number(positions[3] || table.width);
    if (from >= 1 && from <= to && to <= table.width) return fieldsBetween(from - 1, to);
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
function refuseShuffledNames(path: string, table: Table, cure: string): void {
  const last = new Map<string, { name: string; number: number }>();
  for (const name of (table.header ?? table.commentNames ?? []).slice(table.indexFields)) {
    const digits = /(?<!\d)\d+(?=[\])}]?$)/.exec(name);
    if (digits === null) continue;
    const [stem, number] = [name.slice(0, digits.index), Number(digits[0])];
    const before = last.get(stem);
    if (before !== undefined && before.number > number) {
      const fault = `the header has ${showValue(before.name)} before ${showValue(name)}`;
      throw new InputError(`${path}: ${fault}; ${cure}`);
    }
    last.set(stem, { name, number });
  }
}

/** The fields, from 0, that must hold numbers: those that `--columns` names, or else all but an index. */
export function selectFields(
  path: string,
  table: Table,
  { columns }: Pick<TraceFileOptions, "columns">,
  cure = "give the fields in the order that you mean with --columns",
): number[] {
  if (columns === undefined) {
    refuseShuffledNames(path, table, cure);
    return fieldsBetween(table.indexFields, table.width);
  }
  const fail = (problem: string): never => {
    throw new InputError(`${path}: --columns ${columns}: ${problem}`);
  };
  const fields = columns.split(",").flatMap((item) => resolveItem(item.trim(), table, fail));
  return new Set(fields).size === fields.length ? fields : fail("a field is named twice");
}

export function namesCounter(name = ""): boolean {
  return /^(k|it|iter|iterate|iteration|step|index|idx|epoch)$/i.test(name);
}

/**
 * Where a header has the coordinates: under x1, x2, …, or else the names that a program makes up, or else x, y, z.
 * Other numbered names, such as f1, f2 or l1, l2, are as likely to be something else.
 */
export function namedCoordinates(names: readonly string[], dimension: number): number[] | undefined {
  const families = [/^x[ _.[(]?(\d+)[\])]?$/i, /^(?:V|Var|Column|col)?[ _.]?(\d+)$/i].map((form) =>
    names.map((name) => Number(form.exec(name)?.[1] ?? NaN)),
  );
  families.push(names.map((name) => (/^[xyz]$/i.test(name) ? "xyz".indexOf(name.toLowerCase()) : NaN)));
  const numbers = families.find((family) => family.some((number) => number >= 0)) ?? [];
  const fields = [...numbers.keys()].filter((field) => numbers[field] >= 0).sort((a, b) => numbers[a] - numbers[b]);
  const from = numbers[fields[0]];
  const isWhole = fields.length === dimension && fields.every((field, i) => numbers[field] === from + i);
  return isWhole && from <= (numbers === families[2] ? 0 : 1) ? fields : undefined;
}

/** The coordinates among other named fields, such as a residual. A counter in front is left to the layout's rules. */
export function coordinatesByName(
  table: TableHead,
  { dimension, columns, layout }: TraceFileOptions,
): { fields: number[]; description: string } | undefined {
  const names = table.header ?? table.commentNames;
  const candidates = names?.map((name, field) => (field < table.indexFields ? "" : name));
  const fields =
    columns === undefined && layout !== "columns" && candidates ? namedCoordinates(candidates, dimension) : undefined;
  if (names === undefined || fields === undefined) return undefined;
  const [first, last] = [names[fields[0]], names[fields[dimension - 1]]];
  const before = table.width - dimension;
  const isPlain =
    before === 0 || (before === 1 && !fields.includes(0) && (table.indexFields > 0 || !/^x/i.test(first)));
  // The keys of an object have no order.
  if (isPlain && table.syntax !== "json-objects") return undefined;
  return { fields, description: dimension === 1 ? first : `${first} to ${last}` };
}
