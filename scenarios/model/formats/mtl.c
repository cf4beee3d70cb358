#include "scenarios/model/formats/mtl.h"

#include <string.h>

ObjMaterial *mtl_find(Source *source, GHashTable *materials, const char *name) {
    ObjMaterial *found = g_hash_table_lookup(materials, name);
    if (found)
        return found;
    found = arena_array(source->arena, ObjMaterial, 1);
    *found = (ObjMaterial){source_add_material(source, name, 0.6f), XY(1, 1)};
    g_hash_table_insert(materials, (gpointer)found->material->name, found);
    return found;
}

// Passes over this word and the spaces after it, if it is next.
static bool take(const char **text, const char *word) {
    size_t length = strlen(word);
    if (g_ascii_strncasecmp(*text, word, length) != 0 ||
        ((*text)[length] && !g_ascii_isspace((*text)[length])))
        return false;
    *text += length + strspn(*text + length, " \t");
    return true;
}

static int take_numbers(const char **text, int most, float *numbers) {
    int count = 0;
    for (double number = 0; count < most && source_number(text, &number); count++)
        numbers[count] = source_float(number);
    *text += strspn(*text, " \t");
    return count;
}

// Options come before the file's name, which may hold spaces.
static void read_map(Source *source, const char *text, ObjMaterial *to) {
    static const char *const one_word[] = {"-blendu", "-blendv", "-cc", "-imfchan",
                                           "-type",   "-texres", "-bm", "-boost"};
    for (const char *before = NULL; before != text;) {
        before = text;
        float numbers[3] = {0};
        if (take(&text, "-s") &&
            take_numbers(&text, 3, memcpy(numbers, (float[]){1, 1, 1}, sizeof numbers)))
            to->scale = XY(numbers[0], numbers[1]);
        else if (take(&text, "-o") && take_numbers(&text, 3, numbers))
            to->offset = XY(numbers[0], numbers[1]);
        else if (take(&text, "-t") || take(&text, "-mm"))
            take_numbers(&text, 3, numbers);
        else if (take(&text, "-clamp") && !take(&text, "off") && take(&text, "on"))
            to->material->sampler = (Sampler){{WRAP_CLAMP, WRAP_CLAMP}};
        for (size_t i = 0; i < G_N_ELEMENTS(one_word); i++)
            if (take(&text, one_word[i])) {
                text += strcspn(text, " \t");
                text += strspn(text, " \t");
            }
    }
    to->material->texture = *text ? arena_copy(source->arena, text) : NULL;
}

static void read_statement(Source *source, const char *text, ObjMaterial *to) {
    float numbers[3] = {0};
    bool clear_at_one = take(&text, "Tr");
    if (clear_at_one || take(&text, "d")) {
        float opacity = !take_numbers(&text, 1, numbers) ? 1
                        : clear_at_one                   ? 1 - *numbers
                                                         : *numbers;
        // Exporters disagree on which end is clear, and nobody models an invisible part.
        to->material->opacity = opacity > 0 && opacity < 1 ? opacity : 1;
    } else if (take(&text, "Kd")) {
        int count = take_numbers(&text, 3, numbers);
        for (int k = 0; count > 0 && k < 3; k++)
            to->material->colour.raw[k] = fminf(fmaxf(numbers[count == 1 ? 0 : k], 0), 1);
    } else if (take(&text, "map_Kd")) {
        read_map(source, text, to);
    } else if (take(&text, "map_d")) {
        source_omit(source, "opacity maps");
    }
}

static bool read_file(Source *source, const char *name, GHashTable *materials, ObjMaterial **last,
                      GError **error) {
    const char *path = source_locate(source, name, "material file", error);
    GBytes *bytes = path ? source_read(source, path, error) : NULL;
    g_autofree char *text = bytes ? source_decode(bytes, path, error) : NULL;
    for (char *line = text, *end = NULL; line; line = end ? end + 1 : NULL) {
        if ((end = strchr(line, '\n')))
            *end = '\0';
        const char *statement = g_strstrip(line);
        if (take(&statement, "newmtl"))
            *last = mtl_find(source, materials, *statement ? statement : "DefaultMaterial");
        else if (*last)
            read_statement(source, statement, *last);
    }
    return text != NULL;
}

// The format separates several names by spaces, yet one name with spaces is more common.
bool mtl_read(Source *source, const char *names, GHashTable *materials, ObjMaterial **last,
              GError **error) {
    g_auto(GStrv) words = g_strsplit_set(names, " \t", -1);
    if (!*words || source_locate(source, names, "", NULL) ||
        !source_locate(source, *words, "", NULL))
        return !*words || read_file(source, names, materials, last, error);
    for (char **word = words; *word; word++)
        if (**word && !read_file(source, *word, materials, last, error))
            return false;
    return true;
}
