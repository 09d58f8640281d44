/* Baseline (c): the LS step, which is the Kalman step with Q = lambda I, on OpenBLAS. */
#include "baselines.h"
#include <cblas.h>

void dpotrf_(const char *triangle, blasint *n, double *matrix, blasint *stride, blasint *failed);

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

/* The same step on a block of rows at a time, exactly. With X the rows as columns, row t sees P + t lambda I,
   so U = PX + lambda X diag(t); the lower triangle of X'U + I has the Cholesky factor L;
   the errors follow from L; and P -= GG' with G = UL^-T. */
enum { MOST_ROWS = 128 };

BASELINE(blas3_ls) {
  double *theta = state, *p = state + 2 * n, *u = p + n * n;
  double s[MOST_ROWS * MOST_ROWS], z[MOST_ROWS];
  /* The fastest of 16, 32, 64 and 128 at n = 256, 1,024 and 4,096. */
  long block = n < 512 ? 32 : n < 2048 ? 64 : MOST_ROWS;
  openblas_set_num_threads(1);
  for (long first = 0; first < steps; first += block) {
    blasint b = steps - first < block ? steps - first : block, failed;
    const double *x = rows + first * n;
    cblas_dsymm(CblasColMajor, CblasLeft, CblasLower, n, b, 1, p, n, x, n, 0, u, n);
    for (long t = 1; t < b; t++) cblas_daxpy(n, t * parameter, x + t * n, 1, u + t * n, 1);
    cblas_dgemm(CblasColMajor, CblasTrans, CblasNoTrans, b, b, n, 1, x, n, u, n, 0, s, b);
    for (long t = 0; t < b; t++) s[t * b + t] += 1;
    dpotrf_("L", &b, s, &b, &failed);
    cblas_dtrsm(CblasColMajor, CblasRight, CblasLower, CblasTrans, CblasNonUnit, n, b, 1, s, b, u, n);
    cblas_dcopy(b, targets + first, 1, z, 1);
    cblas_dgemv(CblasColMajor, CblasTrans, n, b, -1, x, n, theta, 1, 1, z, 1);
    cblas_dtrsv(CblasColMajor, CblasLower, CblasNoTrans, CblasNonUnit, b, s, b, z, 1);
    for (long t = 0; t < b; t++) errors[first + t] = z[t] * s[t * b + t];
    cblas_dgemv(CblasColMajor, CblasNoTrans, n, b, 1, u, n, z, 1, 1, theta, 1);
    cblas_dsyrk(CblasColMajor, CblasLower, CblasNoTrans, n, b, -1, u, n, 1, p, n);
    for (long i = 0; i < n; i++) p[i * n + i] += b * parameter;
  }
}

const char *blas_description(void) { return openblas_get_config(); }
