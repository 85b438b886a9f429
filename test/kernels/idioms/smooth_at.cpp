/* Smooths a vector through at(), in a function with a clean-up; the range checks should go. */
#include "../kernel.h"

#include <algorithm>
#include <stdexcept>
#include <vector>

enum { LENGTH = 3000 };

volatile size_t length = LENGTH;

static std::vector<int> rough, smoothed;
static uint32_t calls;

struct Counted {
    ~Counted() { calls++; }
};

NOINLINE void smooth(std::vector<int> &out, const std::vector<int> &in, size_t from, size_t to)
{
    Counted counted;
    for (size_t i = from; i < to; ++i)
        out.at(i) = (in.at(i - 1) + 2 * in.at(i) + in.at(i + 1)) >> 2;
}

static std::vector<int> random_vector(size_t size)
{
    std::vector<int> v(size);
    fill_i32(v.data(), size * sizeof(int), -99999, 99999);
    return v;
}

static uint64_t hash(uint64_t h, const std::vector<int> &v)
{
    return hash32(h, v.data(), v.size() * sizeof(int));
}

void setup(void)
{
    rough = random_vector(LENGTH);
    smoothed.resize(LENGTH);
}

void run(void) { smooth(smoothed, rough, 1, length - 1); }

uint64_t checksum(void)
{
    /* Sizes of out and in, from, to: each check fails in turn, none does, and nothing runs. */
    static const volatile size_t cases[][4] = {
        {99, 99, 0, 90}, {99, 80, 1, 90},       {70, 99, 1, 90}, {99, 99, 1, 98}, {99, 99, 1, 99},
        {0, 0, 1, 2},    {99, 99, 5, SIZE_MAX}, {9, 9, 7, 3},    {9, 9, SIZE_MAX - 1, SIZE_MAX},
    };
    uint64_t h = hash(0, smoothed);
    for (const auto &k : cases) {
        std::vector<int> out = random_vector(k[0]);
        std::vector<int> in = random_vector(k[1]);
        for (auto *target : {&out, &in}) {
            try {
                smooth(*target, in, k[2], k[3]);
            } catch (const std::out_of_range &) {
                calls += 100;
            }
            h = hash(hash(hash32(h, &calls, sizeof calls), out), in);
        }
    }
    return h;
}
