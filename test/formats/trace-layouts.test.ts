import { describe, expect, it } from "vitest";
import type { TraceFileOptions } from "../../src/formats/trace/read-trace.js";
import { read, refusal } from "./scratch.js";

type Flags = Partial<TraceFileOptions>;

const POINTS: number[][] = [
  [3, -2.5],
  [1.5, 0.25],
  [0.75, 4],
];
const ROWS = "3,-2.5\n1.5,0.25\n0.75,4\n";

describe("the same three iterates", () => {
  it.each<[string, string, Flags?]>([
    ["csvwrite", ROWS],
    ["savetxt", "# x y\n3.000e+00 -2.500e+00\n1.500e+00 2.500e-01\n7.500e-01 4.000e+00\n"],
    ["savetxt with names", "# y x\n-2.5 3\n0.25 1.5\n4 0.75\n", { columns: "x,y" }],
    ["numbered names out of order", "x2,x1\n-2.5,3\n0.25,1.5\n4,0.75\n", { columns: "x1,x2" }],
    ["numbered names of two stems", `x2,y1\n${ROWS}`],
    ["save -ascii", "% run\n   3.00e+00  -2.50e+00\r\n   1.50e+00   2.50e-01\r\n   7.50e-01   4.00e+00\r\n"],
    ["Fortran", " 0.30D+01 -0.25D+01\n 0.15d+01 0.25+000\n .75 4.\n"],
    ["write.csv", '"","V1","V2"\n"1",3,-2.5\n"2",1.5,0.25\n"3",0.75,4\n'],
    ["write.csv with odd row names", '"","x","y"\n"a, b",3,-2.5\n"c ""d""",1.5,0.25\n"e",0.75,4\n'],
    ["write.csv2", '"";"V1";"V2"\n"1";3;-2,5\n"2";1,5;0,25\n"3";0,75;4\n'],
    ["write.table", '"V1" "V2"\n"1" 3 -2.5\n"2" 1.5 0.25\n"3" 0.75 4\n'],
    ["write.table with spaces in names", '"x 1" "x 2"\n"a b" 3 -2.5\n"c" 1.5 0.25\n"d" 0.75 4\n'],
    ["write.table in columns", '"V1" "V2" "V3"\n"1" 3 1.5 0.75\n"2" -2.5 0.25 4\n'],
    ["pandas", ",0,1\n0,3.0,-2.5\n1,1.5,0.25\n2,0.75,4.0\n"],
    ["pandas with a named index", "k,0,1\n0,3.0,-2.5\n1,1.5,0.25\n2,0.75,4.0\n"],
    ["pandas with an index and a counter", ",k,x,y\n5,1,3.0,-2.5\n7,2,1.5,0.25\n8,3,0.75,4.0\n"],
    ["pandas with no index", "0,1\n3.0,-2.5\n1.5,0.25\n0.75,4.0\n"],
    ["pandas in columns", ",0,1,2\nx,3.0,1.5,0.75\ny,-2.5,0.25,4.0\n"],
    ["a spreadsheet", "sep=;\rRun 3 of 4;;\r;;\rx;y;\r3;−2,5;\r;;\r1,5;0,25;\r\r0,75;4;\r\x1a"],
    ["an empty first column", ",x,y\n,3,-2.5\n,1.5,0.25\n,0.75,4\n"],
    ["quoted decimal commas", '3,"-2,5"\n"1,5","0,25"\n"0,75",4\n'],
    ["quoted decimal commas, stated", '3,"-2,5"\n"1,5","0,25"\n"0,75",4\n', { decimal: "," }],
    ["spaces and decimal commas", "3 -2,5\n1,5 0,25\n0,75 4\n"],
    ["tabs", "x 1\tx 2\n3\t-2,5\n1,5\t0,25\n0,75\t4"],
    ["commas and spaces", "3, -2.5\n1.5, 0.25\n0.75, +4\n"],
    ["a title", `Iterates\n${ROWS}`],
    ["a title with a date", `2024-05-01 run\nx,y\n${ROWS}`],
    ["a title as wide as the header", `Mine, today\n\nx,y\n${ROWS}`],
    ["a counter", "1,3,-2.5\n2,1.5,0.25\n3,0.75,4\n"],
    ["columns", "3,1.5,0.75\n-2.5,0.25,4\n"],
    ["columns with names", "x,3,1.5,0.75\ny,-2.5,0.25,4\n"],
    ["columns under a counter", "1,2,3\n3,1.5,0.75\n-2.5,0.25,4\n"],
    ["--columns by name", "y,note,x,step\n-2.5,a,3,\n0.25,b,1.5,\n4,c,0.75,1\n", { columns: "x, y" }],
    ["--columns by position", "9,3,-2.5\n8,1.5,0.25\n7,0.75,4\n", { columns: "2-" }],
    ["--header", `10,20\n${ROWS}`, { header: true }],
    ["--delimiter", ROWS.replaceAll(",", ":"), { delimiter: ":" }],
    ["--delimiter tab", ROWS.replaceAll(",", "\t"), { delimiter: "tab" }],
    ["JSON lines", "[3, -2.5]\n\n[1.5, 0.25]\n[0.75, 4]"],
    ["a JSON array", "// run\n[\n [3, /* x */ -2.5],\n [1.5,\n 0.25,], # y\n [0.75, 4],\n]\n"],
    ["a JSON array of columns", "[[3,1.5,0.75],[-2.5,0.25,4]]"],
    ["a JSON array of objects", '[{"x":[3,-2.5]},{"x":[1.5,0.25]},{"x":[0.75,4]}]'],
    [
      "protocol messages",
      `{"type":"hello","name":"\\"]"}\n${POINTS.map((x) => JSON.stringify({ type: "iterate", x })).join("\n")}`,
    ],
  ])("are read from %s", async (_name, text, flags) => {
    expect(await read(text, flags)).toMatchObject({ count: 3, points: POINTS });
  });
});

