#include "scenarios/vtk/data_set.h"

#include "base/io/gzip.h"

enum {
    HEAD_SIZE = 1 << 16
};

// Without the zero bytes and marks of UTF-16, and with anything else beyond ASCII left out too.
static char *plain_start(GBytes *bytes) {
    size_t size = 0;
    const char *text = g_bytes_get_data(bytes, &size);
    GString *start = g_string_new(NULL);
    for (size_t i = 0; i < MIN(size, HEAD_SIZE); i++)
        if (text[i] && !(text[i] & 0x80))
            g_string_append_c(start, text[i] == '\r' ? '\n' : text[i]);
    return g_strchug(g_string_free(start, FALSE));
}

static char *find_group(const char *pattern, const char *text) {
    g_autoptr(GRegex) regex = g_regex_new(pattern, G_REGEX_CASELESS | G_REGEX_RAW, 0, NULL);
    g_autoptr(GMatchInfo) match = NULL;
    return g_regex_match(regex, text, 0, &match) ? g_match_info_fetch(match, 1) : NULL;
}

bool vtk_peek_grid(GBytes *head, double size[3]) {
    g_autofree char *start = plain_start(head);
    bool xml = *start == '<';
    g_autofree char *kind =
        find_group(xml ? "<(ImageData|RectilinearGrid)\\s"
                       : "\\n\\s*DATASET\\s+(STRUCTURED_POINTS|RECTILINEAR_GRID)",
                   start);
    g_autofree char *numbers = find_group(xml ? "WholeExtent\\s*=\\s*[\"']([^\"']*)"
                                              : "\\n\\s*DIMENSIONS((?:\\s+\\d+){3})\\s",
                                          start);
    char *at = numbers;
    for (int axis = 0; kind && numbers && axis < 3; axis++) {
        double first = xml ? g_ascii_strtod(at, &at) : 1;
        size[axis] = g_ascii_strtod(at, &at) - first + 1;
    }
    return kind != NULL;
}

bool vtk_file_is_grid(const char *path) {
    g_autoptr(GBytes) head = gzip_head(path, HEAD_SIZE);
    return vtk_peek_grid(head, (double[3]){0});
}

double vtk_extent_count(const double extent[6], bool cells) {
    double count = 1;
    for (int axis = 0; axis < 3; axis++, extent += 2) {
        double steps = extent[1] - extent[0];
        count *= steps < 0 ? 0 : cells ? MAX(steps, 1) : steps + 1;
    }
    return count;
}

double vtk_peek_points(const char *path) {
    g_autoptr(GBytes) head = gzip_head(path, HEAD_SIZE);
    if (g_bytes_get_size(head) < HEAD_SIZE)
        return 0;
    g_autofree char *start = plain_start(head);
    // A legacy file's title is free text.
    g_autoptr(GRegex) regex = g_regex_new(
        *start == '<' ? "<Piece[^<>]*\\s(?:NumberOfPoints|(Extent))\\s*=\\s*[\"']([^\"']*)"
                      : "\\n\\s*DATASET\\s(?s:.*?)\\b()POINTS\\s+(\\d+)",
        G_REGEX_CASELESS | G_REGEX_RAW, 0, NULL);
    g_autoptr(GMatchInfo) match = NULL;
    double points = 0;
    for (g_regex_match(regex, start, 0, &match); g_match_info_matches(match);
         g_match_info_next(match, NULL)) {
        g_autofree char *extent = g_match_info_fetch(match, 1);
        g_autofree char *text = g_match_info_fetch(match, 2);
        char *at = text;
        double numbers[6];
        for (int i = 0; i < 6; i++)
            numbers[i] = g_ascii_strtod(at, &at);
        points += *extent ? vtk_extent_count(numbers, false) : *numbers;
    }
    return points;
}

VtkPiece *vtk_add_piece(VtkDataSet *data) {
    VtkPiece piece = {-1, .arrays = arena_list(data->arena, sizeof(VtkArray))};
    g_array_append_val(data->pieces, piece);
    return &g_array_index(data->pieces, VtkPiece, data->pieces->len - 1);
}

VtkDataSet *vtk_read(GBytes *bytes, const char *path, GError **error) {
    GBytes *whole = gzip_unpack(bytes, path, G_MAXINT, error);
    if (!whole)
        return NULL;
    Arena *arena = arena_new();
    arena_keep(arena, whole, (GDestroyNotify)g_bytes_unref);
    g_autofree char *start = plain_start(whole);
    g_autoptr(VtkDataSet) data = arena_array(arena, VtkDataSet, 1);
    *data = (VtkDataSet){arena,
                         IN_FILE(g_intern_string(path)),
                         *start == '<',
                         .spacing = {1, 1, 1},
                         .direction = {1, 0, 0, 0, 1, 0, 0, 0, 1},
                         .pieces = arena_list(arena, sizeof(VtkPiece))};
    size_t size = g_bytes_get_size(whole);
    if (size == 0) {
        fail_input(error, data->where,
                   "the file is truncated: it is empty. Copy or write it again.");
        return NULL;
    }
    const char *text = g_bytes_get_data(whole, NULL);
    return (data->xml ? vtk_parse_xml : vtk_parse_legacy)(data, text, size, error)
               ? g_steal_pointer(&data)
               : NULL;
}

void vtk_free(VtkDataSet *data) {
    arena_free(data->arena);
}
