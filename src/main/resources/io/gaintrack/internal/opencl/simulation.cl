// Simulated data and its scores. Draw.java defines the normals, and RowSource.java the system.

// Filters cycle through the streams, of which there are `stream_items` columns.
#define STREAM_PARAMETERS __global const reals *rows, int stream_items
#define FETCH_ROW(step)                                                                     \
  __global const reals *row = &AT(COLUMN(rows, item % stream_items, steps * ROW), (step) * ROW); \
  const reals y = AT(row, N)
#define X(i) AT(row, i)

#define TO_REALS WIDEN(JOIN(convert_, REAL))

__constant uint LANE_INDEX[16] __attribute__((aligned(64))) =
    {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15};

// Fills the first `count` values of each step's row, which is `row_length` long, with normals.
// The work-items are streams x Philox blocks x steps.
__kernel void draw(__global reals *out, int count, int row_length, int set, ulong seed,
                   uint first_replication, ulong first_step) {
  const uint item = get_global_id(0);
  const uint block = get_global_id(1), blocks = get_global_size(1);
  const ulong step = first_step + get_global_id(2);

  // Philox4x32-10
  uints word[4];
  word[0] = block;
  word[1] = (uint)step;
  word[2] = first_replication + item * LANES + *(__constant uints *)LANE_INDEX;
  word[3] = (uint)(step >> 32) << 1 | set;
  uint key0 = (uint)seed, key1 = (uint)(seed >> 32);
  for (int round = 0; round < 10; round++, key0 += 0x9E3779B9u, key1 += 0xBB67AE85u) {
    const uints high0 = mul_hi(word[0], (uints)0xD2511F53u), low0 = word[0] * 0xD2511F53u;
    const uints high1 = mul_hi(word[2], (uints)0xCD9E8D57u), low1 = word[2] * 0xCD9E8D57u;
    word[0] = high1 ^ word[1] ^ key0;
    word[1] = low1;
    word[2] = high0 ^ word[3] ^ key1;
    word[3] = low0;
  }

  // Box-Muller
  __global reals *row =
      &AT(COLUMN(out, item, get_global_size(2) * row_length), get_global_id(2) * row_length);
#pragma unroll
  for (int pair = 0; pair < 2; pair++) {
    const reals u = (TO_REALS(word[pair]) + 0.5f) * 0x1p-32f;
    const reals half_turns = (TO_REALS(word[pair + 2]) + 0.5f) * 0x1p-31f - 0.5f;
    const reals radius = sqrt(-2 * log(u));
    const uint index = pair * blocks + block;
    if (index < count) AT(row, index) = radius * cospi(half_turns);
    if (index + 2 * blocks < count) AT(row, index + 2 * blocks) = radius * sinpi(half_turns);
  }
}

// Walks each stream's true weights through `steps` steps, and writes its targets.
__kernel void observe(__global reals *rows, __global const reals *disturbances,
                      __global reals *weights, int drifting, real drift_sd, real noise_sd,
                      int steps) {
  const uint item = get_global_id(0);
  __global reals *row = COLUMN(rows, item, steps * ROW);
  __global const reals *drawn = COLUMN(disturbances, item, steps * (drifting + 1));
  __global reals *theta = COLUMN(weights, item, drifting);
  for (int step = 0; step < steps; step++, row += ROW * ACROSS, drawn += (drifting + 1) * ACROSS) {
    reals y = noise_sd * AT(drawn, 0);
    for (int i = 0; i < drifting; i++) {
      y += AT(theta, i) * AT(row, i);
      AT(theta, i) += drift_sd * AT(drawn, i + 1);
    }
    AT(row, N) = y;
  }
}

// Adds the squared errors to each filter's sum. Kahan's correction, kept after all the sums, lets
// float32 take long runs.
__kernel void add_squares(__global const reals *errors, __global reals *sums, int steps) {
  const size_t item = get_global_id(0), items = get_global_size(0);
  reals sum = sums[item], lost = sums[items + item];
  for (int step = 0; step < steps; step++) {
    const reals error = errors[step * items + item];
    const reals term = fma(error, error, lost);
    const reals total = sum + term;
    lost = term - (total - sum);
    sum = total;
  }
  sums[item] = sum;
  sums[items + item] = lost;
}