describe("dimension 1", () => {
  it.each<[string, Flags?]>([
    ["2\n0.5\n0.25\n"],
    ["2\n0,5\n0,25\n"],
    ["2,0\n0,5\n0,25\n"],
    ["My run\nx\n2\n0,5\n0,25\n"],
    ["2,0.5,0.25\n"],
    ["0,2\n1,0.5\n2,0.25\n"],
    [",0\n0,2.0\n1,0.5\n2,0.25\n"],
    ['"x"\n"1" 2\n"2" 0.5\n"3" 0.25\n'],
    ["[2, 0.5, 0.25]"],
    ['{"x":2}\n{"x":0.5}\n{"x":[0.25]}'],
    ["2,0\n0,5\n0,25\n", { decimal: "," }],
  ])("is read from %j", async (text, flags) => {
    expect((await read(text, { dimension: 1, ...flags })).points).toEqual([[2], [0.5], [0.25]]);
  });
});

describe("an ambiguous file", () => {
  it.each<[string, number, string, Flags, number[][]]>([
    [
      "1.5,2\n3,4\n",
      2,
      "--layout",
      { layout: "columns" },
      [
        [1.5, 3],
        [2, 4],
      ],
    ],
    [
      "1,2\n3,4\n",
      2,
      "--layout",
      { layout: "rows" },
      [
        [1, 2],
        [3, 4],
      ],
    ],
    [
      '"V1","V2"\n1.5,2\n3,4\n',
      2,
      "--layout",
      { layout: "rows" },
      [
        [1.5, 2],
        [3, 4],
      ],
    ],
    [
      "0,5,6\n1,7,8\n",
      2,
      "--layout",
      { layout: "rows" },
      [
        [5, 6],
        [7, 8],
      ],
    ],
    [
      "x,y,z\n5,6,7\n8,9,4\n",
      2,
      "--layout columns",
      { layout: "columns" },
      [
        [5, 8],
        [6, 9],
        [7, 4],
      ],
    ],
    [
      "0,1\n0.5,2\n3,4\n5,6\n",
      2,
      "--no-header",
      { header: false },
      [
        [0, 1],
        [0.5, 2],
        [3, 4],
        [5, 6],
      ],
    ],
    [
      "0,1\n0.5,2\n3,4\n5,6\n",
      2,
      "--header",
      { header: true },
      [
        [0.5, 2],
        [3, 4],
        [5, 6],
      ],
    ],
    [
      "0,5,6\n10,7,8\n20,9,4\n",
      2,
      "with --columns, by position",
      { columns: "2-3" },
      [
        [5, 6],
        [7, 8],
        [9, 4],
      ],
    ],
    [
      "k,x\n1,5\n2,6\n3,7\n",
      2,
      "--columns 1-",
      { columns: "1-" },
      [
        [1, 5],
        [2, 6],
        [3, 7],
      ],
    ],
    ["0,5\n1,25\n", 1, "--decimal", { decimal: "," }, [[0.5], [1.25]]],
    ["0,5\n1,25\n", 1, "--delimiter", { delimiter: "," }, [[5], [25]]],
    ["0,5\n0,25\n0,1\n", 3, "--decimal", { decimal: "," }, [[0.5, 0.25, 0.1]]],
  ])("%j in dimension %i asks for %s", async (text, dimension, flag, flags, points) => {
    expect(await refusal(() => read(text, { dimension }))).toContain(flag);
    expect((await read(text, { dimension, ...flags })).points).toEqual(points);
  });

  it("is settled by a header that names the coordinates, or by objects", async () => {
    for (const text of ["x,y\n1,2\n3,4\n", '{"x":[1,2]}\n{"x":[3,4]}\n']) {
      expect((await read(text)).points).toEqual([
        [1, 2],
        [3, 4],
      ]);
    }
  });
});

