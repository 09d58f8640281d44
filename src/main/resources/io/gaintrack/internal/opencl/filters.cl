// The O(n) algorithms. Equation numbers are those of Sutton (1992).
//
// A filter's values are mu, R, then the planes theta, p and h, as far as its algorithm has them.
// supplied.cl or simulation.cl says where the streams are: FETCH_ROW declares y, and readies X(i).

#define HAS_GAINS (K1 || K2 || IDBD)
#define HAS_TRACES (K1 || IDBD)
#define VALUES (2 + (1 + HAS_GAINS + HAS_TRACES) * N)
#define STORED(plane, i) AT(own, 2 + (plane) * N + (i))

#if HELD

// A work-item for each filter. The state stays in private memory for the whole launch.
#if LANES == 1 || N <= 32
// An array that a loop indexes cannot be in registers.
#define EACH(i) _Pragma("unroll") for (int i = 0; i < N; i++)
#else
#define EACH(i) for (int i = 0; i < N; i++)
#endif
#define SUM(part) (part)
#define THETA(i) theta[i]
#define P(i) p[i]
#define H(i) h[i]
#define GROUP_SIZE ACROSS

#else

// A work-group for each filter, whose members share out the weights.
#define EACH(i) for (int i = get_local_id(0); i < N; i += TEAM)
#define SUM(part) team_sum(part, parts)
#define THETA(i) STORED(0, i)
#define P(i) STORED(1, i)
#define H(i) STORED(2, i)
#define GROUP_SIZE TEAM

static real team_sum(real part, __local real *parts) {
  int member = get_local_id(0);
  parts[member] = part;
  for (int reach = TEAM / 2; reach > 0; reach /= 2) {
    barrier(CLK_LOCAL_MEM_FENCE);
    if (member < reach) parts[member] += parts[member + reach];
  }
  barrier(CLK_LOCAL_MEM_FENCE);
  real sum = parts[0];
  barrier(CLK_LOCAL_MEM_FENCE);
  return sum;
}

#endif

// Keeps a NaN, where fmax would return the bound and hide that the filter has diverged.
static reals at_least(reals value, real bound) {
  return value < bound ? (reals)bound : value;
}

#if HAS_GAINS
// (11) The state holds p = exp(beta), so adding u to beta multiplies it.
static reals step_gain(reals p, reals u) {
#if FLOAT64
  return at_least(p * exp(u), MIN_GAIN);
#else
  // Past 87, exp(u) overflows or is flushed although the product may not be: take it in halves.
  const reals factor = exp(fabs(u) > 87 ? u / 2 : u);
  p *= factor;
  return at_least(fabs(u) > 87 ? p * factor : p, MIN_GAIN);
#endif
}
#endif

// Takes `steps` steps.
__kernel __attribute__((reqd_work_group_size(GROUP_SIZE, 1, 1)))
void learn(__global reals *state, __global reals *errors, int steps, STREAM_PARAMETERS) {
  const uint item = get_global_id(0) / TEAM;
  const size_t items = get_global_size(0) / TEAM;
  __global reals *own = COLUMN(state, item, VALUES);
  const reals mu = AT(own, 0);
  const reals noise = AT(own, 1);
#if HELD
  reals theta[N], p[N], h[N];
  EACH(i) {
    theta[i] = STORED(0, i);
    if (HAS_GAINS) p[i] = STORED(1, i);
    if (HAS_TRACES) h[i] = STORED(2, i);
  }
#else
  __local real parts[TEAM];
#endif

  for (int step = 0; step < steps; step++) {
    FETCH_ROW(step);
    reals prediction = 0;
    EACH(i) prediction += THETA(i) * X(i);
    const reals delta = y - SUM(prediction);

    // Zero, or NaN once something has overflowed. It then stays in the weights for good.
    reals poison = delta - delta;

#if K2
    // (16), with p from before this update
    reals expected = 0, fourth_powers = 0;
    EACH(i) {
      reals square = X(i) * X(i);
      expected += P(i) * square;
      fourth_powers += square * square;
    }
    expected = noise + SUM(expected);
    fourth_powers = SUM(fourth_powers);
    const reals rate = mu * (delta * delta - expected) / (1 + fourth_powers);
    poison += (rate - rate) + (fourth_powers - fourth_powers);
#define META_STEP(i) (rate * X(i) * X(i))
#elif FLOAT64
    // (13), in the scalar engine's order, so that both overflow alike
#define META_STEP(i) (mu * delta * X(i) * H(i))
#else
    // (13) The scalar engine forms this in float64. In this order a zero trace still gives zero.
#define META_STEP(i) (mu * delta * (X(i) * H(i)))
#endif

#if LMS
    const reals d = noise + N;
#else
    reals quadratic = 0;
    EACH(i) {
#if HAS_GAINS
      P(i) = step_gain(P(i), META_STEP(i));
      quadratic += P(i) * X(i) * X(i);
#else
      quadratic += X(i) * X(i);
#endif
    }
    const reals d = noise + SUM(quadratic);
#endif
    // In float32, a d whose reciprocal would be flushed to zero counts as an overflow.
    poison += FLOAT64 || IDBD ? d - d : 4 * d * 0;

    // (17) has no denominator; (10); (4) and (5). The reciprocal may be barely normal, so it meets
    // the input before any small factor.
    const reals scale = poison + (IDBD ? (reals)1 : 1 / at_least(d, MIN_NORMAL));
    EACH(i) {
#if HAS_GAINS
      const reals k = P(i) * X(i) * scale;
      THETA(i) += k * delta;
#else
      THETA(i) += X(i) * scale * (mu * delta);
#endif
#if K1
      // (15)
      H(i) = (H(i) + k * delta) * at_least(1 - k * X(i), 0);
#elif IDBD
      // (20)
      H(i) = H(i) * at_least(1 - k * X(i), 0) + k * delta;
#endif
    }
    if (get_local_id(0) % TEAM == 0) errors[step * items + item] = delta + poison;
  }

#if HELD
  EACH(i) {
    STORED(0, i) = theta[i];
    if (HAS_GAINS) STORED(1, i) = p[i];
    if (HAS_TRACES) STORED(2, i) = h[i];
  }
#endif
}

// The errors of one step, without learning.
__kernel __attribute__((reqd_work_group_size(GROUP_SIZE, 1, 1)))
void measure(__global const reals *state, __global reals *errors, int steps, STREAM_PARAMETERS) {
  const uint item = get_global_id(0) / TEAM;
  __global const reals *own = COLUMN(state, item, VALUES);
  FETCH_ROW(0);
#if !HELD
  __local real parts[TEAM];
#endif
  reals prediction = 0;
  EACH(i) prediction += STORED(0, i) * X(i);
  const reals delta = y - SUM(prediction);
  if (get_local_id(0) % TEAM == 0) errors[item] = delta;
}
