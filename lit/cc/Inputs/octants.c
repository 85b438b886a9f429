// Removing every test takes many copies of the body.
void octants(int *a, int n, int p, int q, int r, int s, int t) {
  for (int i = 0; i < n; i++) {
    a[i] = a[i] * a[i + 1] + a[i + 2] * a[i + 3] + a[i + 4] * a[i + 5] + a[i + 6] * a[i + 7];
    if (i < p)
      a[i + 8] = 1;
    if (i < q)
      a[i + 9] = 2;
    if (i < r)
      a[i + 10] = 3;
  }
}
