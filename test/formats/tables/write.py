"""Writes the tables beside this one, into the current folder. The system tests write them afresh."""

import io

import pandas as pd

rows = [[1.5, -2.25], [3.0, 4.5], [5.25, 6.0]]
named = pd.DataFrame(rows, columns=["a", "b"])
numbered = pd.DataFrame(rows)
filtered = named.set_axis([10, 3, 7])


def put(name, text):
    with open(f"{name}.txt", "w") as file:
        file.write(text)


def reread(frame):
    return pd.read_csv(io.StringIO(frame.to_csv()))


put("matrix-pandas-spaces", named.to_csv(sep=" "))
put("matrix-pandas-spaces-numbered", numbered.to_csv(sep=" "))
put("matrix-pandas-spaces-filtered", filtered.to_csv(sep=" "))
put("matrix-pandas-string", filtered.to_string())
put("matrix-pandas-string-numbered", numbered.to_string())
put("matrix-pandas-string-words", named.set_axis(["my a", "my b"], axis=1).rename_axis("step").to_string())
put("matrix-pandas-string-unnamed", reread(named).to_string())
put("matrix-pandas-unnamed", reread(filtered).to_csv(index=False))
put("matrix-pandas-unnamed-twice", reread(reread(numbered)).to_csv())
put("matrix-pandas-reset", filtered.reset_index().to_csv(index=False))
put("matrix-pandas-two-levels", named.set_axis(pd.MultiIndex.from_arrays([[0, 0, 1], [0, 1, 0]])).to_csv())
put("matrix-pandas-tabs", named.set_axis(["row 1", "row 2", "row 3"]).to_csv(sep="\t"))
put("matrix-pandas-no-label", numbered.to_csv(index_label=False))
put("vector-pandas-spaces", filtered["a"].to_csv(sep=" "))
put("vector-pandas-string", numbered[[0]].to_string())
put("appended-pandas", 2 * numbered.to_csv())
put("appended-pandas-no-index", 2 * numbered.to_csv(index=False))
put("two-headers-pandas", named.set_axis(pd.MultiIndex.from_product([["x"], [0, 1]]), axis=1).to_csv())
