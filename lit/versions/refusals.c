// A remark stands at the store or the call that keeps a value in its loop.
// RUN: loopsplit-cc -O2 -Rpass-missed=loopsplit -c %s -o %t.o 2>&1 | FileCheck %s

struct clip {
  int length, fade;
};
void note(int);

void calls(float *out, const struct clip *clip, int n) {
  for (int i = 0; i < n; i++) {
    out[i] = i < clip->fade ? 0 : 1;
    // CHECK: :[[#@LINE+1]]:{{.*}} this call may overwrite a value that the loop tests
    note(i);
  }
}

void scatters(int *out, const long *places, const struct clip *clip, int n) {
  for (int i = 0; i < n; i++)
    // CHECK: :[[#@LINE+1]]:{{.*}} this store may overwrite {{.*}} not known before the loop
    out[places[i]] = i < clip->fade ? 0 : 1;
}

// No guard could pass here, so none is made.
void first_word(int *words, int n) {
  for (int i = 0; i < n; i++)
    // CHECK: :[[#@LINE+1]]:{{.*}} this store overwrites a value that the loop tests
    words[i] = i < words[0] ? 4 : 1;
}
