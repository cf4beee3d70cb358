// Running sums for each participant and condition, so that memory does not grow with the rows.
#pragma once

#include "analysis/data/dataset.h"

enum {
    MOST_KEYS = MOST_FACTORS + 1
};

// Keys are added in this order.
typedef enum {
    KEY_SUBJECT,
    KEY_BY,
    KEY_BETWEEN,
    KEY_WITHIN,
} KeyRole;

typedef struct {
    char *name;
    KeyRole role;
    bool optional;     // may be left out if it turns out not to vary
    GPtrArray *levels; // in order of first appearance, after "", which is code 0
    GHashTable *codes;
} GroupKey;

typedef struct {
    long double sum; // the extra digits keep the order of rows out of the result
    double truth;    // the sum of the truths, when pooling
    int count;
    int line;       // of its first row
    unsigned tasks; // a bit for each task among its values, if the rows are trials
    int codes[];
} Aggregate;

typedef struct {
    char *measure;
    bool pooled, simulated;
    int key_count;
    GroupKey keys[MOST_KEYS];
    GPtrArray *entries;
    GHashTable *index;       // from joined texts to entries
    GStringChunk *spellings; // joined texts that are not their entry's own
    GString *joined;         // the texts of this row's keys
    Aggregate *recent[256];  // by the top byte of their hash; neighbouring rows share few entries
} Aggregation;

Aggregation *aggregation_new(const char *measure);
void aggregation_free(Aggregation *aggregation);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Aggregation, aggregation_free)

GroupKey *aggregation_add_key(Aggregation *aggregation, const char *name, KeyRole role,
                              bool optional);
// The level's code. A new level is added.
int key_code(GroupKey *key, const char *level);

static inline const char *key_level(const GroupKey *key, int code) {
    return key->levels->pdata[code];
}

// The entry for a row, given the text of each key. An accent may be its own character or not.
Aggregate *aggregation_find(Aggregation *aggregation, const char *const *texts, int line);

static inline void aggregate_add(Aggregate *entry, double value) {
    entry->sum += value;
    entry->count++;
}

// Or the pooled error. NaN if it has no value.
double aggregate_mean(const Aggregation *aggregation, const Aggregate *entry);

// Orders entries by their levels of the keys from `first` up to `end`.
int aggregate_compare(const Aggregate *a, const Aggregate *b, int first, int end);
