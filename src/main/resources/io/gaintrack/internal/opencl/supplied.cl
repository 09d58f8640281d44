// A bank's streams, in the order in which the caller had them: the inputs by step and stream, then
// the targets; or, lane-major, each stream's rows. A shared stream is there once.

#define STREAM_PARAMETERS __global const real *rows, uint streams, int lane_major

// Where a filter's inputs and target for a step are. The filters that pad a block, and those that
// share a stream, take the last one.
#define STREAM(lane) min(item * LANES + (uint)(lane), streams - 1)
#define INPUTS(lane, step) \
  (rows + (lane_major ? (STREAM(lane) * steps + (step)) * ROW : ((step) * streams + STREAM(lane)) * N))
#define TARGET(lane, step) \
  (*(lane_major ? INPUTS(lane, step) + N : rows + (steps * N + (step)) * streams + STREAM(lane)))

#if LANES == 1

#define FETCH_ROW(step)                       \
  __global const real *row = INPUTS(0, step); \
  const real y = TARGET(0, step)
#define X(i) row[i]

#else

typedef union {
  reals all;
  real lane[LANES];
} cell;

#define FETCH_ROW(step)                                             \
  cell row[ROW];                                                    \
  if (streams == 1) {                                               \
    for (int i = 0; i < N; i++) row[i].all = INPUTS(0, step)[i];    \
    row[N].all = TARGET(0, step);                                   \
  } else {                                                          \
    for (uint lane = 0; lane < LANES; lane++) {                     \
      __global const real *inputs = INPUTS(lane, step);             \
      for (int i = 0; i < N; i++) row[i].lane[lane] = inputs[i];    \
      row[N].lane[lane] = TARGET(lane, step);                       \
    }                                                               \
  }                                                                 \
  const reals y = row[N].all
#define X(i) row[i].all

#endif
