import { expect, it } from "vitest";
import { read } from "./scratch.js";

it.each<[string, string, number[]]>([
  ["0.5 123.45 0.0012345 0", "5 significant digits", [5e-6, 5e-3, 5e-8, 5e-8]],
  ["12345 1.2e+07 0.5", "5 significant digits", [0.5, 500, 0.05]],
  ["123.4567 0.0010 0.0000", "4 decimal places", [5e-5, 5e-5, 5e-5]],
  ["1.2345 0.001 0.0", "5 significant digits", [5e-5, 5e-5, 5e-5]],
  ["1.000e+02 1.234e-07 0.000e+00", "4 significant digits", [0.05, 5e-11, 0]],
  ["1.234e-200 1.234e-201", "4 significant digits", [5e-204, 5e-205]],
  ["0.5 0.30000000000000004", "full precision", [0, 0]],
  ["5.000000000000000000e-01 0.000000000000000000e+00", "full precision", [0, 0]],
  ["1.234567891 0.000123457 1.23457E-09", "10 significant digits", [5e-10, 5e-10, 5e-15]],
  ["300.0 3.0 0.5", "only 1 significant digit (pass --digits 17", [50, 0.5, 0.05]],
])("reads %s as %s", async (numbers, description, errors) => {
  const trace = await read(`${numbers.replaceAll(" ", "\n")}\n`, { dimension: 1 });
  expect(trace.description).toContain(description);
  for (const [k, error] of errors.entries()) {
    expect(trace.iterates[k].error).toBeGreaterThanOrEqual(error);
    expect(trace.iterates[k].error).toBeLessThanOrEqual(error * 1.0001);
  }
});

it("takes --digits over the file", async () => {
  const text = "3,4\n5,6\n7,8\n";
  expect((await read(text, { digits: 17 })).iterates[0].error).toBe(0);
  const trace = await read(text, { digits: 3 });
  expect(trace.description).toBe("3 iterates, one a row, 3 significant digits as stated");
  expect(trace.iterates[0].error).toBeCloseTo(Math.hypot(0.005, 0.005), 10);
});

it("takes no digits from a counter", async () => {
  const trace = await read("0.000000000e+00,1.2345\n1.000000000e+00,2.5\n2.000000000e+00,1.5\n", { dimension: 1 });
  expect(trace.description).toBe("3 iterates, one a row, 5 significant digits, index column ignored");
});

it("follows a column of coarser format", async () => {
  const trace = await read("1.25,0.12345670\n1.75,0.12345678\n1.55,0.12345678\n");
  expect(trace.description).toContain("varies by column");
  expect(trace.iterates[0].error).toBeCloseTo(0.005, 8);
});
