// Inside db/ only: the file format and its versions.
#pragma once

#include "base/io/embedded.h"
#include "db/file/sql.h"

enum {
    APPLICATION_ID = 0x53474854 // "SGHT"
};

// migrations/N.sql takes a file from version N - 1 to N.
extern const EmbeddedFile sql_files[];

int format_latest(const EmbeddedFile *migrations);
int format_version(Store *store);
// Brings the file up to date in one transaction.
void format_migrate(Store *store, const EmbeddedFile *migrations);
// Refuses a newer or damaged file.
void format_check(Store *store, const EmbeddedFile *migrations);

// The tables and views that people have added, such as "notes, totals"; "" if there is none.
char *format_added_tables(Store *store, const EmbeddedFile *migrations);
