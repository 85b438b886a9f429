/* Reference split of envelope.c: one loop for each phase. */
#include "../kernel.h"

enum { SAMPLES = 12000 };

volatile int samples = SAMPLES, attack_samples = 480, decay_samples = 2400, release_samples = 3600;

static float dry[SAMPLES], wet[SAMPLES];

NOINLINE void envelope(float *restrict out, const float *restrict in, int n, int attack, int decay,
                       int release, float sustain)
{
    float rise = 1.0f / attack, fall = (1.0f - sustain) / decay, fade = sustain / release;
    int peak = iclamp(attack, 0, n), held = iclamp(attack + decay, peak, n);
    int released = iclamp(n - release, held, n);
    for (int i = 0; i < peak; i++)
        out[i] = in[i] * (i * rise);
    for (int i = peak; i < held; i++)
        out[i] = in[i] * (1.0f - (i - attack) * fall);
    for (int i = held; i < released; i++)
        out[i] = in[i] * sustain;
    for (int i = released; i < n; i++)
        out[i] = in[i] * ((n - i) * fade);
}

void setup(void) { fill_f32(dry, sizeof dry); }

void run(void)
{
    envelope(wet, dry, samples, attack_samples, decay_samples, release_samples, 0.6f);
}

uint64_t checksum(void) { return hash32(0, wet, sizeof wet); }
