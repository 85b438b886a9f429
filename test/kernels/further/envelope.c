/* Shapes a synthesiser note with an attack, decay, sustain and release envelope. */
#include "../kernel.h"

enum { SAMPLES = 12000 };

volatile int samples = SAMPLES, attack_samples = 480, decay_samples = 2400, release_samples = 3600;

static float dry[SAMPLES], wet[SAMPLES];

NOINLINE void envelope(float *restrict out, const float *restrict in, int n, int attack, int decay,
                       int release, float sustain)
{
    float rise = 1.0f / attack, fall = (1.0f - sustain) / decay, fade = sustain / release;
    for (int i = 0; i < n; i++) {
        float gain;
        if (i < attack)
            gain = i * rise;
        else if (i < attack + decay)
            gain = 1.0f - (i - attack) * fall;
        else if (i < n - release)
            gain = sustain;
        else
            gain = (n - i) * fade;
        out[i] = in[i] * gain;
    }
}

void setup(void) { fill_f32(dry, sizeof dry); }

void run(void)
{
    envelope(wet, dry, samples, attack_samples, decay_samples, release_samples, 0.6f);
}

uint64_t checksum(void) { return hash32(0, wet, sizeof wet); }
