void edge(int *out, const int *in, int n);
