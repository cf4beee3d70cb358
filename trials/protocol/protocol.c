#include "trials/protocol/protocol.h"

void protocol_free(Protocol *protocol) {
    arena_free(protocol->arena);
}

char *protocol_condition_name(const Protocol *protocol, int condition) {
    GString *name = g_string_new(NULL);
    for (int i = 0; condition >= 0 && i < protocol->factor_count; i++) {
        const Factor *factor = &protocol->factors[i];
        g_string_append_printf(name, "%s%s=%s", i ? ", " : "", factor->name,
                               factor->levels[factor_level(factor, condition)]);
    }
    return g_string_free(name, FALSE);
}

char *protocol_variant_name(const Protocol *protocol, const Variant *variant) {
    g_autofree char *condition = protocol_condition_name(protocol, variant->condition);
    return g_strconcat(condition, *condition ? ", " : "", variant->task->name, NULL);
}
