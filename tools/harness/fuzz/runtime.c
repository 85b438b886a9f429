/* Makes the calls on standard input, one to a line: a function's number, then its arguments.
 * It prints each call, an equals sign, and how the call ended, with a hash of all that it did.
 * With the argument `tune`, it first moves most thresholds next to a value that they meet. */
#define CHECKED
#include "runtime.h"

#include <errno.h>
#include <inttypes.h>
#include <math.h>
#include <setjmp.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/time.h>
#include <unwind.h>

enum { MAX_ARGUMENTS = 256, FUEL = 12000, GUARD_BYTES = 1 << 24 };
enum Ending { RETURNED, FAILED, TRAPPED, CRASHED, STUCK };
static const char *const ENDINGS[] = {"returned", "failed", "trapped", "crashed", "stuck"};

int32_t global_size;
static jmp_buf caller;
static uint64_t observed, noise, tuned[MAX_ARGUMENTS];
static unsigned fuel, probes[MAX_ARGUMENTS];
static int apart;
static volatile unsigned calls;
static char pristine[ARENA_BYTES];

static uint64_t mix(uint64_t h, uint64_t value)
{
    h = (h + value + 1) * UINT64_C(0x9e3779b97f4a7c15);
    return h ^ h >> 32;
}

static unsigned draw(unsigned limit) { return (noise = mix(noise, 1)) % limit; }

void observe(uint64_t value) { observed = mix(observed, value); }

void meddle(int32_t *size)
{
    observe(1);
    if (observed % 16 == 0)
        *size = (int32_t)((uint32_t)*size + (observed >> 8) % 9 - 5);
}

#ifdef __x86_64__
static _Unwind_Reason_Code stop_at_end(int version, _Unwind_Action actions, uint64_t class,
                                       struct _Unwind_Exception *exception,
                                       struct _Unwind_Context *context, void *unused)
{
    if (actions & _UA_END_OF_STACK)
        longjmp(caller, FAILED);
    return _URC_NO_REASON;
}
#endif

void fail(uint64_t value)
{
    observe(value);
#ifdef __x86_64__
    static struct _Unwind_Exception exception;
    _Unwind_ForcedUnwind(&exception, stop_at_end, NULL);
#endif
    longjmp(caller, FAILED);
}

void trap(void) { longjmp(caller, TRAPPED); }

void spend_fuel(void)
{
    if (fuel-- == 0)
        longjmp(caller, STUCK);
}

void keep_apart(void) { apart = 1; }

/* Under `restrict`, the output has the arena's first half and all else the second. */
void check_access(const void *base, double index, int size, int is_output)
{
    double start = (double)(uintptr_t)base - (double)(uintptr_t)ARENA, at = start + index * size;
    double first = apart && !is_output ? ARENA_BYTES / 2 : 0;
    double end = apart && is_output ? ARENA_BYTES / 2 : ARENA_BYTES;
    if (start < first || start > end || at < first || at + size > end)
        longjmp(caller, CRASHED);
}

/* Keeps one of the values, each with the same chance. */
static void sample(int argument, uint64_t value)
{
    if (draw(++probes[argument]) == 0)
        tuned[argument] = value;
}

static void sample_real(int argument, double value)
{
    sample(argument, (union { double d; uint64_t b; }){value}.b);
}

static int nudge(void) { return (int[]){-1, 0, 0, 1}[draw(4)]; }

void probe_integer(int argument, int64_t value) { sample(argument, (uint64_t)value + nudge()); }

void probe_float(int argument, float value)
{
    int way = nudge();
    sample_real(argument, way ? nextafterf(value, way * INFINITY) : value);
}

void probe_double(int argument, double value)
{
    int way = nudge();
    sample_real(argument, way ? nextafter(value, way * INFINITY) : value);
}

/* In the checked build only the sanitizer raises these two, and `trap` does not. */
static void on_signal(int signal)
{
    longjmp(caller, (signal == SIGILL || signal == SIGTRAP) && !is_checked ? TRAPPED : CRASHED);
}

static void on_timer(int signal)
{
    static unsigned last;
    if (last == calls && calls % 2)
        longjmp(caller, STUCK);
    last = calls;
}

static void handle(int signal, void (*handler)(int))
{
    struct sigaction action = {.sa_handler = handler, .sa_flags = SA_NODEFER | SA_RESTART};
    sigaction(signal, &action, NULL);
}

static enum Ending call(Thunk *thunk, const uint64_t *arguments)
{
    memcpy(ARENA, pristine, ARENA_BYTES);
    memset(probes, 0, sizeof probes);
    observed = global_size = apart = errno = 0;
    fuel = FUEL;
    calls++;
    int ending = setjmp(caller);
    if (ending == RETURNED)
        observe(thunk(arguments));
    calls++;
    return ending;
}

/* A compiler may drop the stores before a trap, but not the calls. */
static uint64_t effects(enum Ending ending)
{
    if (ending > FAILED)
        return ending == TRAPPED ? observed : 0;
    uint64_t h = mix(mix(observed, global_size), errno), word;
    for (int at = 0; at < ARENA_BYTES; at += sizeof word)
        if (memcmp(ARENA + at, pristine + at, sizeof word)) {
            memcpy(&word, ARENA + at, sizeof word);
            h = mix(mix(h, at), word);
        }
    return h;
}

static void prepare(void)
{
    char *first = ARENA - GUARD_BYTES;
    if (mmap(first, ARENA_BYTES + 2 * GUARD_BYTES, PROT_NONE, MAP_PRIVATE | MAP_ANON, -1, 0) != first
        || mprotect(ARENA, ARENA_BYTES, PROT_READ | PROT_WRITE)) {
        perror("cannot map the arena");
        exit(1);
    }
    /* With bytes below 64, every float is finite and below one. */
    for (int at = 0; at < ARENA_BYTES; at++)
        pristine[at] = draw(64);
    for (const int *signal = (int[]){SIGILL, SIGTRAP, SIGSEGV, SIGBUS, SIGFPE, 0}; *signal;)
        handle(*signal++, on_signal);
    handle(SIGVTALRM, on_timer);
    setitimer(ITIMER_VIRTUAL, &(struct itimerval){{0, 300000}, {0, 300000}}, NULL);
}

int main(int argc, char **argv)
{
    int tunes = argc > 1 && strcmp(argv[1], "tune") == 0;
    static char line[MAX_ARGUMENTS * 20];
    prepare();
    while (fgets(line, sizeof line, stdin)) {
        uint64_t arguments[MAX_ARGUMENTS];
        char *rest;
        int number = strtol(line, &rest, 10), count = 0;
        for (noise = 0; *rest == ' '; count++)
            noise = mix(noise, arguments[count] = strtoull(rest, &rest, 16));
        if (tunes)
            call(thunks[number], arguments);
        printf("%d", number);
        for (int at = 0; at < count; at++) {
            if (tunes && probes[at] && draw(6))
                arguments[at] = tuned[at];
            printf(" %" PRIx64, arguments[at]);
        }
        enum Ending ending = call(thunks[number], arguments);
        printf("=%s %" PRIx64 "\n", ENDINGS[ending], effects(ending));
    }
}
