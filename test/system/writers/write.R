# Writes an instance, and the run in points.txt in the ways that people save one, into the current folder.
library(jsonlite)

write_json(list(
  A = matrix(c(1, 2), 1),
  X = list(kind = "box", lower = c(0, -Inf), upper = c(Inf, 4)),
  f = list(list(set = list(kind = "ball", center = c(0, 1), radius = 2))),
  g = list(set = list(kind = "halfspace", normal = 1, offset = 2)),
  start = matrix(c(3, 3)),
  solution = NULL
), "instance-r.json")
write_json(list(A = diag(2), X = list(kind = "box", lower = 0, upper = list(NULL, 4))), "instance-r-bounds.json")

X <- unname(as.matrix(read.table("points.txt")))
rows <- seq_len(nrow(X))
table <- data.frame(k = rows, X, residual = 1 / rows, note = "two\nlines")
write.csv(table, "double-r.csv")
write.csv2(table, "double-r-semicolons.csv", row.names = FALSE)
write.table(X, "double-r-table.txt")
write_json(list(status = "done", iterates = X), "double-r.json")
write_json(table, "double-r-records.json", digits = NA)
capture.output(for (k in rows) print(X[k, ]), file = "double-r-print.txt")
capture.output(for (k in rows) print(matrix(X[k, ])), file = "double-r-print-columns.txt")
capture.output(for (k in rows) cat(X[k, ], "\n"), file = "double-r-cat.txt")
capture.output(print(X), file = "r-split.txt")
options(width = 1000)
capture.output(print(X), file = "double-r-print-matrix.txt")
