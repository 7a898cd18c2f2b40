import { malformed } from "./misbehaved.js";

export const PROTOCOL_VERSION = 1;
const TYPES = ["hello", "evaluate", "project", "iterate", "done", "error"] as const;
const OPENING = new RegExp(`\\{.*?"type"\\s*:\\s*"(${TYPES.join("|")})"`);

/** A message from a solver. Its fields are checked where they are used. */
// biome-ignore lint/suspicious/noExplicitAny: each field is passed on to a function that checks it
export type Message = { type: (typeof TYPES)[number] } & Record<string, any>;

function parse(text: string, revive?: (key: string, value: unknown) => unknown): Message | undefined {
  try {
    const value = JSON.parse(text, revive);
    return TYPES.includes(value?.type) ? value : undefined;
  } catch {
    return undefined;
  }
}

/** Python and Octave write NaN and Infinity bare, which is not JSON. Reading them lets the finding name the entry. */
function parseLeniently(text: string): Message | undefined {
  const quoted = text.replace(
    /(?<=[[,:]\s?)(-?)(nan|inf(?:inity)?)(?=\s?[\],}])/gi,
    (_, sign, word) => `"#${sign}${/^n/i.test(word) ? "NaN" : "Infinity"}"`,
  );
  return parse(quoted, (_, value) =>
    typeof value === "string" && /^#-?(NaN|Infinity)$/.test(value) ? Number(value.slice(1)) : value,
  );
}

/**
 * Splits a line of a solver's output into a protocol message and other text. Text before a message is what a print
 * without a line break leaves. A line that begins as a message and is not one is malformed.
 */
export function readLine(line: string): { message?: Message; other: string } {
  const whole = line.startsWith("{") ? parse(line) : undefined;
  if (whole !== undefined) return { message: whole, other: "" };
  const head = line.slice(0, 4096);
  const start = head.includes('"type"') ? head.search(OPENING) : -1;
  if (start < 0) return { other: line };
  const [other, rest] = [line.slice(0, start), line.slice(start)];
  // After a colon, > or =, as in `sent: {…}`, the text is a log of a message and not the message itself.
  if (/[:>=]\s*$/.test(other)) return { other: line };
  const message = parse(rest) ?? parseLeniently(rest);
  if (message !== undefined) return { message, other };
  if (other.trim() !== "") return { other: line };
  throw malformed(`this line is not valid JSON: ${line.slice(0, 200)}`);
}
