#include "harness/study/registries.h"
#include "tests/support/support.h"
#include "trials/design/schedule.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    static const Registries *registries;
    static Arena *arena;
    if (!registries)
        registries = registries_new(arena = arena_new());
    g_autofree char *text = g_utf8_make_valid((const char *)data, (gssize)size);
    g_autoptr(GError) error = NULL;
    g_autoptr(Protocol) protocol =
        protocol_parse(text, scratch_path("study.yaml"), registries, &error);
    g_assert_true(!protocol != !error);
    if (protocol)
        schedule_free(schedule_new(protocol, 2));
    return 0;
}
