/* CImg's Laplacian. */
#include "cimg.h"

void run(void) { result = picture.get_laplacian(); }
