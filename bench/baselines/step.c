/*
 * The most-violated step in plain C. Usage: step DATA N STEPS. It takes STEPS steps from the start again and again, for
 * half a second and at least three times, and prints the least seconds a step and the norm of x.
 */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

static double now(void) {
  struct timespec time;
  clock_gettime(CLOCK_MONOTONIC, &time);
  return time.tv_sec + 1e-9 * time.tv_nsec;
}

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
  double *A = malloc(count * sizeof *A), *y = malloc(n * sizeof *y), *x = malloc(n * sizeof *x);
  FILE *file = fopen(argv[1], "rb");
  if (!A || !y || !x || !file || fread(A, sizeof *A, count, file) != count) return 2;
  double *F = A + n * n, *G = F + n * n, *b = G + n * n, *d = b + n, *start = d + n, stepsize = start[n];

  double least = INFINITY, end = now() + 0.5;
  for (int block = 0; block < 3 || now() < end; block++) {
    memcpy(x, start, n * sizeof *x);
    double began = now();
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
    least = fmin(least, (now() - began) / steps);
  }
  printf("%.9g %.17g\n", least, sqrt(dot(x, x, n)));
  return 0;
}
