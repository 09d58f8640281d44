/* Every baseline learns from a block of rows. Its state starts as zeros, with the weights first,
   and has room for 4n numbers, or n * n + 130n for the O(n^2) step. */
#define BASELINE(name)                                                                          \
  void name(long n, long steps, const double *restrict rows, const double *restrict targets,    \
            double *restrict errors, double *state, double parameter)
