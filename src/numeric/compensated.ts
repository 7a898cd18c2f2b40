/** Splits a double into two halves of 26 bits, whose products are exact. */
const SPLITTER = 2 ** 27 + 1;

/**
 * A sum of products as if in twice the precision: `high` is the running sum, and `low` collects exactly what each
 * product and each addition rounded away. The result is off by one rounding of itself, and u² of the terms.
 */
export class CompensatedSum {
  high = 0;
  low = 0;

  reset(value: number): this {
    this.high = value;
    this.low = 0;
    return this;
  }

  addProduct(a: number, b: number): void {
    const aHead = SPLITTER * a - (SPLITTER * a - a);
    const bHead = SPLITTER * b - (SPLITTER * b - b);
    const aTail = a - aHead;
    const bTail = b - bHead;
    const product = a * b;
    const sum = this.high + product;
    const added = sum - this.high;
    const productError = aHead * bHead - product + aHead * bTail + aTail * bHead + aTail * bTail;
    this.low += productError + (this.high - (sum - added) + (product - added));
    this.high = sum;
  }

  get value(): number {
    return this.high + this.low;
  }
}
