/** Traces as programs leave them, beyond plain tables. test/system/written-files.test.ts has the programs write them. */

import { describe, expect, it } from "vitest";
import { read, refusal } from "./scratch.js";

const POINTS = [
  [3, -2.5],
  [1.5, 0.25],
  [0.75, 4],
];
const each = (write, between = "\n") => `${POINTS.map(([a, b], k) => write(a, b, k)).join(between)}\n`;

describe("the same three iterates", () => {
  it.each([
    ["a residual after them", `k,x1,x2,residual\n${each((a, b, k) => [k, a, b, 9])}`],
    ["names in any order", `x_1,gap,x_0\n${each((a, b) => [b, "inf", a])}`],
    ["other numbered names beside them", `f1,f2,x[0],x[1]\n${each((a, b) => [7, 8, a, b])}`],
    ["x and y", `step,x,y,note\n${each((a, b, k) => [10 * k, a, b, "fine"])}`],
    ["savetxt's header", `# x1 x2 residual\n${each((a, b) => `${a} ${b} 9`)}`],
    ["pandas' numbers and a name", `,0,1,residual\n${each((a, b, k) => [k, a, b, 9])}`],
    ["a printed array beside them", `x1,x2,active\n${each((a, b) => [a, b, "[0 1]"])}`],
    ["quoted line breaks", `"a\nnote",x1,x2\r\n${each((a, b) => ['"one,\n\n# ""2"",3\n"', a, b])}`],
    ["two quoted line breaks a row", `a,x1,x2,b\n${each((a, b) => ['"1\n2"', a, b, '"3\n4"'])}`],
    ["a stray quote in the title", `The "best run\n\n"x","y"\n${each((a, b) => [a, b])}`],
    ["print", each((a, b) => `[ ${a}\n  ${b} ]`)],
    ["print of a matrix", `[${each((a, b) => `[${a} ${b}]`, "\n ")}]`],
    ["repr", each((a, b) => `array([${a}, ${b}], dtype=float32)`)],
    ["lists of NumPy scalars", each((a, b) => `[np.float64(${a}), np.float64(${b})]`)],
    ["tensors", each((a, b) => `tensor([${a}, ${b}], grad_fn=<SubBackward0>)`)],
    ["tuples", each((a, b) => `(${a}, ${b})`)],
    ["a log", `[INFO] start\n${each((a, b, k) => `[INFO] step ${k}: x[${k}] = [${a} ${b}]`)}done in 3 steps\n`],
    ["a log of two arrays", each((a, b) => `g = [9 9], x = [${a} ${b}]`), { variable: "x" }],
    ["arrays in cells", `,x\n${each((a, b, k) => `${k},"[${a}\n ${b}]"`)}`],
    ["R's print", each((a, b) => `[1] "step"\n[1] ${a}\n[2] ${b}`)],
    ["R's print of a matrix", `   [,1] [,2]\n${each((a, b, k) => `[${k + 1},] ${a} ${b}`)}`],
    ["mat2str", `[${each((a, b) => `${a} ${b}`, ";").trim()}]`],
    ["mat2str of columns", each((a, b) => `[${a};${b}]`)],
    ["Octave's echo", each((a, b) => `x =\n\n  ${a}  ${b}\n`)],
    ["a document", JSON.stringify({ note: '"iterates": ]', A: [[1]], iterates: POINTS, x: [0, 0] }, null, 1)],
    ["a document of objects", JSON.stringify({ history: POINTS.map((x) => ({ x })) })],
    ["a key of one's own", JSON.stringify({ g: [[9, 9]], w: POINTS }), { variable: "w" }],
    ["a key of one's own on each line", each((a, b) => `{"x": [9, 9], "w": [${a}, ${b}]}`), { variable: "w" }],
    ["column vectors", JSON.stringify(POINTS.map((x) => x.map((entry) => [entry])))],
    ["records", `[${each((a, b, k) => `{"k": ${k}, "x2": ${b}, "x1": ${a}, "gap": NaN}`, ",")}]`],
    ["records with a counter", each((a, b, k) => `{"k": [${k}], "u": [${a}], "v": [${b}]}`)],
    ["records of x and y", each((a, b) => `{"x": ${a}, "y": ${b}}`)],
    ["columns", '{"x1": {"0": 3, "1": 1.5, "2": 0.75}, "x2": {"0": -2.5, "1": 0.25, "2": 4}}'],
    ["lists", '{"x": [3, 1.5, 0.75], "y": [-2.5, 0.25, 4], "gap": [9, 9, 9]}'],
  ])("are read from %s", async (_name, text, flags) => {
    expect(await read(text, flags)).toMatchObject({ count: 3, points: POINTS });
  });
});