describe("a bad file", () => {
  it.each<[string, string, Flags?]>([
    ["", "file: no rows of numbers"],
    ["x,y\n", 'file: no rows of numbers; line 1 is "x,y"'],
    [`${ROWS}5\n`, "file:4: expected 2 fields as in other rows, got 1"],
    [`${ROWS}5`, "is the file truncated?"],
    [`${ROWS}5,6,7\n`, "file:4: expected 2 fields as in other rows, got 3"],
    [`x,y\n${ROWS}5,NaN\n`, 'file:5: field 2 (y): expected a finite number, got "NaN"'],
    [`${ROWS}5,\n`, "file:4: field 2: the cell is empty"],
    ["x,y,z\n1.5,2,\n3,4,\n5,6,\n", "file:2: field 3 (z): the cell is empty", { dimension: 3 }],
    ["u,v,note\n1.5,2,fine\n", 'got "fine"; if only some fields are coordinates, pass --columns'],
    [`${ROWS}1e999,1\n`, '"1e999" is beyond the limit'],
    [`${ROWS}total,1\n`, 'file:4: field 1: expected a number, got "total"'],
    [`${ROWS}"5,6\n`, "file:4: field 1"],
    ["1.5;2\n1,234;5\n3;4\n", 'file:2: field 1: expected the decimal mark "."'],
    ["1.500e-01 2.500e-01\n1.500e-01 2.500e-01\n1.500e-01 2.500", "is it truncated?"],
    ["1.500e-10 2.500e-10\n1.500e-10 2.500e-10\n1.500e-10 2.500e-1", "is it truncated?"],
    [ROWS, "file:1: expected iterates of dimension 5, got 3 rows of 2 numbers", { dimension: 5 }],
    [ROWS, "pass --header if the first row", { layout: "columns" }],
    [ROWS + ROWS, "pass --layout rows", { layout: "columns" }],
    [`x,y\n${ROWS}`, 'file:1: field 1: expected a number, got "x"', { header: false }],
    [`x,yy\n${ROWS}`, 'unknown column "y"', { columns: "x,y" }],
    [`x,x\n${ROWS}`, "twice", { columns: "x" }],
    [`x1,x0\n${ROWS}`, 'file: the header has "x1" before "x0"; give the fields in the order'],
    [`# x[10] x[2]\n3 -2.5\n1.5 0.25\n0.75 4\n`, '"x[10]" before "x[2]"'],
    [ROWS, "no header", { columns: "x,y" }],
    [ROWS, "out of range", { columns: "0-1" }],
    [ROWS, "named twice", { columns: "1,1" }],
    [ROWS, "--delimiter must be", { delimiter: "." }],
    [ROWS, "--digits must be", { digits: 0 }],
    [ROWS, "--decimal must be", { decimal: ";" as "," }],
    [ROWS, 'did you mean "rows"?', { layout: "row" as "rows" }],
    ["[]", "expected numbers"],
    ['{"type":"done"}', "no iterates"],
    ["[1,2]\n[3,NaN]", 'file:2: field 2: expected a finite number, got "NaN"'],
    ['{"x":[1,2]}\n{\n"x":[NaN,2]}', 'file:2: field 1: expected a finite number, got "NaN"'],
    ['{"x":[1,2]}\n{\n"x":[.5,2]}', "file:3: x[0]: expected a number written as"],
    ['{"x":[1,2]}\n{"y":[1,2]}', 'file:2: expected an object with the iterate as "x"'],
    ['{"x":[1,2,3]}', "expected iterates of dimension 2"],
    ['{"x":[1,2]}\n{"x', "file:2: the file ends inside"],
    ['{"x":[1,2]}\n{"x\n', "file:2: a string is not closed"],
    ["[[1,2],\n[3,4],", "the file ends before the closing ]"],
    ["[1,2]\n[3,4}", "expected a closing ]"],
    ["[1,2]\n[3/4,1]", 'file:2: unexpected "/"'],
    ["[1,2]\nfinished\n", 'file:2: expected a JSON array or object, got "finished"'],
  ])("%j is refused", async (text, message, flags) => {
    expect(await refusal(() => read(text, flags))).toContain(message);
  });

  it.each([
    "NaN,NaN",
    "NA,NA",
    "-Inf,1",
    "abc,1.5",
    "1.5,abc",
    "1.5x,2.5x",
    "7",
    "7,",
    ",7",
    ",1",
    "#N/A,#N/A",
    "1;2",
    "1,2,3",
  ])("never has its first row %j skipped", async (row) => {
    expect(await refusal(() => read(`${row}\n${ROWS}`))).toMatch(/^file:1: /);
    expect(await refusal(() => read(`x,y\n${row}\n${ROWS}`))).toMatch(/^file:2: /);
  });

  it.each(["abc,def", "oops"])("never has %j skipped below the header", async (row) => {
    expect(await refusal(() => read(`x,y\n${row}\n${ROWS}`))).toMatch(/^file:2: /);
  });
});
