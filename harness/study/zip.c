#include "harness/study/zip.h"

#include "base/io/path.h"
#include "base/platform/file.h"

#include <errno.h>
#include <minizip/zip.h>

enum {
    UTF8_NAMES = 1 << 11,
    MADE_ON_UNIX = 3 << 8,
    CHUNK = 1 << 24,
};

static bool add_entry(zipFile zip, const char *folder, const char *name) {
    g_autofree char *path = g_build_filename(folder, name, NULL);
    g_autoptr(GBytes) bytes = path_contents(path, "the file", NULL);
    gsize size = 0;
    const char *data = bytes ? g_bytes_get_data(bytes, &size) : NULL;
    // One date for all, so that equal studies give equal archives.
    zip_fileinfo facts = {.tmz_date = {.tm_mday = 1, .tm_year = 2000},
                          .external_fa = 0100644UL << 16};
    bool written =
        bytes && zipOpenNewFileInZip4_64(zip, name, &facts, NULL, 0, NULL, 0, NULL, Z_DEFLATED,
                                         Z_DEFAULT_COMPRESSION, 0, -MAX_WBITS, DEF_MEM_LEVEL,
                                         Z_DEFAULT_STRATEGY, NULL, 0, MADE_ON_UNIX, UTF8_NAMES,
                                         size > G_MAXINT32) == ZIP_OK;
    for (gsize done = 0; written && done < size; done += CHUNK)
        written = zipWriteInFileInZip(zip, data + done, MIN(size - done, CHUNK)) == ZIP_OK;
    return written && zipCloseFileInZip(zip) == ZIP_OK;
}

bool zip_write(const char *path, const char *folder, const GPtrArray *names, GError **error) {
    g_autofree char *temporary = g_strconcat(path, ".XXXXXX", NULL);
    FILE *reserved = file_create_unique(temporary);
    zipFile zip = reserved && fclose(reserved) == 0 ? zipOpen64(temporary, 0) : NULL;
    bool written = zip != NULL;
    for (guint i = 0; written && i < names->len; i++)
        written = add_entry(zip, folder, names->pdata[i]);
    written = zip && zipClose(zip, NULL) == ZIP_OK && written;
    if (written && file_sync_path(temporary) && file_replace(temporary, path))
        return true;
    const char *cause = g_strerror(errno);
    file_remove(temporary);
    return fail_system(error, "cannot write %s: %s. Check the folder and the room on its disk.",
                       path, cause);
}
