#include "shaders/own/source.h"

#include "base/text.h"
#include "shaders/gl/program.h"

#include <string.h>

#define NUMBER "[-+]?(?:\\d+\\.?\\d*|\\.\\d+)(?:[eE][-+]?\\d+)?"

// What the renderer gives a shader. Declaring one again must stay the compiler's error.
static const char *const given_names[] = {"Surface",  "phong",     "frame_size", "colour_at",
                                          "depth_at", "normal_at", "target_at",  NULL};

typedef struct {
    Arena *arena;
    OwnShader *shader;
    const char *text;
    char *code; // the text with blanks for its comments, so that offsets hold for both
} ShaderReading;

static Location place_of(const ShaderReading *reading, size_t offset) {
    Location where = {reading->shader->path, 1};
    for (size_t i = 0; i < offset; i++)
        where.line += reading->text[i] == '\n';
    return where;
}

// The groups of a match, all of them present; or NULL.
static char **groups_of(Arena *arena, const char *pattern, const char *text) {
    g_autoptr(GRegex) regex = g_regex_new(pattern, G_REGEX_RAW | G_REGEX_DOTALL, 0, NULL);
    g_autoptr(GMatchInfo) match = NULL;
    if (!g_regex_match(regex, text, 0, &match))
        return NULL;
    int count = g_regex_get_capture_count(regex) + 1;
    char **groups = arena_array(arena, char *, count);
    for (int i = 0; i < count; i++) {
        g_autofree char *group = g_match_info_fetch(match, i);
        groups[i] = arena_keep(arena, g_strdup(group ? group : ""), g_free);
    }
    return groups;
}

// Some drivers refuse text that is not ASCII even in a comment. The renderer states the version.
static bool blank_comments(ShaderReading *reading, GError **error) {
    for (char *at = reading->code; *at;) {
        char *end = at;
        if (g_str_has_prefix(at, "//") || g_str_has_prefix(at, "#version"))
            end = at + strcspn(at, "\n");
        else if (g_str_has_prefix(at, "/*") && !(end = strstr(at + 2, "*/")))
            return fail_input(error, place_of(reading, at - reading->code),
                              "this comment never ends. Close it with */.");
        else if (end != at)
            end += 2;
        else if ((unsigned char)*at > 127)
            return fail_input(error, place_of(reading, at - reading->code),
                              "GLSL takes only ASCII outside comments. Retype this line.");
        if (end == at)
            at++;
        for (; at < end; at++)
            *at = *at == '\n' ? '\n' : ' ';
    }
    return true;
}

static double number_of(const char *text) {
    return g_ascii_strtod(text, NULL);
}

static bool read_number(Arena *arena, OwnUniform *uniform, const char *value, char **range,
                        Location where, GError **error) {
    Setting *row = &uniform->row;
    row->minimum = number_of(range[1]);
    row->maximum = number_of(range[2]);
    row->unit = *range[3] ? range[3] : NULL;
    row->live = true;
    if (*value && !groups_of(arena, "^" NUMBER "[fF]?$", value))
        return fail_input(error, where, "the default of %s must be a plain number, such as %s.",
                          row->name, range[1]);
    double initial = *value ? number_of(value) : CLAMP(0, row->minimum, row->maximum);
    if (!(row->minimum <= initial && initial <= row->maximum) ||
        MAX(-row->minimum, row->maximum) > 1e9)
        return fail_input(error, where,
                          "the range of %s must rise, hold its default of %s, and stay within a "
                          "billion. Correct the comment.",
                          row->name, number_text(initial).text);
    if (row->type == SETTING_INTEGER &&
        (row->minimum != floor(row->minimum) || row->maximum != floor(row->maximum)))
        return fail_input(error, where, "%s is an int, so give its range in whole numbers.",
                          row->name);
    row->initial = arena_copy(arena, number_text(initial).text);
    uniform->initial.number = initial;
    return true;
}

