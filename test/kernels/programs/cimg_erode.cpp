/* CImg's erosion by a 3x3 mask. */
#include "cimg.h"

void run(void) { result = picture.get_erode(Picture(3, 3, 1, 1, 1)); }
