/** Keeps long lists of numbers from the schema, which would take seconds over them and then copy them. */

import type { Path } from "../../model/input-error.js";

/** Under these keys a schema asks for finite numbers and nothing else. */
const PLAIN_KEYS = /^(A|rows|columns|values|normals|matrix|covariance|path)$/;
const LONG = 64;

const isVector = (list: unknown): boolean =>
  Array.isArray(list) && list.findIndex((entry) => !Number.isFinite(entry)) < 0;

/** Cuts each long list of numbers in `data` to one entry. The returned function restores them in a copy of `data`. */
export function setAsideLongLists(data: unknown): (copy: unknown) => void {
  const aside: [Path, unknown][] = [];
  const visit = (node: unknown, path: Path): void => {
    if (typeof node !== "object" || node === null || (Array.isArray(node) && !(node[0] instanceof Object))) return;
    for (const [key, value] of Object.entries(node)) {
      const isLong = PLAIN_KEYS.test(key) && Array.isArray(value) && value.length > LONG;
      if (isLong && (isVector(value) || value.every(isVector))) {
        aside.push([[...path, key], value]);
        (node as Record<string, unknown>)[key] = value.slice(0, 1);
      } else visit(value, [...path, key]);
    }
  };
  visit(data, []);
  return (copy) => {
    for (const [path, value] of aside) {
      const holder = path.slice(0, -1).reduce((parent, step) => (parent as Record<string, unknown>)[step], copy);
      (holder as Record<string, unknown>)[path[path.length - 1]] = value;
    }
  };
}
