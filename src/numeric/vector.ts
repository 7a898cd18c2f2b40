export type Vector = Float64Array;

export function dot(a: Vector, b: Vector): number {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += a[i] * b[i];
  return sum;
}

export function norm(a: Vector): number {
  return Math.sqrt(dot(a, a));
}

export function distance(a: Vector, b: Vector): number {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += (a[i] - b[i]) * (a[i] - b[i]);
  return Math.sqrt(sum);
}

/** target += factor · a */
export function addScaled(target: Vector, factor: number, a: Vector): void {
  for (let i = 0; i < target.length; i++) target[i] += factor * a[i];
}

/** target = factor · a */
export function setScaled(target: Vector, factor: number, a: Vector): void {
  for (let i = 0; i < target.length; i++) target[i] = factor * a[i];
}

/** from + t · direction, as a new vector. */
export function moved(from: Vector, t: number, direction: Vector): Vector {
  const result = new Float64Array(from.length);
  for (let i = 0; i < from.length; i++) result[i] = from[i] + t * direction[i];
  return result;
}

export function negated(a: Vector): Vector {
  const result = new Float64Array(a.length);
  setScaled(result, -1, a);
  return result;
}

export function difference(a: Vector, b: Vector): Vector {
  return moved(a, -1, b);
}

/** (1 − t) a + t b */
export function between(a: Vector, b: Vector, t: number): Vector {
  return moved(a, t, difference(b, a));
}

/** Halves the segment from `outside` to `inside` that many times, and returns the end that is still inside. */
export function bisect(outside: Vector, inside: Vector, halvings: number, isInside: (p: Vector) => boolean): Vector {
  if (halvings === 0) return inside;
  const middle = between(outside, inside, 0.5);
  return isInside(middle)
    ? bisect(outside, middle, halvings - 1, isInside)
    : bisect(middle, inside, halvings - 1, isInside);
}

/** Scales to length 1, in place. The zero vector becomes the first axis: where it arises, every direction is a normal. */
export function normalize(a: Vector): Vector {
  let largest = 0;
  for (let i = 0; i < a.length; i++) largest = Math.max(largest, Math.abs(a[i]));
  if (largest === 0) a[0] = 1;
  else if (largest < 1e-140) for (let i = 0; i < a.length; i++) a[i] /= largest;
  const length = norm(a);
  for (let i = 0; i < a.length; i++) a[i] /= length;
  return a;
}

export function axis(dimension: number, index: number, value = 1): Vector {
  const result = new Float64Array(dimension);
  result[index] = value;
  return result;
}

/** The same as `Float64Array.from`, which takes the slow path of iterators. */
export function toVector(values: ArrayLike<number>): Vector {
  const result = new Float64Array(values.length);
  for (let i = 0; i < result.length; i++) result[i] = values[i];
  return result;
}

/**
 * A plain array that V8 stores as doubles whatever it holds. One of whole numbers would be stored as another kind, and
 * split the code of every loop that reads both.
 */
export function doubles(length: number, value = 0): number[] {
  const result = [0.5];
  result.pop();
  for (let i = 0; i < length; i++) result.push(value);
  return result;
}

/** A plain array, without the −0 that JSON would not keep. */
export function toArray(values: ArrayLike<number>): number[] {
  const result: number[] = [];
  for (let i = 0; i < values.length; i++) result.push(values[i] + 0);
  return result;
}

export function range(length: number): number[] {
  const result: number[] = [];
  for (let i = 0; i < length; i++) result.push(i);
  return result;
}

/** The index of the largest entry; the first of equals. */
export function argmax(values: ArrayLike<number>): number {
  let best = 0;
  for (let i = 1; i < values.length; i++) if (values[i] > values[best]) best = i;
  return best;
}
