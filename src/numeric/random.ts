import seedrandom from "seedrandom";
import { normalize, type Vector } from "./vector.js";

/** Uniform on [0, 1). */
export type Random = () => number;

/** A stream for one purpose. It uses alea, because seedrandom's default gives the seeds "1" and "11" the same stream. */
export function seededRandom(purpose: string, seed: number): Random {
  return seedrandom.alea(`${purpose}:${seed}`);
}

/** A 32-bit mixer that is one-to-one: shifts and odd multipliers are both invertible. */
function mix(value: number): number {
  let bits = Math.imul(value ^ (value >>> 16), 0x85ebca6b);
  bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
  return (bits ^ (bits >>> 16)) >>> 0;
}

/** The seed of the item at `index`. Under one `seed`, no two indices share it. */
export function childSeed(seed: number, index: number): number {
  return mix(mix(mix(Math.floor(seed / 2 ** 32) + 1) ^ seed) + index);
}

export function randomIndex(random: Random, count: number): number {
  return Math.floor(random() * count);
}

export function randomItem<T>(random: Random, items: readonly T[]): T {
  return items[randomIndex(random, items.length)];
}

export function shuffled<T>(random: Random, items: readonly T[]): T[] {
  const result = [...items];
  for (let i = result.length - 1; i > 0; i--) {
    const j = randomIndex(random, i + 1);
    [result[i], result[j]] = [result[j], result[i]];
  }
  return result;
}

export function gaussian(random: Random): number {
  return Math.sqrt(-2 * Math.log(1 - random())) * Math.cos(2 * Math.PI * random());
}

/** A unit vector. Every direction can come up, though not quite uniformly. */
export function randomDirection(random: Random, dimension: number): Vector {
  const direction = new Float64Array(dimension);
  for (let i = 0; i < dimension; i++) direction[i] = random() - random();
  return normalize(direction);
}
