"""Writes the array files beside this one, into the current folder. The system tests write them afresh."""

import pickle

import numpy as np
import scipy.io
import scipy.sparse as sp

A = np.array([[1, 0, -2], [0, 3, 4]], dtype=float)
b = np.array([0.1, -2.5])
S = np.array([[2, 1, 0], [1, 3, -1], [0, -1, 4]], dtype=float)
K = np.array([[0, 2, 0], [-2, 0, 1], [0, -1, 0]], dtype=float)

np.save("A.npy", A)
np.save("A-fortran-big-single.npy", np.asfortranarray(A.astype(">f4")))
np.save("A-int64.npy", A.astype("<i8"))
np.save("A-big-int16.npy", A.astype(">i2"))
np.save("A-half.npy", A.astype("f2"))
with open("A-version-3.npy", "wb") as file:
    np.lib.format.write_array(file, A, version=(3, 0))
np.savez("stored.npz", A=A, b=b, radius=2.5, mask=A != 0, label="run 1", upper=[np.inf, 1, 2], nan=[1, np.nan, 2])
np.savez_compressed("compressed.npz", A=A, b=b, objects=np.array([None]), cube=np.ones((2, 2, 2)))
for form in ["csr", "csc", "coo", "dia"]:
    sp.save_npz(f"A-{form}.npz", sp.coo_matrix(A).asformat(form), compressed=form != "csc")
sp.save_npz("A-bsr.npz", sp.bsr_matrix(A, blocksize=(2, 1)))

variables = {"A": A, "b": b, "sparse": sp.csc_matrix(A), "complex": A * 1j, "label": "run 1"}
scipy.io.savemat("scipy-4.mat", variables, format="4")
scipy.io.savemat("scipy-5.mat", {**variables, "big": A.astype("i8"), "run": {"label": "a", "A": A}})

# The true entries of A != 0, with the first stored twice, and a stored False.
stored = ([True, True, True, False, True, True], [0, 0, 2, 0, 1, 2], [0, 3, 6])
untidy = sp.csr_matrix(stored, shape=A.shape)
sp.save_npz("untidy-csr.npz", untidy)
sp.save_npz("untidy-coo.npz", untidy.tocoo())
scipy.io.savemat("untidy.mat", {"mask": untidy})

scipy.io.mmwrite("A-array.mtx", A, comment="a remark")
scipy.io.mmwrite("A-coordinate.mtx", sp.coo_matrix(A.astype(int)))
scipy.io.mmwrite("pattern.mtx", sp.coo_matrix(A), field="pattern")
for name, matrix in [("symmetric", S), ("skew", K)]:
    scipy.io.mmwrite(f"{name}-array.mtx", matrix)
    scipy.io.mmwrite(f"{name}-coordinate.mtx", sp.coo_matrix(matrix))

np.save("complex.npy", A * 1j)
np.save("objects.npy", sp.csr_matrix(A))
np.save("records.npy", np.zeros(2, dtype=[("x", "f8"), ("k", "i4")]))
scipy.io.mmwrite("complex.mtx", A * 1j)
with open("list.pkl", "wb") as file:
    pickle.dump(A.tolist(), file)
