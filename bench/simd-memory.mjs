/** Usage: simd-memory.mjs COUNT. Moves that many matrices to SIMD and drops them, without yielding. Prints the peak MB. */
import { simdProduct } from "../dist/src/numeric/simd-product.js";

const data = Array.from({ length: 64 * 64 }, (_, i) => Math.sin(i));
const [x, out] = [new Float64Array(64).fill(1), new Float64Array(64)];
// This throws if a memory is ever refused.
for (let count = Number(process.argv[2]); count > 0; count--) simdProduct(data, 64, 64, 64, 1)(x, out);
console.log(process.resourceUsage().maxRSS / 1024);
