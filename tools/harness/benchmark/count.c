/* A qemu plugin that prints how many instructions a program executed. Debian does not ship
 * qemu-plugin.h, so this declares the four functions that it uses. */
#include <inttypes.h>
#include <stdio.h>

typedef uint64_t plugin_id;
struct block;

size_t qemu_plugin_tb_n_insns(const struct block *);
void qemu_plugin_register_vcpu_tb_trans_cb(plugin_id, void (*)(plugin_id, struct block *));
void qemu_plugin_register_vcpu_tb_exec_cb(struct block *, void (*)(unsigned, void *), int, void *);
void qemu_plugin_register_atexit_cb(plugin_id, void (*)(plugin_id, void *), void *);

int qemu_plugin_version = API_VERSION;
static uint64_t executed;

static void on_execution(unsigned cpu, void *length) { executed += (uintptr_t)length; }

static void on_translation(plugin_id id, struct block *block) {
  void *length = (void *)qemu_plugin_tb_n_insns(block);
  qemu_plugin_register_vcpu_tb_exec_cb(block, on_execution, 0, length);
}

static void on_end(plugin_id id, void *unused) { dprintf(1, "%" PRIu64 "\n", executed); }

int qemu_plugin_install(plugin_id id, const void *info, int argc, char **argv) {
  qemu_plugin_register_vcpu_tb_trans_cb(id, on_translation);
  qemu_plugin_register_atexit_cb(id, on_end, NULL);
  return 0;
}
