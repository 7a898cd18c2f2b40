# Algorithm 3.1, as a solver for fejer to check. Replace the body of solve_case with a call to your own.
# Indices start at 1.

# Rscript writes a space in this file's path as ~+~.
script <- gsub("~+~", " ", sub("^--file=", "", grep("^--file=", commandArgs(), value = TRUE)[1]), fixed = TRUE)
source(file.path(if (is.na(script)) "." else dirname(script), "fejer_client.R"))

# The indices of one side at step k.
choose_indices <- function(control, k, count) {
  if (control$kind == "parallel") seq_len(count) else (k - 1) %% count + 1
}

# The side's largest value, and the sum of weight * r * normal over the chosen constraints, with equal weights.
side_sum <- function(task, harness, side, at, k) {
  if (length(task[[side]]) == 0) return(list(largest = 0, total = numeric(length(at))))
  answer <- harness$evaluate(side, at)
  chosen <- choose_indices(task$control, k, length(answer$values))
  r <- (pmax(answer$values[chosen], 0) / task$L)^(1 / task$beta)
  list(largest = max(answer$values), total = drop(answer$normals[, chosen, drop = FALSE] %*% (r / length(r))))
}

solve_case <- function(task, harness) {
  A <- task$A
  x <- task$start
  for (k in seq_len(task$iterations)) {
    f <- side_sum(task, harness, "f", x, k)
    g <- side_sum(task, harness, "g", A %*% x, k)
    # "feasible" claims that the last iterate is in X too. Only a projected point is sure to be, and the start is not.
    if (k > 1 && max(f$largest, g$largest) <= task$tolerance) return("feasible")
    x <- x - task$stepsize * (f$total + drop(t(A) %*% g$total))
    if (task$X$kind != "space") x <- harness$project("X", x)
    harness$iterate(x)
  }
  # Every step was taken. "gave-up" would claim nothing.
  "budget"
}

fejer_serve(
  solve_case,
  name = "my-solver",
  # A method of another kind promises "fejer" or "feasible".
  promises = "algorithm-3.1",
  controls = c("cyclic", "parallel"),
  # It reaches any tolerance, given steps enough.
  converges = TRUE,
  # Or "sets", "split", "ranges", "linear", "inequalities", "bounded-equations" or "equations".
  accepts = "any",
  # Leave these out if your own code reads the sets, and does not know them.
  understands = c("l1-ball", "ellipsoid", "cone", "quadratic")
)
