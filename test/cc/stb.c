// Writes, decodes and resizes images and draws glyphs with the stb libraries, which stb.py
// compiles apart. Every byte that they make goes to standard output.

#include <stb/stb_dxt.h>
#include <stb/stb_image.h>
#include <stb/stb_image_resize.h>
#include <stb/stb_image_write.h>
#include <stb/stb_truetype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static unsigned char file[1 << 22];
static int file_size;

static void put(const void *bytes, size_t size) {
  if (!bytes)
    exit(1);
  fwrite(bytes, 1, size, stdout);
}

static void append(void *context, void *bytes, int size) {
  memcpy(file + file_size, bytes, size);
  file_size += size;
}

static void decode_file(void) {
  put(file, file_size);
  for (int wanted = 1; wanted <= 4; wanted++) {
    int w, h, n;
    stbi_set_flip_vertically_on_load(wanted == 2);
    void *bytes = stbi_load_from_memory(file, file_size, &w, &h, &n, wanted);
    put(bytes, (size_t)w * h * wanted);
    void *words = stbi_load_16_from_memory(file, file_size, &w, &h, &n, wanted);
    put(words, (size_t)w * h * wanted * 2);
    void *floats = stbi_loadf_from_memory(file, file_size, &w, &h, &n, wanted);
    put(floats, (size_t)w * h * wanted * 4);
    free(bytes), free(words), free(floats);
  }
  file_size = 0;
}

static void resize(const unsigned char *pixels, int w, int h, int n) {
  static unsigned char out[4 * 300 * 200];
  for (int filter = STBIR_FILTER_BOX; filter <= STBIR_FILTER_MITCHELL; filter++)
    for (int edge = STBIR_EDGE_CLAMP; edge <= STBIR_EDGE_ZERO; edge++) {
      int out_w = filter % 2 ? 2 * w + 1 : w / 2 + 1, out_h = edge % 2 ? h / 3 + 1 : h + 7;
      if (!stbir_resize_uint8_generic(pixels, w, h, 0, out, out_w, out_h, 0, n, n == 4 ? 3 : -1, 0,
                                      edge, filter, edge / 3, NULL))
        exit(1);
      put(out, out_w * out_h * n);
    }
}

static void images(int w, int h, int n) {
  unsigned char *pixels = calloc(w * h * n + 64, 1);
  float *light = malloc(sizeof(float) * w * h * n);
  for (unsigned at = 0, noise = 1; at < w * h * n; at++) {
    noise = noise * 1664525 + 1013904223;
    pixels[at] = at / n % w < w / 3 ? 40 : at / n / w * 3 + at % 7 * 9 + (noise >> 29);
    light[at] = pixels[at] / 97.0f;
  }
  for (int filter = -1; filter < 5; filter++) {
    stbi_write_force_png_filter = filter;
    stbi_write_png_to_func(append, NULL, w, h, n, pixels, 0), decode_file();
  }
  stbi_write_bmp_to_func(append, NULL, w, h, n, pixels), decode_file();
  stbi_write_tga_to_func(append, NULL, w, h, n, pixels), decode_file();
  stbi_write_jpg_to_func(append, NULL, w, h, n, pixels, 60), decode_file();
  stbi_write_jpg_to_func(append, NULL, w, h, n, pixels, 95), decode_file();
  stbi_write_hdr_to_func(append, NULL, w, h, n, light), decode_file();
  resize(pixels, w, h, n);
  for (int at = 0; at < w * h * n; at += 64) {
    unsigned char block[16];
    stb_compress_dxt_block(block, pixels + at, 1, STB_DXT_HIGHQUAL);
    put(block, sizeof block);
  }
  free(pixels), free(light);
}

static void glyphs(const char *path) {
  FILE *source = fopen(path, "rb");
  stbtt_fontinfo font;
  if (!source || !fread(file, 1, sizeof file, source) || !stbtt_InitFont(&font, file, 0))
    exit(1);
  for (int code = '!'; code <= '~'; code++) {
    int w, h, x, y;
    float scale = stbtt_ScaleForPixelHeight(&font, 9 + code % 5 * 17);
    void *bitmap = stbtt_GetCodepointBitmap(&font, scale, scale, code, &w, &h, &x, &y);
    put(bitmap, w * h);
    void *field = stbtt_GetCodepointSDF(&font, scale, code, 3, 128, 30, &w, &h, &x, &y);
    put(field, w * h);
    printf("%d", stbtt_GetCodepointKernAdvance(&font, 'A', code));
    free(bitmap), free(field);
  }
  static unsigned char atlas[512 * 512];
  stbtt_pack_context packer;
  stbtt_packedchar packed[96];
  for (int oversampling = 1; oversampling <= 6; oversampling++) {
    stbtt_PackBegin(&packer, atlas, 512, 512, 0, 1, NULL);
    stbtt_PackSetOversampling(&packer, oversampling, 7 - oversampling);
    stbtt_PackFontRange(&packer, file, 0, 14, ' ', 96, packed);
    stbtt_PackEnd(&packer);
    put(atlas, sizeof atlas);
  }
}

int main(int argc, char **argv) {
  for (int n = 1; n <= 4; n++)
    images(1, 1, n), images(7, 33, n), images(64, 48, n), images(131, 77, n);
  glyphs(argv[1]);
}
