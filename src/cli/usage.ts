import type { Command, OptionValues } from "commander";
import type { Console } from "./console.js";

/** A command's work. */
// biome-ignore lint/suspicious/noExplicitAny: commander hands over untyped flags, and each action declares its own
export type Action = (io: Console, operands: string[], flags: any) => Promise<number> | number;

/** What a command takes. Its work is loaded only when it runs, so that `--help` stays quick. */
export interface Usage {
  name: string;
  description: string;
  /** Declares its operands and flags. */
  declare(command: Command): void;
  examples?: readonly string[];
  /** Whether it ends in a report, of which an interrupt must leave what there is. */
  reports?: boolean | ((flags: OptionValues) => boolean);
  /** Whether it may take long, and writes a file as it goes. */
  streams?: boolean;
  load(): Promise<{ default: Action }>;
}

/** A command as it was typed, in plain data. */
export interface Invocation {
  name: string;
  operands: string[];
  flags: OptionValues;
  reports?: boolean;
}
