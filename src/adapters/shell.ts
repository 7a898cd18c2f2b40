/** Words to a command and back, for the shell of this system: `sh`, or `cmd.exe` on Windows. */

export function shellQuote(word: string, platform: NodeJS.Platform = process.platform): string {
  if (platform !== "win32") return /^[\w@%+=:,./-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;
  if (/^[\w+=:./\\-]+$/.test(word)) return word;
  // Windows programs read a run of backslashes literally unless a quote follows it. A quote is doubled, since after
  // \" cmd.exe would take the rest for unquoted. Nothing quotes %, so it goes outside, where ^ hides it.
  const escaped = word.replace(/(\\*)(["%]|$)/g, (_, slashes: string, next: string) =>
    next === "%" ? `${slashes}${slashes}"^%"` : `${slashes}${slashes}${next}${next}`,
  );
  return `"${escaped}"`;
}

/** The words of a Windows command that asks nothing of the shell: no pipe, redirection, variable or inner quote. */
export function plainWords(command: string): string[] | undefined {
  const words = command.match(/(?:"[^"]*"|\S)+/g) ?? [];
  const isPlain = (word: string): boolean => /^(?:[^"%&|<>^()]+|"[^"%]*(?<!\\)")$/.test(word);
  if (words.length === 0 || /[\r\n]/.test(command) || !words.every(isPlain)) return undefined;
  return words.map((word) => word.replaceAll('"', ""));
}
