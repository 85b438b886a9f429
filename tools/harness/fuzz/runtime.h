/* What a generated function may use. With CHECKED, the macros reject what the sanitizer cannot
 * see: an access outside the arena, a broken `restrict` and a loop that does not end. */
#include <stdint.h>

double sqrt(double), fabs(double), floor(double), pow(double, double);
float sqrtf(float), fabsf(float), floorf(float);

/* Every buffer and struct lies in the arena, which has unmapped pages on both sides. It is at the
 * same address in every build, because a store may overwrite a part of a pointer. */
#define ARENA ((char *)0x20000000)
enum { ARENA_BYTES = 1 << 16 };

/* An argument is an integer, or the bits of a double. */
typedef uint64_t Thunk(const uint64_t *arguments);
extern Thunk *const thunks[];
extern const int is_checked;

extern int32_t global_size;
void observe(uint64_t value);
/* Now and then adds a little to, or takes a little from, `*size`. */
void meddle(int32_t *size);
/* Leaves the function, and runs its clean-ups as a throw does. */
_Noreturn void fail(uint64_t value);

static inline void clean_up(uint32_t *h) { observe(*h); }
static inline double real(uint64_t bits) { return (union { uint64_t b; double d; }){bits}.d; }

#define MIN(a, b) ((a) < (b) ? (a) : (b))
#define MAX(a, b) ((a) > (b) ? (a) : (b))
#define ABS(a) ((a) < 0 ? -(a) : (a))

#ifdef CHECKED
void spend_fuel(void), keep_apart(void), check_access(const void *, double, int size, int stores);
void probe_integer(int, int64_t), probe_float(int, float), probe_double(int, double);
_Noreturn void trap(void);
#define IS_CHECKED 1
#define TICK spend_fuel();
#define APART keep_apart();
#define IN(p, i) (p)[check_access(p, i, sizeof *(p), 0), i]
#define OUT(p, i) (p)[check_access(p, i, sizeof *(p), 1), i]
/* The value of `e`. It notes that this argument is interesting near that value. */
#define PROBE(argument, e) ({                                                               \
    __auto_type v = (e);                                                                    \
    _Generic(v, float: probe_float, double: probe_double, default: probe_integer)(argument, v); \
    v;                                                                                      \
})
#else
#define trap __builtin_trap
#define IS_CHECKED 0
#define TICK
#define APART
#define IN(p, i) (p)[i]
#define OUT(p, i) (p)[i]
#define PROBE(argument, e) (e)
#endif
