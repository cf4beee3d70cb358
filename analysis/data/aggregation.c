#include "analysis/data/aggregation.h"

#include <math.h>
#include <stdint.h>
#include <string.h>

// Keys are short and have just been written, so the wide loads of strcmp and strlen would only
// wait.
static bool same_text(const char *a, const char *b) {
    for (; *a && *a == *b; b++)
        a++;
    return *a == *b;
}

Aggregation *aggregation_new(const char *measure) {
    Aggregation *aggregation = g_new0(Aggregation, 1);
    aggregation->measure = g_strdup(measure);
    aggregation->entries = g_ptr_array_new_with_free_func(g_free);
    aggregation->index = g_hash_table_new(g_str_hash, g_str_equal);
    aggregation->spellings = g_string_chunk_new(256);
    aggregation->joined = g_string_new(NULL);
    return aggregation;
}

void aggregation_free(Aggregation *aggregation) {
    for (int i = 0; i < aggregation->key_count; i++) {
        g_free(aggregation->keys[i].name);
        g_hash_table_unref(aggregation->keys[i].codes);
        g_ptr_array_unref(aggregation->keys[i].levels);
    }
    g_hash_table_unref(aggregation->index);
    g_string_chunk_free(aggregation->spellings);
    g_ptr_array_unref(aggregation->entries);
    g_string_free(aggregation->joined, TRUE);
    g_free(aggregation->measure);
    g_free(aggregation);
}

GroupKey *aggregation_add_key(Aggregation *aggregation, const char *name, KeyRole role,
                              bool optional) {
    GroupKey *key = &aggregation->keys[aggregation->key_count++];
    *key = (GroupKey){g_strdup(name), role, optional, g_ptr_array_new_with_free_func(g_free),
                      g_hash_table_new(g_str_hash, g_str_equal)};
    key_code(key, "");
    return key;
}

int key_code(GroupKey *key, const char *level) {
    gpointer code = NULL;
    if (g_hash_table_lookup_extended(key->codes, level, NULL, &code))
        return GPOINTER_TO_INT(code);
    char *copy = g_strdup(level);
    g_hash_table_insert(key->codes, copy, GUINT_TO_POINTER(key->levels->len));
    g_ptr_array_add(key->levels, copy);
    return (int)key->levels->len - 1;
}

// One look-up serves all of a row's keys. The byte between them cannot occur in UTF-8.
// Gives their hash.
static uint32_t join_texts(Aggregation *aggregation, const char *const *texts) {
    uint32_t hash = 0;
    GString *joined = aggregation->joined;
    size_t size = 0;
    for (int i = 0; i < aggregation->key_count; i++) {
        for (const char *at = texts[i];; at++) {
            if (size + 2 > joined->allocated_len)
                g_string_set_size(joined, size + 1);
            joined->str[size++] = *at ? *at : '\xff';
            hash = hash * 33 + (uint8_t)*at;
            if (!*at)
                break;
        }
    }
    joined->str[joined->len = size] = 0;
    return hash * 0x9e3779b1u;
}

// The joined texts are kept behind the entry's codes.
static Aggregate *add_entry(Aggregation *aggregation, const char *const *texts, int line) {
    size_t size = sizeof(Aggregate) + (size_t)aggregation->key_count * sizeof(int);
    Aggregate *entry = g_malloc0(size + aggregation->joined->len + 1);
    entry->line = line;
    for (int i = 0; i < aggregation->key_count; i++)
        entry->codes[i] = key_code(&aggregation->keys[i], texts[i]);
    char *joined = memcpy((char *)entry + size, aggregation->joined->str, aggregation->joined->len);
    g_hash_table_insert(aggregation->index, joined, entry);
    g_ptr_array_add(aggregation->entries, entry);
    return entry;
}

// For texts that no row has had before, at least in this spelling.
static Aggregate *find_or_add_entry(Aggregation *aggregation, const char *const *texts, int line) {
    char *composed[MOST_KEYS] = {0};
    const char *plain[MOST_KEYS] = {0};
    bool respelled = false;
    for (int i = 0; i < aggregation->key_count; i++) {
        if (!g_str_is_ascii(texts[i]))
            composed[i] = g_utf8_normalize(texts[i], -1, G_NORMALIZE_NFC);
        plain[i] = composed[i] ? composed[i] : texts[i];
        respelled |= strcmp(plain[i], texts[i]) != 0;
    }
    char *spelling =
        respelled ? g_string_chunk_insert(aggregation->spellings, aggregation->joined->str) : NULL;
    join_texts(aggregation, plain);
    Aggregate *entry =
        respelled ? g_hash_table_lookup(aggregation->index, aggregation->joined->str) : NULL;
    if (!entry)
        entry = add_entry(aggregation, plain, line);
    if (respelled)
        g_hash_table_insert(aggregation->index, spelling, entry);
    for (int i = 0; i < aggregation->key_count; i++)
        g_free(composed[i]);
    return entry;
}

Aggregate *aggregation_find(Aggregation *aggregation, const char *const *texts, int line) {
    Aggregate **recent = &aggregation->recent[join_texts(aggregation, texts) >> 24];
    const GString *joined = aggregation->joined;
    if (*recent && same_text(joined->str, (const char *)*recent + sizeof(Aggregate) +
                                              (size_t)aggregation->key_count * sizeof(int)))
        return *recent;
    Aggregate *entry = g_hash_table_lookup(aggregation->index, joined->str);
    return *recent = entry ? entry : find_or_add_entry(aggregation, texts, line);
}

double aggregate_mean(const Aggregation *aggregation, const Aggregate *entry) {
    if (entry->count == 0)
        return NAN;
    if (!aggregation->pooled)
        return (double)(entry->sum / entry->count);
    return entry->truth > 0 ? fabs((double)entry->sum - entry->truth) / entry->truth : NAN;
}

int aggregate_compare(const Aggregate *a, const Aggregate *b, int first, int end) {
    for (int i = first; i < end; i++)
        if (a->codes[i] != b->codes[i])
            return a->codes[i] - b->codes[i];
    return 0;
}
