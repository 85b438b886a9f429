/* CImg's centred differences along each row. */
#include "cimg.h"

void run(void) { result = picture.get_gradient("x", 0)[0]; }
