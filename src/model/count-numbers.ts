/** How many numbers some plain data holds. A list of numbers is not walked. */
export function countNumbers(data: unknown): number {
  if (typeof data !== "object" || data === null) return 1;
  const parts: ArrayLike<unknown> = "length" in data ? (data as ArrayLike<unknown>) : Object.values(data);
  if ("length" in data && typeof parts[0] === "number") return parts.length;
  return Array.from(parts).reduce((sum: number, part) => sum + countNumbers(part), 0);
}
