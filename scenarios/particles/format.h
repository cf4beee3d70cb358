// A format of particle files. Each is a file in formats/ and a name in CMakeLists.txt.
#pragma once

#include "scenarios/particles/layout.h"
#include "scenarios/particles/lines.h"

typedef struct ParticleReader ParticleReader;

typedef struct {
    const char *name;
    const char *extensions[4];
    const char *signature; // what its files start with, whatever their names; or NULL
    bool by_lines;         // it reads through `lines`
    // Fills the cloud with the next step, or passes over that step if the cloud is NULL. Sets
    // `ended` instead if there is none.
    bool (*read)(ParticleReader *reader, Cloud *cloud, GError **error);
    // In a folder of frames it counts only if no other format is there: a simulation's folder often
    // has a structure or a mesh beside them.
    bool secondary;
} ParticleFormat;

extern const ParticleFormat *const format_list[];

struct ParticleReader {
    const ParticleFormat *format;
    const char *path;
    GBytes *bytes; // stand in for the file; or NULL
    int steps_read;
    bool ended;

    // For the formats' own use.
    Lines *lines;
    Table *table;
    bool row_waits; // the table stands on the first row of the next step
    void *state;    // freed with g_free
};

// What the formats share. The first is the error for a file that ends early, and gives false.
bool reader_cut_short(Location where, const char *sign, GError **error);
bool reader_check_count(double count, Location where, GError **error); // against the limit
bool reader_count(const char *word, Location where, int *count, GError **error);
// Reads `count` lines of words, or passes over them if `layout` is NULL. A line may have more
// words than there are columns only if `open_ended`.
bool reader_rows(ParticleReader *reader, const ColumnLayout *layout, int count, bool open_ended,
                 GError **error);