static int srgb_level(float light) {
    return (int)lroundf(
        255 * (light <= 0.0031308f ? 12.92f * light : 1.055f * powf(light, 1 / 2.4f) - 0.055f));
}

static bool read_colour(Arena *arena, OwnUniform *uniform, const char *value, Location where,
                        GError **error) {
#define CHANNEL "\\s*(" NUMBER ")[fF]?\\s*"
    char **parts = groups_of(arena, "^vec3\\s*\\(" CHANNEL "(?:," CHANNEL "," CHANNEL ")?\\)$",
                             *value ? value : "vec3(0)");
    float *light = uniform->initial.colour.raw;
    for (int k = 0; parts && k < 3; k++)
        light[k] = (float)number_of(*parts[k + 1] ? parts[k + 1] : parts[1]);
    if (!parts || glms_vec3_min(uniform->initial.colour) < 0 ||
        glms_vec3_max(uniform->initial.colour) > 1)
        return fail_input(
            error, where,
            "with a comment, %s is a colour, so its default must be like vec3(1.0, "
            "0.5, 0.0), from 0 to 1. For any other vector, move the comment above it.",
            uniform->row.name);
    uniform->row.initial = arena_format(arena, "#%02x%02x%02x", srgb_level(light[0]),
                                        srgb_level(light[1]), srgb_level(light[2]));
    return true;
}

// `parts` are the declaration's type, name and default. Adds nothing if it is no setting.
static bool read_uniform(ShaderReading *reading, char **parts, const char *comment, Location where,
                         GArray *uniforms, GError **error) {
    static const char *const types[] = {"float", "int", "bool", "vec3", "sampler2D", NULL};
    static const SettingType setting_types[] = {SETTING_NUMBER, SETTING_INTEGER, SETTING_BOOLEAN,
                                                SETTING_TEXT, SETTING_PATH};
    Arena *arena = reading->arena;
    int type = text_index(parts[1], types);
    char **range = groups_of(
        arena, "^(" NUMBER ")\\s+to\\s+(" NUMBER ")(?:\\s+([^:]*?))?\\s*(?::\\s*(.*))?$", comment);
    bool numeric = type == 0 || type == 1;
    if ((numeric && !range && groups_of(arena, "^" NUMBER "[^:]*:", comment)) ||
        (type < 0 && range))
        return fail_input(error, where,
                          "%s cannot be a setting. Use a float, int, bool, vec3 or sampler2D, and "
                          "for a number a comment such as `// 0 to 1: What it does`.",
                          parts[2]);
    if (type < 0 || (numeric ? !range : !*comment && setting_types[type] != SETTING_PATH))
        return true;
    const char *help = range ? range[4] : comment;
    char **kind = groups_of(arena, "(?i)^(?:colou?r|picture|true or false)\\s*:\\s*(.*)", help);
    help = kind ? kind[1] : *help ? help : parts[2];
    OwnUniform uniform = {
        {arena_format(arena, "%s.%s", reading->shader->name, parts[2]), setting_types[type],
         .help = arena_format(arena, "%s%s", help,
                              strchr(".?!", help[strlen(help) - !!*help]) ? "" : ".")},
        arena_format(arena, OWN_PREFIX "%s", parts[2]),
        .line = where.line};
    if (uniform.row.type == SETTING_BOOLEAN) {
        if (text_index(parts[3], CHOICES("", "false", "true")) < 0)
            return fail_input(error, where, "the default of %s must be true or false.", parts[2]);
        uniform.row.initial = *parts[3] ? parts[3] : "false";
        uniform.initial.number = g_str_equal(parts[3], "true");
    }
    if ((numeric && !read_number(arena, &uniform, parts[3], range, where, error)) ||
        (uniform.row.type == SETTING_TEXT && !read_colour(arena, &uniform, parts[3], where, error)))
        return false;
    g_array_append_val(uniforms, uniform);
    return true;
}

