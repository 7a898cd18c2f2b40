export const KNOWN_CORRECT: Record<string, Record<string, string>> = {};
