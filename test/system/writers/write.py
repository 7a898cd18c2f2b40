"""Writes an instance, and Kaczmarz runs in the ways that people save them, into the current folder."""

import json

import numpy as np
import pandas as pd
import scipy.io

json.dump(
    {
        "A": np.array([[1, 2]]).tolist(),
        "X": {"kind": "box", "lower": [0, -np.inf], "upper": [np.inf, 4]},
        "f": [{"set": {"kind": "ball", "center": [0, 1], "radius": 2}, "profile": None}],
        "g": [{"set": {"kind": "halfspace", "normal": [1], "offset": 2}}],
        "start": np.array([[3], [3]]).tolist(),
        "solution": None,
    },
    open("instance-python.json", "w"),
)

# Twelve coordinates make printed lines wrap. One of them tends to 0, so that printers change to exponents on the way.
n = 12
random = np.random.default_rng(1)
normals = np.linalg.qr(random.normal(size=(n, n)))[0] + 0.03 * random.normal(size=(n, n))
solution = np.append(0, random.uniform(20, 90, n - 1))
offsets = normals @ solution
start = random.uniform(10, 120, n)
np.savez("lines.npz", normals=normals, start=start)
hyperplanes = [{"set": {"kind": "hyperplane", "normal": a.tolist(), "offset": b}} for a, b in zip(normals, offsets)]
references = {"A": {"file": "lines.npz", "name": "normals"}, "start": {"file": "lines.npz", "name": "start"}}
json.dump({**references, "f": hyperplanes}, open("lines.json", "w"))


def kaczmarz(dtype, relaxation=1, steps=150):
    x, points = start.astype(dtype), [start]
    for k in range(steps):
        a, b = normals[k % n].astype(dtype), dtype(offsets[k % n])
        x = x - dtype(relaxation) * (a @ x - b) / (a @ a) * a
        points.append(x)
    return points


def lines(name, texts):
    with open(name, "w") as file:
        print(*texts, sep="\n", file=file)


X = np.array(kaczmarz(np.float64))
names = [f"x{i + 1}" for i in range(n)]
residual = np.linalg.norm(X @ normals.T - offsets, axis=1)
table = pd.DataFrame(X, columns=names).assign(residual=residual)
table.insert(0, "k", 10 * table.index)
json.dump(X.tolist(), open("true-double.json", "w"))
np.savetxt("points.txt", X)

np.save("double-rows.npy", X)
np.save("double-columns.npy", X.T.copy())
np.save("double-fortran.npy", np.asfortranarray(X))
np.save("double-stacked.npy", X[:, :, None])
np.savez_compressed("double-archive.variable-X.npz", X=X, residual=residual)
scipy.io.savemat("double-scipy.mat", {"X": X})
scipy.io.mmwrite("double-market.mtx", X)
scipy.io.mmwrite("double-market-short.mtx", X, precision=4)
np.savetxt("double-named.txt", table.to_numpy(), header=" ".join(table.columns))
table.to_csv("double-table.csv")
table.assign(note='a "long",\nremark').rename(columns={"k": "step\nnumber"}).to_csv("double-notes.csv", index=False)
pd.DataFrame(X).assign(residual=residual).to_csv("double-numbered.csv")
pd.DataFrame({"k": table.k, "x": list(X), "residual": residual}).to_csv("double-cells.csv")
pd.DataFrame({"k": table.k, "x": list(X)}).to_json("double-lists.json", orient="records")
table.to_json("double-records.jsonl", orient="records", lines=True)
for orient in ["records", "columns", "table"]:
    table.to_json(f"double-{orient}.json", orient=orient)
for orient in ["split", "values", "index"]:
    pd.DataFrame(X).to_json(f"double-{orient}.json", orient=orient)
json.dump(table.to_dict("list"), open("double-dictionary.json", "w"))
json.dump({"note": "a ] b", "A": [[1]], "iterates": X.tolist(), "gap": np.inf}, open("double-document.json", "w"), indent=1)
lines("double-log.jsonl", [json.dumps({"gap": np.inf, "x": x[:, None].tolist()}) for x in X])
lines("double-print.txt", X)
lines("double-print-log.txt", ["Solving", *[f"iteration {k}: x = {x}" for k, x in enumerate(X)], "done in 0.5 s"])
lines("double-print-two.variable-x.txt", [f"x = {x}, g = {-x}" for x in X])
lines("double-repr.txt", map(repr, X))
lines("double-list-of-arrays.txt", [list(X)])
lines("double-tuples.txt", map(tuple, X))
lines("abridged.txt", [X])
with np.printoptions(threshold=X.size, precision=3, suppress=True):
    lines("double-print-matrix.txt", [X])
    lines("double-print-short.txt", X)

singles = kaczmarz(np.float32)
Y = np.array(singles)
json.dump(Y.tolist(), open("true-single.json", "w"))
np.save("single-as-double.npy", Y)
np.save("single-as-single.npy", Y.astype("f4"))
np.savetxt("single-savetxt.txt", Y)
np.savetxt("single-columns.txt", Y.T)
np.savetxt("single-ten-places.txt", Y, fmt="%.10f")
pd.DataFrame(Y.astype("f4"), columns=names).to_csv("single-shortest.csv", index=False)
json.dump({"iterates": Y.tolist()}, open("single-document.json", "w"))
scipy.io.mmwrite("single-market.mtx", Y.astype("f4"))
lines("single-repr.txt", map(repr, singles))

wrong = np.array(kaczmarz(np.float32, relaxation=2.05, steps=20))
np.save("wrong-single.npy", wrong.astype("f4"))
np.savetxt("wrong-single.txt", wrong)
lines("wrong-print.txt", wrong)
