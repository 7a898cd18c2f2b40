import { Command } from "commander";
import { expect, test } from "vitest";
import { LONG_COMMANDS, QUICK_COMMANDS } from "../../src/cli/commands.js";
import { addFlags } from "../../src/cli/flags.js";
import { numberOption, resolveOptions } from "../../src/model/option.js";
import { wholeFrom } from "../../src/model/validate.js";
import { CHECK_OPTIONS } from "../../src/options/jobs.js";
import { Repeat } from "../../src/plan/repeat.js";

function parsed(table, words) {
  const command = new Command().exitOverride();
  const values = addFlags(command, table, () => {});
  command.parse(words, { from: "user" });
  return values;
}

const TEXTS = {
  "<i/n>": "2/8",
  "<id=reason>": "lemma-4.1=a b",
  "<name=value>": "rho=-1..2",
  "<min..max>": "1e-3..1e3",
};
const FLAGS = Object.entries({ ...LONG_COMMANDS, ...QUICK_COMMANDS }).flatMap(([command, { options }]) =>
  Object.entries(options).flatMap(([name, option]) =>
    option.flags.map(({ syntax }) => [command, syntax, name, option]),
  ),
);

test("the value of every flag of every command is given back as flags that make the same value", () => {
  expect(FLAGS.length).toBeGreaterThan(100);
  for (const [command, syntax, name, option] of FLAGS) {
    const [flag, placeholder] = syntax.split(" ");
    const values = parsed({ [name]: option }, [placeholder ? `${flag}=${TEXTS[placeholder] ?? "-3"}` : flag]);
    expect(values[name], `${command} ${syntax}`).toBeDefined();
    expect(parsed({ [name]: option }, option.words(values[name])), `${command} ${syntax}`).toEqual(values);
  }
});

test("one declaration gives a new option its flag, help, default, validation and place in a repeat command", () => {
  const declared = { flag: "--depth <n>", help: "how deep", affects: "cases", default: 4, check: wholeFrom(1, 9) };
  const table = { ...CHECK_OPTIONS, depth: numberOption(declared) };
  const command = new Command();
  addFlags(command, table, () => {});
  expect(command.helpInformation()).toMatch(/--depth <n> +how deep \(default: 4\)/);
  expect(resolveOptions(table, {}).depth).toBe(4);
  expect(() => resolveOptions(table, { depth: 10 })).toThrow(/depth: .*10/);
  expect(new Repeat(["check"], table, parsed(table, ["--depth", "7", "--cases", "5"])).drawing([], "lemma-4.1")).toBe(
    "npx fejer check --claim lemma-4.1 --depth 7",
  );
});
