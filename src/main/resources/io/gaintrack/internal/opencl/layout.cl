// Types and addressing, for the definitions that Shape.java passes.
//
// State and simulated data are rows of blocks of BLOCK filters or streams. Inside a block that index
// runs fastest, so neighbouring work-items touch neighbouring addresses. A work-item takes LANES.

#if FLOAT64
#pragma OPENCL EXTENSION cl_khr_fp64 : enable
#define REAL double
#define MIN_GAIN 1e-260
#define MIN_NORMAL DBL_MIN
#else
#define REAL float
#define MIN_GAIN 1e-26f
#define MIN_NORMAL FLT_MIN
#endif

#define JOIN_TOKENS(a, b) a##b
#define JOIN(a, b) JOIN_TOKENS(a, b)
#if LANES == 1
#define WIDEN(name) name
#else
#define WIDEN(name) JOIN(name, LANES)
#endif

typedef REAL real;
typedef WIDEN(REAL) reals;
typedef WIDEN(uint) uints;

// The work-items across a block, and so the distance between two values of one filter.
#define ACROSS (BLOCK / LANES)

// The first of the `count` values that belong to a work-item's filters or streams.
#define COLUMN(array, item, count) \
  ((array) + (size_t)((item) / ACROSS) * (count) * ACROSS + (item) % ACROSS)
#define AT(column, index) (column)[(size_t)(index) * ACROSS]

// A step of a stream: N inputs, then the target.
#define ROW (N + 1)
