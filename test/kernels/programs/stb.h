/* What the kernels from stb share: a smooth picture with some noise, and a file in memory. */
#include "../kernel.h"

#include <string.h>

#define STB_IMAGE_WRITE_STATIC
#define STB_IMAGE_WRITE_IMPLEMENTATION
#include <stb/stb_image_write.h>

enum { WIDTH = 256, HEIGHT = 96, CHANNELS = 3 };

static volatile int width = WIDTH, height = HEIGHT, channels = CHANNELS;
static uint8_t picture[HEIGHT * WIDTH * CHANNELS], file[2 * sizeof picture];
static int file_size;

static void draw_picture(void)
{
    fill_u8(picture, sizeof picture);
    for (size_t at = 0; at < sizeof picture; at++)
        picture[at] = (uint8_t)(at / CHANNELS % WIDTH / 2 + at / CHANNELS / WIDTH + picture[at] / 64);
}

static void append(void *context, void *bytes, int size)
{
    (void)context;
    memcpy(file + file_size, bytes, size);
    file_size += size;
}
