// Values that several commands' options take. Each leaves its result alone if `text` is NULL.
#pragma once

#include "base/command.h"
#include "harness/window/size.h"

enum {
    LARGEST_PICTURE_SIDE = 8192
};

// "1280x1024".
bool option_size(const char *text, Size *size, GError **error);
bool option_count(const char *option, const char *text, int least, int most, int *count,
                  GError **error);
// Strips the text in place.
bool option_reason(char *text, GError **error);
// A file that will be written, so that long work does not end on one that cannot be.
bool option_destination(const char *option, const char *path, GError **error);

// Of the commands that manage a participant: DB and ID, or --db and --participant.
typedef struct {
    char *database, *participant;
} DatabaseArguments;

// `options` are the command's own.
bool database_arguments_parse(int argc, char **argv, const GOptionEntry *options,
                              DatabaseArguments *arguments, GError **error);
void database_arguments_clear(DatabaseArguments *arguments);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(DatabaseArguments, database_arguments_clear)
