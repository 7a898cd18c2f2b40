import { readFileSync } from "node:fs";
import type { Vector } from "./vector.js";

/** Rows in a panel of product.wat. */
const PANEL = 16;
const PAGE_BYTES = 2 ** 16;

/** Undefined where there is no WebAssembly with SIMD, as under --jitless, or where a bundler left the file behind. */
const KERNEL = ((): WebAssembly.Module | undefined => {
  try {
    return new WebAssembly.Module(readFileSync(new URL("./product.wasm", import.meta.url)));
  } catch {
    return undefined;
  }
})();

export type Product = (x: Vector, out: Vector) => void;

/**
 * The product with the matrix whose entry (i, j) is data[i · rowStride + j · columnStride], or undefined if SIMD cannot
 * be had. It has a memory of its own, which is collected with it, so nothing needs freeing.
 */
export function simdProduct(
  data: readonly number[],
  rows: number,
  columns: number,
  rowStride: number,
  columnStride: number,
): Product | undefined {
  if (KERNEL === undefined) return undefined;
  const padded = PANEL * Math.ceil(rows / PANEL);
  const outAt = padded * columns;
  const xAt = outAt + padded;
  let memory: WebAssembly.Memory;
  try {
    const pages = Math.ceil((8 * (xAt + columns)) / PAGE_BYTES);
    memory = new WebAssembly.Memory({ initial: pages, maximum: pages });
  } catch {
    // Each memory reserves gigabytes of addresses, which `ulimit -v` may refuse.
    return undefined;
  }
  const heap = new Float64Array(memory.buffer);
  for (let i = 0; i < rows; i++) {
    const first = (i - (i % PANEL)) * columns + (i % PANEL);
    for (let j = 0; j < columns; j++) heap[first + j * PANEL] = data[i * rowStride + j * columnStride];
  }
  const product = new WebAssembly.Instance(KERNEL, { matrix: { memory } }).exports.product as (
    ...addresses: number[]
  ) => void;
  const [input, result] = [heap.subarray(xAt, xAt + columns), heap.subarray(outAt, outAt + rows)];
  return (x, out) => {
    input.set(x);
    product(0, 8 * xAt, 8 * (xAt + columns), 8 * outAt, 8 * xAt);
    out.set(result);
  };
}
