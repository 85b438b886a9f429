int is_margin(int i, int width) { return i < width; }