it.each([
  [`a,b,c\n${each((a, b) => [a, b, 9])}`, /--columns, by position from 1 or by name, from "a, b, c"$/],
  [each((a, b, k) => [k, a, b, 9]), /--columns, by position from 1$/],
  [`u,v,l1,l2\n${each((a, b) => [a, b, 8, 9])}`, /say which fields/],
  [`k,x1,x2,x3\n${each((a, b, k) => [k, a, b, 9])}`, /say which fields/],
  ["[1. ... 2.]\n", /not printed; save it with numpy.save/],
  ["[[1. 2.]\n ...\n [3. 4.]]\n", /file:2: "..." stands for/],
  ["[1. 2.]\n[3. 4.", /is it truncated/],
  ["[1. 2.]\n3. 4.]\n", /file:2: a \] closes nothing/],
  ["[1. 2.]\n[3. nan]\n", /file:2: field 2: expected a finite number/],
  ["x = [1. 2.]\ny = [3. 4.]\n", /"x" and "y".*--variable/],
  ["[[1. 2.] 5. [3. 4.]]\n", /only arrays inside a list of arrays, got "5."/],
  ["[1. 2.] [3. 4.]\n", /two on this line/],
  ["[1] 1.5 2\n[4] 3 4\n", /file:2: expected entry 3 here/],
  ["X =\n\n   1.0e+03 *\n\n  1.5 2.5\n", /file:3: "1.0e\+03 \*" is from a display/],
  ['{"A": [[1, 2]], "start": [0, 0]}', /if the iterates are one of "A", name it with --variable/],
  ['{"iterates": [[1, 2],\n[3, 4],\n[5', /file:3: the file ends inside/],
  ['{"n": 2,\n"iterates": [[1, 2],\nnull]}', /file:3: expected a JSON array or object, got "null/],
  ['{"k": 1, "gap": 0.5, "w": [1, 2]}\n{}', /the key that --variable names/],
  ['{"x1": 1, "x2": 2}\n{"x1": 3}', /file:2: field 2 \(x2\): the cell is empty/],
  ["1.5,2\n3,4\n5,6e-", /file:3: field 2: .* is the file truncated/],
  ["1.5,2\n3,4\n5,6\n", /the file names no arrays/, { variable: "x" }],
])("refuses %j, and suggests no fields", async (text, message, flags) => {
  expect(await refusal(() => read(text, flags))).toMatch(message);
});

describe("a file that ends with no line break", () => {
  const whole = "100.3,77.7\n82.51724137931035,36.20689655172416\n22.45638945233265,49.553752535496976\n";
  const lastLine = "26.943694481359717,60.02413093656013";

  it("never gives a number that was cut", async () => {
    for (const last of [lastLine, "1.5,6.002413093656013e-12"]) {
      for (let length = 1; length < last.length; length++) {
        const above = last === lastLine ? "" : "1.5,7.123456789012345e-11\n";
        const outcome = await read(whole + above + last.slice(0, length)).catch((error) => error.message);
        if (typeof outcome === "string") expect(outcome).toContain("truncated");
        else {
          expect(outcome.description, last.slice(0, length)).toContain("the last line looks cut off");
          expect(outcome.points).toEqual((await read(whole + above)).points);
        }
      }
    }
  });

  it.each([
    whole + lastLine,
    `${whole}500,500`,
    "1.23456789,0.0\n2.3456789,0.0\n3.456789,0.0",
    "3,-2.5\n1.5,0.25\n0.75,4",
  ])("keeps all of %j", async (text) => {
    expect(await read(text)).toMatchObject({ count: text.split("\n").length, doubt: undefined });
  });

  it("keeps a doubtful iterate that is the only one to be judged", async () => {
    const trace = await read(`${whole}24.968059524587556,6`, { lastOnly: true });
    expect(trace.points[3]).toEqual([24.968059524587556, 6]);
    expect(trace.doubt).toContain("file:4: the last line looks cut off");
  });
});

describe("single precision", () => {
  const doubles = Array.from({ length: 12 }, (_, k) => [100 / (k + 7), Math.sqrt(k + 2.1) * 1e-5]);
  const precisionOf = async (points, write) => (await read(points.map((x) => `${x.map(write)}\n`).join(""))).precision;

  it.each([
    ["%.18e", (value) => value.toExponential(18)],
    ["the shortest form of a double", String],
    ["%.9g", (value) => Number(value.toPrecision(9))],
  ])("is told from double under %s, with the start in either", async (_name, write) => {
    const singles = doubles.map((x) => x.map(Math.fround));
    expect(await precisionOf(singles, write)).toBe("single");
    expect(await precisionOf([doubles[0], ...singles], write)).toBe("single");
    expect(await precisionOf(doubles, write)).toBeUndefined();
    expect(await precisionOf([...singles, doubles[2]], write)).toBeUndefined();
  });

  it("is not seen in numbers that are merely round, or short", async () => {
    const round = doubles.map((_, k) => [1e6 + k, 3 + 2 ** -k]);
    expect(await precisionOf(round, (value) => value.toExponential(18))).toBeUndefined();
    expect(await precisionOf(doubles, (value) => value.toPrecision(6))).toBeUndefined();
  });
});

it.each([
  ["NumPy", "[1.23456789e-09 5.00000000e-01]\n[0.00123457 0.00765432]\n[3. 3.]\n", 5e-9],
  ["R", "[1] 100.300000000   0.001234567\n[1] 82.51724 36.20689\n[1] 3 3\n", 5e-6],
  ["Octave", "  1.2345  0.5000\n  82.517  36.207\n  3 3\n", 5e-4],
  ["pandas", "[[12.3456789012,1e-17],[0.0000123457,0.0000123457],[3.0,3.0]]", 5e-11],
])("trusts a row that %s wrote no further than its own digits", async (_name, text, error) => {
  const { iterates } = await read(text);
  expect(iterates[1].error).toBeGreaterThanOrEqual(Math.SQRT2 * error);
  expect(iterates[1].error).toBeLessThan(20 * error);
  expect(iterates[2].error).toBeLessThan(0.01);
});
