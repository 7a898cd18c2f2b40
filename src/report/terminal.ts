const CODES = { bold: 1, dim: 2, red: 31, green: 32, yellow: 33 } as const;
export type Style = keyof typeof CODES;
export type Paint = (style: Style, text: string) => string;

export const PLAIN: Paint = (_, text) => text;
export const COLOURED: Paint = (style, text) => `\u001b[${CODES[style]}m${text}\u001b[0m`;

/** Text from a user or a solver, with no way to steer the terminal. */
export function printable(text: string): string {
  return text
    .replace(/\r\n/g, "\n")
    .replace(/[^\P{Cc}\n\t]/gu, (character) => `\\x${character.charCodeAt(0).toString(16).padStart(2, "0")}`);
}

/** Breaks prose at spaces. Lines after the first of each paragraph get `hanging` more indent. */
export function wrap(text: string, width: number, indent = "", hanging = ""): string[] {
  return printable(text)
    .split("\n")
    .flatMap((paragraph) => {
      const lines = [indent];
      paragraph.split(" ").forEach((word, i) => {
        const last = lines.length - 1;
        if (i === 0) lines[last] += word;
        else if (lines[last].length + 1 + word.length <= width) lines[last] += ` ${word}`;
        else lines.push(indent + hanging + word);
      });
      return lines;
    });
}