static bool check_last(const GArray *uniforms, Location where, GError **error) {
    const OwnUniform *all = (const OwnUniform *)uniforms->data;
    int pictures = 0;
    for (guint i = 0; i < uniforms->len; i++) {
        pictures += all[i].row.type == SETTING_PATH;
        if (i + 1 < uniforms->len && g_str_equal(all[i].variable, all[uniforms->len - 1].variable))
            return fail_input(error, where, "%s is already declared on line %d. Remove one.",
                              all[i].row.name, all[i].line);
    }
    return (pictures <= MOST_PICTURES && uniforms->len <= MOST_UNIFORMS) ||
           fail_input(error, where,
                      "a shader may have %d settings, %d of them pictures. Use fewer.",
                      MOST_UNIFORMS, MOST_PICTURES);
}

static bool read_uniforms(ShaderReading *reading, GError **error) {
    Arena *arena = reading->arena;
    GArray *uniforms = arena_list(arena, sizeof(OwnUniform));
    g_autoptr(GRegex) regex = g_regex_new("\\buniform\\s[^;{]{1,1000};", G_REGEX_RAW, 0, NULL);
    g_autoptr(GMatchInfo) match = NULL;
    for (g_regex_match(regex, reading->code, 0, &match); g_match_info_matches(match);
         g_match_info_next(match, NULL)) {
        int start = 0, end = 0;
        g_match_info_fetch_pos(match, 0, &start, &end);
        const char *rest = reading->text + end + strspn(reading->text + end, " \t");
        char *comment = arena_keep(
            arena, g_strndup(rest, g_str_has_prefix(rest, "//") ? strcspn(rest, "\n") : 0), g_free);
        char **parts =
            groups_of(arena, "^uniform\\s+(?:\\w+p\\s+)?(\\w+)\\s+(\\w+)\\s*(?:=\\s*(.*?))?\\s*;",
                      arena_take(arena, g_match_info_fetch(match, 0)));
        Location where = place_of(reading, start);
        comment = g_strstrip(comment + strspn(comment, "/"));
        if (parts && (!read_uniform(reading, parts, comment, where, uniforms, error) ||
                      !check_last(uniforms, where, error)))
            return false;
    }
    reading->shader->uniforms = (const OwnUniform *)uniforms->data;
    reading->shader->uniform_count = (int)uniforms->len;
    return true;
}

typedef struct {
    const char *start;
    size_t length;
    char before, after; // the nearest signs; 'a' stands for a word
    int depth;          // within brackets of any kind
    bool in_directive, in_struct;
} GlslWord;

static size_t word_length(const char *at) {
    size_t length = 0;
    while (g_ascii_isalnum(at[length]) || at[length] == '_')
        length++;
    return length;
}

// Steps to the next word of the code. Numbers count as words.
static bool next_word(GlslWord *word) {
    const char *at = word->start + word->length;
    if (word->length == strlen("struct") && g_str_has_prefix(word->start, "struct"))
        word->in_struct = true;
    word->before = word->length ? 'a' : ';';
    for (; *at && !word_length(at); at++) {
        if (!g_ascii_isspace(*at))
            word->before = *at;
        if (*at == '#' || (*at == '\n' && word->in_directive && at[-1] != '\\')) {
            word->in_directive = *at == '#';
            word->before = ';';
        }
        if (!word->in_directive)
            word->depth += (strchr("({[", *at) != NULL) - (strchr(")}]", *at) != NULL);
        word->in_struct &= *at != '}';
    }
    word->start = at;
    word->length = word_length(at);
    word->after = at[word->length + strspn(at + word->length, " \t\n")];
    return *at;
}

