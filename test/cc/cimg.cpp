// Runs many of CImg's filters on pictures of several sizes, and prints a hash of each result.

#define cimg_display 0
#include <CImg.h>

using cimg_library::CImg;

template <class T> static void show(const char *name, const CImg<T> &image) {
  auto bytes = reinterpret_cast<const unsigned char *>(image.data());
  unsigned hash = 0;
  for (size_t at = 0; at < image.size() * sizeof(T); at++)
    hash = hash * 31 + bytes[at];
  std::printf("%s %08x\n", name, hash);
}

static void filter(int w, int h, int depth) {
  CImg<float> image(w, h, depth, 2), mask(3, 3, 1, 1, 1);
  cimg_foroff(image, at) image[at] = at * at % 251;
  for (int boundary = 0; boundary < 4; boundary++) {
    show("crop", image.get_crop(-3, -2, 0, 0, w + 4, h, depth - 1, 1, boundary));
    show("erode", image.get_erode(mask, boundary));
    show("dilate", image.get_dilate(mask, boundary));
  }
  for (int scheme = -1; scheme < 4; scheme++)
    show("gradient", image.get_gradient("xyz", scheme).get_append('c'));
  show("hessian", image.get_hessian("xxxyyy").get_append('c'));
  show("laplacian", image.get_laplacian());
  show("tensors", image.get_structure_tensors());
  show("box", image.get_blur_box(2.5f));
  show("erode by size", image.get_erode(4));
  show("mirror", image.get_mirror("xy"));
  show("distance", image.get_distance(0));
}

int main() {
  for (int w : {1, 2, 5, 40, 131})
    filter(w, 1, 1), filter(w, 23, 1), filter(w, 4, 3);
}
