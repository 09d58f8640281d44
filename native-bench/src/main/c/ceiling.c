/* The limits: (b) K1 with gaintrack's own tricks and none of its checks, and (e) its bare traffic. */
#include "baselines.h"
#include <math.h>

enum { CHUNK = 512 };
static const double SMALL = 0x1p-5;

/* p *= exp(c x h); returns the sum of p x^2. Large arguments are left to a second, rare loop. */
static inline double grow(long n, double *restrict p, const double *restrict x,
                          const double *restrict h, double c) {
  double sum = 0;
  long large = 0;
  for (long i = 0; i < n; i++) {
    double u = c * x[i] * h[i];
    large |= fabs(u) > SMALL;
    u = fabs(u) > SMALL ? 0 : u;
    double w = u * u;
    double series = (1. / 2 + u * (1. / 6)) + w * ((1. / 24 + u * (1. / 120)) + w * (1. / 720 + u * (1. / 5040)));
    p[i] += p[i] * (u + w * series);
    sum += p[i] * x[i] * x[i];
  }
  if (!large) return sum;
  sum = 0;
  for (long i = 0; i < n; i++) {
    double u = c * x[i] * h[i];
    p[i] *= exp(fabs(u) > SMALL ? u : 0);
    sum += p[i] * x[i] * x[i];
  }
  return sum;
}

BASELINE(ceiling_k1) {
  double *restrict theta = state, *restrict p = state + n, *restrict h = state + 2 * n;
  if (p[0] == 0)
    for (long i = 0; i < n; i++) p[i] = 1;
  double prediction = 0;
  for (long i = 0; i < n; i++) prediction += theta[i] * rows[i];
  for (long t = 0; t < steps; t++) {
    const double *x = rows + t * n, *next = t + 1 < steps ? x + n : x;
    double delta = errors[t] = targets[t] - prediction, d = 1;
    /* Backwards, so that each pass starts on what the last one left in the cache. */
    for (long i = (n - 1) / CHUNK * CHUNK; i >= 0; i -= CHUNK)
      d += grow(n - i < CHUNK ? n - i : CHUNK, p + i, x + i, h + i, parameter * delta);
    double scale = 1 / d;
    prediction = 0;
    for (long i = 0; i < n; i++) {
      double k = p[i] * scale * x[i];
      theta[i] += k * delta;
      h[i] = (h[i] + k * delta) * (1 - k * x[i]);
      prediction += theta[i] * next[i];
    }
  }
}

/* Reads and writes what ceiling_k1 does, with next to no arithmetic. It estimates nothing. */
BASELINE(traffic_k1) {
  double *restrict theta = state, *restrict p = state + n, *restrict h = state + 2 * n;
  for (long t = 0; t < steps; t++) {
    const double *x = rows + t * n, *next = t + 1 < steps ? x + n : x;
    for (long from = (n - 1) / CHUNK * CHUNK; from >= 0; from -= CHUNK) {
      long end = from + CHUNK < n ? from + CHUNK : n;
      for (long i = from; i < end; i++) p[i] += x[i] - h[i];
    }
    for (long i = 0; i < n; i++) {
      theta[i] += p[i] + next[i];
      h[i] += x[i];
    }
    errors[t] = targets[t] - parameter * theta[0];
  }
}
