/** What the files hold that arrays/write.py and arrays/write.m write. */

import { join } from "node:path";
import { References } from "../../src/formats/arrays/references.js";

export const A = [
  [1, 0, -2],
  [0, 3, 4],
];
const MASK = A.map((row) => row.map((entry) => Number(entry !== 0)));
const SYMMETRIC = [
  [2, 1, 0],
  [1, 3, -1],
  [0, -1, 4],
];
const SKEW = [
  [0, 2, 0],
  [-2, 0, 1],
  [0, -1, 0],
];

const each = (expected, words) => words.split(" ").map((word) => [word, expected]);
const fromOctave = (file) => [
  ...each(A, ["A", "sparse_", "single_", "int8_", "run.inner.A"].map((name) => `${file}:${name}`).join(" ")),
  ...each(MASK, `${file}:mask ${file}:sparse_mask`),
];

/** Each is FILE or FILE:NAME. */
export const MATRICES = [
  ...each(A, "A.npy A-fortran-big-single.npy A-int64.npy A-big-int16.npy A-half.npy A-version-3.npy"),
  ...each(A, "stored.npz:A compressed.npz:A A-csr.npz A-csc.npz A-coo.npz A-dia.npz A-bsr.npz"),
  ...each(A, "scipy-4.mat:A scipy-4.mat:sparse scipy-5.mat:A scipy-5.mat:sparse scipy-5.mat:big scipy-5.mat:run.A"),
  ...each(A, "A-array.mtx A-coordinate.mtx octave-4.mat:A octave-4.mat:sparse_ octave-text.mat octave-text-two.mat:A"),
  ...each(MASK, "stored.npz:mask pattern.mtx octave-text-two.mat:mask"),
  ...each(MASK, "untidy-csr.npz untidy-coo.npz untidy.mat"),
  ...each(A, "appended-v4.mat appended-v6.mat appended-v7.mat appended-text.mat appended-struct.mat:run.inner.A"),
  ...each(SYMMETRIC, "symmetric-array.mtx symmetric-coordinate.mtx"),
  ...each(SKEW, "skew-array.mtx skew-coordinate.mtx"),
  ...fromOctave("octave-6.mat"),
  ...fromOctave("octave-7.mat"),
];

export const REFUSED = [
  ["complex.npy", "the array is complex; save its real part"],
  ["complex.mtx", "is complex"],
  ["scipy-4.mat:complex", "complex is complex"],
  ["octave-7.mat:complex_", "complex_ is complex"],
  ["objects.npy", "a pickle of Python objects, which is never read; save numpy.asarray"],
  ["compressed.npz:objects", "a pickle"],
  ["list.pkl", "a Python pickle, which is never read; save the numbers with numpy.save"],
  ["records.npy", "an array of records"],
  ["compressed.npz:cube", "cube is 2 × 2 × 2, but a matrix is expected"],
  ["stored.npz:label", "label is text"],
  ["stored.npz:nan", "nan has NaN as entry 2"],
  ["stored.npz:upper", "upper has Infinity as entry 1"],
  ["stored.npz:a", 'unknown array "a"; did you mean "A"?'],
  ["stored.npz", "several arrays: A (2 × 3), b (a vector of 2), radius (one number)"],
  ["A.npy:A", 'one array with no name, so leave out "name"'],
  ["octave-7.mat:cells", "a cell array; save a matrix, as from cell2mat"],
  ["octave-7.mat:run", "run.label, run.inner"],
  ["octave-binary.mat", "Octave's own binary format; save it again with save -v7"],
  ["octave-text-sparse.mat", "sparse_ is a sparse matrix, and Octave's text format is read for full matrices only"],
  ["octave-text-bare-sparse.mat", "sparse_ is a sparse matrix"],
  ["appended-struct.mat:run.gone", 'unknown array "run.gone"'],
  ["octave-text-two.mat", "mask follows A: choose a variable"],
  ["octave-text-two.mat:B", 'unknown variable "B"'],
];

export function readArray(folder, word, wanted = "matrix") {
  const [file, name] = word.split(":");
  return new References(join(folder, "instance.json")).read({ file, name }, wanted);
}
