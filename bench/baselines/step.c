/* The most-violated step in plain C. Usage: step DATA N STEPS. Prints seconds a step, and the norm of x. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

static double dot(const double *a, const double *b, int n) {
  double sum = 0;
  for (int i = 0; i < n; i++) sum += a[i] * b[i];
  return sum;
}

/* The largest positive value of rows * y - offsets, with its row in *worst. */
static double most_violated(const double *rows, const double *offsets, const double *y, int n, int *worst) {
  double largest = 0;
  *worst = 0;
  for (int i = 0; i < n; i++) {
    double value = dot(rows + i * n, y, n) - offsets[i];
    if (value > largest) largest = value, *worst = i;
  }
  return largest;
}

int main(int argc, char **argv) {
  if (argc != 4) return 2;
  int n = atoi(argv[2]), steps = atoi(argv[3]);
  size_t count = 3 * (size_t)n * n + 3 * n + 1;
  double *A = malloc(count * sizeof *A), *y = malloc(n * sizeof *y);
  FILE *file = fopen(argv[1], "rb");
  if (!A || !y || !file || fread(A, sizeof *A, count, file) != count) return 2;
  double *F = A + n * n, *G = F + n * n, *b = G + n * n, *d = b + n, *x = d + n, stepsize = x[n];

  struct timespec began, ended;
  clock_gettime(CLOCK_MONOTONIC, &began);
  for (int k = 0; k < steps; k++) {
    int i, j;
    for (int row = 0; row < n; row++) y[row] = dot(A + row * n, x, n);
    double r = stepsize * most_violated(F, b, x, n, &i), s = stepsize * most_violated(G, d, y, n, &j);
    if (r > 0)
      for (int column = 0; column < n; column++) x[column] -= r * F[i * n + column];
    if (s > 0)
      for (int row = 0; row < n; row++) {
        double weight = s * G[j * n + row];
        for (int column = 0; column < n; column++) x[column] -= weight * A[row * n + column];
      }
  }
  clock_gettime(CLOCK_MONOTONIC, &ended);
  double seconds = (ended.tv_sec - began.tv_sec) + 1e-9 * (ended.tv_nsec - began.tv_nsec);
  printf("%.9g %.17g\n", seconds / steps, sqrt(dot(x, x, n)));
  return 0;
}
