#include "scenarios/vtk/values.h"

#include "scenarios/particles/format.h"

static const VtkType types[] = {
    {"bit", VTK_BIT},
    {"string", VTK_STRING},
    {"utf8_string", VTK_STRING},
    {"float", VTK_REAL, 4},
    {"double", VTK_REAL, 8},
    {"char", VTK_SIGNED, 1},
    {"signed_char", VTK_SIGNED, 1},
    {"unsigned_char", VTK_UNSIGNED, 1},
    {"short", VTK_SIGNED, 2},
    {"unsigned_short", VTK_UNSIGNED, 2},
    {"int", VTK_SIGNED, 4},
    {"unsigned_int", VTK_UNSIGNED, 4},
    {"long", VTK_SIGNED, 8},
    {"unsigned_long", VTK_UNSIGNED, 8},
    {"vtkIdType", VTK_SIGNED, 4},
    {"vtktypefloat32", VTK_REAL, 4},
    {"vtktypefloat64", VTK_REAL, 8},
    {"vtktypeint8", VTK_SIGNED, 1},
    {"vtktypeuint8", VTK_UNSIGNED, 1},
    {"vtktypeint16", VTK_SIGNED, 2},
    {"vtktypeuint16", VTK_UNSIGNED, 2},
    {"vtktypeint32", VTK_SIGNED, 4},
    {"vtktypeuint32", VTK_UNSIGNED, 4},
    {"vtktypeint64", VTK_SIGNED, 8},
    {"vtktypeuint64", VTK_UNSIGNED, 8},
};

static void step(VtkCursor *cursor) {
    cursor->where.line += *cursor->at++ == '\n' && !cursor->binary;
}

VtkWord vtk_word(VtkCursor *cursor) {
    VtkWord word;
    size_t length = 0;
    while (cursor->at < cursor->end && g_ascii_isspace(*cursor->at))
        step(cursor);
    for (; cursor->at < cursor->end && !g_ascii_isspace(*cursor->at); cursor->at++)
        if (length + 1 < sizeof word.text)
            word.text[length++] = *cursor->at ? *cursor->at : '?';
    word.text[length] = '\0';
    return word;
}

bool vtk_word_is(VtkWord word, const char *keyword) {
    return g_ascii_strcasecmp(word.text, keyword) == 0;
}

bool vtk_take(VtkCursor *cursor, const char *keyword) {
    VtkCursor ahead = *cursor;
    bool found = vtk_word_is(vtk_word(&ahead), keyword);
    if (found)
        *cursor = ahead;
    return found;
}

bool vtk_end_line(VtkCursor *cursor) {
    bool blank = true;
    for (bool ended = false; !ended && cursor->at < cursor->end; step(cursor)) {
        ended = *cursor->at == '\n';
        blank &= g_ascii_isspace(*cursor->at);
    }
    return blank;
}

static bool refuse_word(const VtkCursor *cursor, VtkWord word, const char *wanted, GError **error) {
    if (cursor->at == cursor->end)
        return reader_cut_short(cursor->where, "it ends inside a section", error);
    return fail_input(error, cursor->where,
                      "expected %s, but found \"%s\". Check the counts, or write the file again.",
                      wanted, word_excerpt(word.text).text);
}

bool vtk_count(VtkCursor *cursor, int64_t *count, GError **error) {
    VtkWord word = vtk_word(cursor);
    gint64 number = 0;
    bool good = g_ascii_string_to_signed(word.text, 10, 0, G_MAXINT, &number, NULL);
    *count = number;
    return good || refuse_word(cursor, word, "a count below 2^31", error);
}

const VtkType *vtk_type_named(const char *name) {
    for (size_t i = 0; i < G_N_ELEMENTS(types); i++)
        if (g_ascii_strcasecmp(name, types[i].name) == 0)
            return &types[i];
    return NULL;
}

const VtkType *vtk_type(VtkCursor *cursor, GError **error) {
    VtkWord word = vtk_word(cursor);
    const VtkType *type = vtk_type_named(word.text);
    if (!type)
        refuse_word(cursor, word, "a data type such as float", error);
    return type;
}

static bool pass_bytes(VtkCursor *cursor, uint64_t count, int size) {
    if (count > (uint64_t)(cursor->end - cursor->at) / size)
        return false;
    cursor->at += count * size;
    return true;
}

// In text, a line. Otherwise the first two bits say how many bytes hold the length.
static bool pass_string(VtkCursor *cursor) {
    if (cursor->at == cursor->end)
        return false;
    if (!cursor->binary) {
        vtk_end_line(cursor);
        return true;
    }
    int size = 8 >> ((uint8_t)*cursor->at >> 6);
    const char *length = cursor->at;
    uint64_t other_bits = (UINT64_C(1) << (8 * size - 2)) - 1;
    return pass_bytes(cursor, 1, size) &&
           pass_bytes(cursor, binary_bits(length, size, true) & other_bits, 1);
}

bool vtk_pass_values(VtkCursor *cursor, const VtkType *type, int64_t count, VtkCursor *first,
                     GError **error) {
    if (cursor->binary || type->kind == VTK_STRING)
        vtk_end_line(cursor);
    *first = *cursor;
    bool whole = true;
    if (type->kind == VTK_STRING) {
        for (int64_t i = 0; whole && i < count; i++)
            whole = pass_string(cursor);
    } else if (cursor->binary) {
        whole = type->kind == VTK_BIT ? pass_bytes(cursor, (count + 7) / 8, 1)
                                      : pass_bytes(cursor, count, type->size);
    } else {
        for (int64_t i = 0; i < count; i++) {
            VtkWord word = vtk_word(cursor);
            if (!word_to_number(word.text, &(double){0}))
                return refuse_word(cursor, word, "a number", error);
        }
    }
    return whole || reader_cut_short(cursor->where, "it ends inside an array", error);
}

double vtk_value(VtkCursor *cursor, const VtkType *type) {
    double number = NAN;
    if (cursor->binary) {
        number =
            binary_number(cursor->at, (BinaryKind)type->kind, type->size, !cursor->little_endian);
        cursor->at += type->size;
    } else {
        word_to_number(vtk_word(cursor).text, &number);
    }
    return number;
}
