/* CImg's crop past the edges, which repeats them. */
#include "cimg.h"

void run(void) { result = picture.get_crop(-8, -8, 0, 0, width + 7, height + 7, 0, 0, 1); }