static bool find_declared(ShaderReading *reading, GHashTable *declared, GError **error) {
    for (GlslWord word = {reading->code}; next_word(&word);) {
        g_autofree char *name = g_strndup(word.start, word.length);
        if (text_index(name, CHOICES("discard", "gl_FragDepth")) >= 0)
            return fail_input(error, place_of(reading, word.start - reading->code),
                              "with %s, clicks and the record of what was visible would no longer "
                              "match the picture. Return a colour instead.",
                              name);
        if (!word.depth && !word.in_directive && strchr("a,]}", word.before) && word.after &&
            strchr("(=;,[{", word.after) && text_index(name, given_names) < 0 &&
            !groups_of(reading->arena, "^(float|u?int|bool|[iub]?vec\\d|mat\\d(x\\d)?)$", name))
            g_hash_table_add(declared, g_steal_pointer(&name));
    }
    return true;
}

static const char *with_prefixes(const ShaderReading *reading, GHashTable *declared) {
    GString *text = g_string_new(NULL);
    const char *done = reading->code;
    for (GlslWord word = {reading->code}; next_word(&word); done = word.start) {
        g_autofree char *name = g_strndup(word.start, word.length);
        bool member = word.before == '.' || (word.in_struct && word.depth == 1 && word.after &&
                                             strchr(";,[", word.after));
        g_string_append_len(text, done, word.start - done);
        if (!member && g_hash_table_contains(declared, name))
            g_string_append(text, OWN_PREFIX);
    }
    g_string_append_printf(text, "%s\n", done);
    return arena_take(reading->arena, g_string_free(text, FALSE));
}

// True if effect() only ever hands its parameter straight to the functions that read the frame.
static bool is_pointwise(Arena *arena, const char *code) {
    char **parameter =
        groups_of(arena, "\\beffect\\s*\\((?:\\w+ )?vec2 (\\w+)\\)\\s*\\{(.*)", code);
    if (!parameter || groups_of(arena, "gl_Frag|dFd|fwidth|texture|#", code))
        return false;
    const char *other_use = arena_format(arena,
                                         "(?<!\\bcolour_at\\(|\\bdepth_at\\(|\\bnormal_at\\(|"
                                         "\\btarget_at\\()\\b%s\\b|\\b%s\\b(?!\\))",
                                         parameter[1], parameter[1]);
    return !groups_of(arena, other_use, parameter[2]);
}

OwnShader *own_shader_parse(Arena *arena, const char *text, const char *path, GError **error) {
    OwnShader *shader = arena_array(arena, OwnShader, 1);
    char *name = arena_keep(arena, g_path_get_basename(path), g_free);
    name[strlen(name) - strlen(OWN_ENDING)] = '\0';
    *shader = (OwnShader){name, g_intern_string(path)};
    if (!*name || strpbrk(name, "=,\n") || !g_utf8_validate(name, -1, NULL)) {
        fail_input(error, IN_FILE(path),
                   "a shader's name begins those of its settings, so it needs one without = or a "
                   "comma. Rename the file.");
        return NULL;
    }
    g_autoptr(GString) plain = g_string_new(text);
    g_string_replace(plain, "\u00a0", " ", 0); // code that is copied from a web page has these
    ShaderReading reading = {arena, shader, plain->str,
                             arena_keep(arena, g_strdup(plain->str), g_free)};
    g_autoptr(GHashTable) declared = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    if (!blank_comments(&reading, error) || !read_uniforms(&reading, error) ||
        !find_declared(&reading, declared, error))
        return NULL;
    // Looked for on their own, since a missing bracket above them is the compiler's to report.
    shader->shades =
        groups_of(arena, "\\bvec3\\s+shade\\s*\\(\\s*(\\w+\\s+)?Surface\\b", reading.code);
    shader->is_effect =
        groups_of(arena, "\\bvec3\\s+effect\\s*\\(\\s*(\\w+\\s+)?vec2\\b", reading.code);
    g_hash_table_add(declared, g_strdup(shader->shades ? "shade" : "effect"));
    shader->pointwise = is_pointwise(arena, reading.code);
    shader->text = with_prefixes(&reading, declared);
    return shader;
}
