export function counted(count: number): string {
  return count.toLocaleString("en-US");
}

export function plural(count: number, noun: string): string {
  return `${counted(count)} ${noun}${count === 1 ? "" : "s"}`;
}

export function commonestFirst(counts: Record<string, number>): [name: string, count: number][] {
  return Object.entries(counts).sort(([, a], [, b]) => b - a);
}
