#include "analysis/data/tally.h"

#include <string.h>

Tally *tally_new(const char *measure) {
    Tally *tally = g_new0(Tally, 1);
    tally->measure = g_strdup(measure);
    tally->entries = g_ptr_array_new_with_free_func(g_free);
    tally->index = g_hash_table_new(g_str_hash, g_str_equal);
    tally->spellings = g_string_chunk_new(256);
    tally->joined = g_string_new(NULL);
    tally->previous = g_string_new(NULL);
    return tally;
}

void tally_free(Tally *tally) {
    for (int i = 0; i < tally->key_count; i++) {
        g_free(tally->keys[i].name);
        g_hash_table_unref(tally->keys[i].codes);
        g_ptr_array_unref(tally->keys[i].levels);
    }
    g_hash_table_unref(tally->index);
    g_string_chunk_free(tally->spellings);
    g_ptr_array_unref(tally->entries);
    g_string_free(tally->joined, TRUE);
    g_string_free(tally->previous, TRUE);
    g_free(tally->measure);
    g_free(tally);
}

Key *tally_add_key(Tally *tally, const char *name, KeyRole role, bool optional) {
    Key *key = &tally->keys[tally->key_count++];
    *key = (Key){g_strdup(name), role, optional, g_ptr_array_new_with_free_func(g_free),
                 g_hash_table_new(g_str_hash, g_str_equal)};
    key_code(key, "");
    return key;
}

int key_code(Key *key, const char *level) {
    gpointer code = NULL;
    if (g_hash_table_lookup_extended(key->codes, level, NULL, &code))
        return GPOINTER_TO_INT(code);
    char *copy = g_strdup(level);
    g_hash_table_insert(key->codes, copy, GUINT_TO_POINTER(key->levels->len));
    g_ptr_array_add(key->levels, copy);
    return (int)key->levels->len - 1;
}

// One look-up serves all of a row's keys. The byte between them cannot occur in UTF-8.
static void join_texts(Tally *tally, const char *const *texts) {
    GString *joined = tally->joined;
    size_t size = 0;
    for (int i = 0; i < tally->key_count; i++) {
        size_t length = strlen(texts[i]);
        if (size + length + 2 > joined->allocated_len)
            g_string_set_size(joined, size + length + 1);
        memcpy(joined->str + size, texts[i], length);
        size += length;
        joined->str[size++] = '\xff';
    }
    joined->str[joined->len = size] = 0;
}

// The joined texts are kept behind the entry's codes.
static Entry *add_entry(Tally *tally, const char *const *texts, int line) {
    size_t size = sizeof(Entry) + (size_t)tally->key_count * sizeof(int);
    Entry *entry = g_malloc0(size + tally->joined->len + 1);
    entry->line = line;
    for (int i = 0; i < tally->key_count; i++)
        entry->codes[i] = key_code(&tally->keys[i], texts[i]);
    char *joined = memcpy((char *)entry + size, tally->joined->str, tally->joined->len);
    g_hash_table_insert(tally->index, joined, entry);
    g_ptr_array_add(tally->entries, entry);
    return entry;
}

// For texts that no row has had before, at least in this spelling.
static Entry *find_or_add_entry(Tally *tally, const char *const *texts, int line) {
    char *composed[MOST_KEYS] = {0};
    const char *plain[MOST_KEYS] = {0};
    bool respelled = false;
    for (int i = 0; i < tally->key_count; i++) {
        if (!g_str_is_ascii(texts[i]))
            composed[i] = g_utf8_normalize(texts[i], -1, G_NORMALIZE_NFC);
        plain[i] = composed[i] ? composed[i] : texts[i];
        respelled |= strcmp(plain[i], texts[i]) != 0;
    }
    char *spelling = respelled ? g_string_chunk_insert(tally->spellings, tally->joined->str) : NULL;
    join_texts(tally, plain);
    Entry *entry = respelled ? g_hash_table_lookup(tally->index, tally->joined->str) : NULL;
    if (!entry)
        entry = add_entry(tally, plain, line);
    if (respelled)
        g_hash_table_insert(tally->index, spelling, entry);
    for (int i = 0; i < tally->key_count; i++)
        g_free(composed[i]);
    return entry;
}

Entry *tally_entry(Tally *tally, const char *const *texts, int line) {
    join_texts(tally, texts);
    GString *joined = tally->joined;
    if (strcmp(joined->str, tally->previous->str) == 0)
        return tally->previous_entry;
    Entry *entry = g_hash_table_lookup(tally->index, joined->str);
    tally->previous_entry = entry ? entry : find_or_add_entry(tally, texts, line);
    tally->joined = tally->previous;
    tally->previous = joined;
    return tally->previous_entry;
}

int entry_compare(const Entry *a, const Entry *b, int first, int end) {
    for (int i = first; i < end; i++)
        if (a->codes[i] != b->codes[i])
            return a->codes[i] - b->codes[i];
    return 0;
}
