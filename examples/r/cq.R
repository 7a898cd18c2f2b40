# Byrne's CQ method for x in C with Ax in Q. From the root of the package:
#
#   npx fejer check --solver-cmd "Rscript examples/r/cq.R"

# Rscript writes a space in this file's path as ~+~.
script <- gsub("~+~", " ", sub("^--file=", "", grep("^--file=", commandArgs(), value = TRUE)[1]), fixed = TRUE)
source(file.path(dirname(script), "..", "..", "clients", "fejer_client.R"))

solve_case <- function(task, harness) {
  problem <- harness$split()
  A <- problem$A
  # No step moves away from a solution as long as the relaxation is at most 2.
  step <- if (any(A != 0)) task$parameters$relaxation / norm(A, "2")^2 else 0
  beyond_Q <- function(y) y - problem$onto_Q(y)
  x <- task$start
  gap <- beyond_Q(A %*% x)
  for (k in seq_len(task$iterations)) {
    x <- problem$onto_C(x - step * crossprod(A, gap))
    gap <- beyond_Q(A %*% x)
    harness$iterate(x, extra = list(gap = gap))
    if (sqrt(sum(gap^2)) <= task$tolerance) return("feasible")
  }
  "budget"
}

fejer_serve(solve_case,
  name = "cq", promises = "fejer", accepts = "split", converges = TRUE,
  parameters = list(relaxation = c(0.5, 1.9))
)
