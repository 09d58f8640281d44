/* Baseline (c): the LS step, which is the Kalman step with Q = lambda I, on OpenBLAS. */
#include "baselines.h"
#include <cblas.h>

BASELINE(blas_ls) {
  double *theta = state, *px = state + n, *p = state + 2 * n;
  openblas_set_num_threads(1);
  for (long t = 0; t < steps; t++) {
    const double *x = rows + t * n;
    double delta = errors[t] = targets[t] - cblas_ddot(n, theta, 1, x, 1);
    cblas_dsymv(CblasColMajor, CblasLower, n, 1, p, n, x, 1, 0, px, 1);
    double d = 1 + cblas_ddot(n, px, 1, x, 1);
    cblas_daxpy(n, delta / d, px, 1, theta, 1);
    cblas_dsyr(CblasColMajor, CblasLower, n, -1 / d, px, 1, p, n);
    for (long i = 0; i < n; i++) p[i * n + i] += parameter;
  }
}

const char *blas_description(void) { return openblas_get_config(); }
