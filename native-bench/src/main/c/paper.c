/* Baseline (a): the O(n) algorithms as Sutton's paper writes them, with R = 1.
   gcc vectorises every loop, and exp through libmvec. */
#include "baselines.h"
#include <math.h>

static inline double dot(long n, const double *restrict a, const double *restrict b) {
  double sum = 0;
  for (long i = 0; i < n; i++) sum += a[i] * b[i];
  return sum;
}

BASELINE(paper_lms) {
  double *restrict theta = state;
  for (long t = 0; t < steps; t++) {
    const double *restrict x = rows + t * n;
    double delta = errors[t] = targets[t] - dot(n, theta, x);
    double step = parameter * delta / (1 + n);
    for (long i = 0; i < n; i++) theta[i] += step * x[i];
  }
}

BASELINE(paper_nlms) {
  double *restrict theta = state;
  for (long t = 0; t < steps; t++) {
    const double *restrict x = rows + t * n;
    double prediction = 0, power = 0;
    for (long i = 0; i < n; i++) {
      prediction += theta[i] * x[i];
      power += x[i] * x[i];
    }
    double delta = errors[t] = targets[t] - prediction;
    double step = parameter * delta / (1 + power);
    for (long i = 0; i < n; i++) theta[i] += step * x[i];
  }
}

BASELINE(paper_k1) {
  double *restrict theta = state, *restrict beta = state + n, *restrict h = state + 2 * n;
  double *restrict px = state + 3 * n;
  for (long t = 0; t < steps; t++) {
    const double *restrict x = rows + t * n;
    double delta = errors[t] = targets[t] - dot(n, theta, x);
    double d = 1;
    for (long i = 0; i < n; i++) {
      beta[i] += parameter * delta * x[i] * h[i];
      px[i] = exp(beta[i]) * x[i];
      d += px[i] * x[i];
    }
    for (long i = 0; i < n; i++) {
      double k = px[i] / d;
      theta[i] += k * delta;
      h[i] = (h[i] + k * delta) * fmax(0, 1 - k * x[i]);
    }
  }
}

/* p keeps e^beta from the last step, so that a step takes one exp for each weight, not two. */
BASELINE(paper_k2) {
  double *restrict theta = state, *restrict beta = state + n, *restrict p = state + 2 * n;
  if (p[0] == 0)
    for (long i = 0; i < n; i++) p[i] = 1;
  for (long t = 0; t < steps; t++) {
    const double *restrict x = rows + t * n;
    double prediction = 0, expected = 1, fourth = 1;
    for (long i = 0; i < n; i++) {
      double square = x[i] * x[i];
      prediction += theta[i] * x[i];
      expected += p[i] * square;
      fourth += square * square;
    }
    double delta = errors[t] = targets[t] - prediction;
    double rate = parameter * (delta * delta - expected) / fourth, d = 1;
    for (long i = 0; i < n; i++) {
      beta[i] += rate * x[i] * x[i];
      p[i] = exp(beta[i]);
      d += p[i] * x[i] * x[i];
    }
    double step = delta / d;
    for (long i = 0; i < n; i++) theta[i] += p[i] * x[i] * step;
  }
}

BASELINE(paper_idbd) {
  double *restrict theta = state, *restrict beta = state + n, *restrict h = state + 2 * n;
  if (beta[0] == 0)
    for (long i = 0; i < n; i++) beta[i] = log(1.0 / n);
  for (long t = 0; t < steps; t++) {
    const double *restrict x = rows + t * n;
    double delta = errors[t] = targets[t] - dot(n, theta, x);
    for (long i = 0; i < n; i++) {
      beta[i] += parameter * delta * x[i] * h[i];
      double k = exp(beta[i]) * x[i];
      theta[i] += k * delta;
      h[i] = h[i] * fmax(0, 1 - k * x[i]) + k * delta;
    }
  }
}
