#include "shaders/gl/program.h"

#include "base/io/embedded.h"
#include "base/text.h"

extern const EmbeddedFile shader_files[];

enum {
    // Drivers word their messages differently, and some lose the number of the file. So the lines
    // of a lab's text count from here, and any such number in a message is one of them.
    OWN_LINES = 100000
};

static void delete_program(gpointer program) {
    glDeleteProgram(GPOINTER_TO_UINT(program));
}

Programs *programs_new(void) {
    return g_hash_table_new_full(g_str_hash, g_str_equal, g_free, delete_program);
}

static char *assemble(const char *kind, const char *defines, const char *files) {
    GString *text = g_string_new(NULL);
    g_string_printf(text, "#version 330 core\n#define %s\n", kind);
    g_auto(GStrv) names = g_strsplit(defines, " ", -1);
    for (char **name = names; *name; name++)
        if (**name)
            g_string_append_printf(text, "#define %s\n", *name);
    g_auto(GStrv) paths = g_strsplit(files, " ", -1);
    for (int i = 0; paths[i]; i++) {
        if (strchr(paths[i], '=')) {
            g_string_append_printf(text, "#define %s\n", g_strdelimit(paths[i], "=", ' '));
            continue;
        }
        if (text_index(paths[i], (const char *const *)paths) < i)
            continue;
        const char *file = embedded_text(shader_files, paths[i]);
        if (!file)
            g_error("there is no shader file %s", paths[i]);
        // The driver's messages then give the file's place in the list, and its own line.
        g_string_append_printf(text, "#line 1 %d\n%s", i, file);
    }
    return g_string_free(text, FALSE);
}

// Gives the driver's first error, at the lab's own line if it names one.
static bool fail_in_own_file(const char *path, const char *log, GError **error) {
    g_autoptr(GRegex) regex =
        g_regex_new("^(?=.*error)(?:.*?[:(]([1-3]\\d{5})[):(](?:\\d+\\))?)?[\\s:]*(?:\\w* "
                    "?error\\s*\\w*:\\s*)?(.*?)[.\\s]*$",
                    G_REGEX_CASELESS | G_REGEX_MULTILINE | G_REGEX_RAW, 0, NULL);
    g_autoptr(GMatchInfo) match = NULL;
    bool found = g_regex_match(regex, log, 0, &match);
    g_autofree char *line = found ? g_match_info_fetch(match, 1) : NULL;
    g_autofree char *said = found ? g_match_info_fetch(match, 2) : g_strdup(log);
    g_autoptr(GString) cause = g_string_new(said);
    g_string_replace(cause, OWN_PREFIX, "", 0);
    Location where = {path, line && *line ? (int)g_ascii_strtoll(line, NULL, 10) - OWN_LINES : 0};
    return fail_input(error, where, "this shader does not compile: %s. Correct it%s.", cause->str,
                      strstr(said, "syntax") ? ", or the line before it" : "");
}

// `status` asks a shader whether it has compiled, or a program whether it has linked.
static bool succeeded(GLuint object, GLenum status, const char *files, const char *own_path,
                      GError **error) {
    bool links = status == GL_LINK_STATUS;
    GLint done = 0;
    char log[1 << 14] = "";
    (links ? glGetProgramiv : glGetShaderiv)(object, status, &done);
    (links ? glGetProgramInfoLog : glGetShaderInfoLog)(object, sizeof log, NULL, log);
    if (!done && own_path)
        return fail_in_own_file(own_path, log, error);
    return done || fail_system(error, "the graphics driver cannot %s %s. Try a newer driver.\n%s",
                               links ? "link" : "compile", files, log);
}

static bool attach(GLuint program, GLenum type, ProgramSource source, GError **error) {
    bool vertex = type == GL_VERTEX_SHADER;
    const char *files = vertex ? source.vertex : source.fragment;
    g_autofree char *text = assemble(vertex ? "VERTEX" : "FRAGMENT", source.defines, files);
    g_autofree char *line = g_strdup_printf("#line %d\n", source.text_path ? OWN_LINES + 1 : 1);
    GLuint shader = glCreateShader(type);
    glShaderSource(shader, !vertex && source.text ? 3 : 1,
                   (const char *const[]){text, line, source.text}, NULL);
    glCompileShader(shader);
    glAttachShader(program, shader);
    glDeleteShader(shader);
    return succeeded(shader, GL_COMPILE_STATUS, files, vertex ? NULL : source.text_path, error);
}

static bool link_program(GLuint program, ProgramSource source, GError **error) {
    glLinkProgram(program);
    return succeeded(program, GL_LINK_STATUS, source.fragment, source.text_path, error);
}

GLuint programs_get(Programs *programs, ProgramSource source, GError **error) {
    source.defines = source.defines ? source.defines : "";
    g_autofree char *key =
        g_strjoin(";", source.defines, source.vertex, source.fragment, source.text, NULL);
    GLuint program = GPOINTER_TO_UINT(g_hash_table_lookup(programs, key));
    if (program)
        return program;
    program = glCreateProgram();
    if (!attach(program, GL_VERTEX_SHADER, source, error) ||
        !attach(program, GL_FRAGMENT_SHADER, source, error) ||
        !link_program(program, source, error)) {
        glDeleteProgram(program);
        return 0;
    }
    g_hash_table_insert(programs, g_steal_pointer(&key), GUINT_TO_POINTER(program));
    return program;
}

void uniform_int(GLuint program, const char *name, int value) {
    glUniform1i(glGetUniformLocation(program, name), value);
}

void uniform_float(GLuint program, const char *name, float value) {
    glUniform1f(glGetUniformLocation(program, name), value);
}

void uniform_vec2(GLuint program, const char *name, vec2s value) {
    glUniform2fv(glGetUniformLocation(program, name), 1, value.raw);
}

void uniform_vec3(GLuint program, const char *name, vec3s value) {
    glUniform3fv(glGetUniformLocation(program, name), 1, value.raw);
}

void uniform_vec4(GLuint program, const char *name, vec4s value) {
    glUniform4fv(glGetUniformLocation(program, name), 1, value.raw);
}

void uniform_mat4(GLuint program, const char *name, mat4s value) {
    glUniformMatrix4fv(glGetUniformLocation(program, name), 1, GL_FALSE, (float *)value.raw);
}

void texture_bind_as(GLenum target, int unit, GLuint texture) {
    glActiveTexture(GL_TEXTURE0 + unit);
    glBindTexture(target, texture);
}

void texture_bind(int unit, GLuint texture) {
    texture_bind_as(GL_TEXTURE_2D, unit, texture);
}

static void delete_texture(gpointer texture) {
    glDeleteTextures(1, (GLuint[]){GPOINTER_TO_UINT(texture)});
}

GLuint texture_new(Arena *arena, GLenum target, GLenum filter) {
    GLuint texture = 0;
    glGenTextures(1, &texture);
    if (arena)
        arena_keep(arena, GUINT_TO_POINTER(texture), delete_texture);
    texture_bind_as(target, PICTURE_UNIT, texture);
    if (target == GL_TEXTURE_BUFFER)
        return texture;
    glTexParameteri(target, GL_TEXTURE_MIN_FILTER, (GLint)filter);
    glTexParameteri(target, GL_TEXTURE_MAG_FILTER, (GLint)filter);
    glTexParameteri(target, GL_TEXTURE_WRAP_S, GL_CLAMP_TO_EDGE);
    glTexParameteri(target, GL_TEXTURE_WRAP_T, GL_CLAMP_TO_EDGE);
    glTexParameteri(target, GL_TEXTURE_WRAP_R, GL_CLAMP_TO_EDGE);
    glTexParameteri(target, GL_TEXTURE_MAX_LEVEL, 0);
    return texture;
}

GLuint texture_of_image(Arena *arena, const Image *image, const char *name, GError **error) {
    GLint largest = 0;
    glGetIntegerv(GL_MAX_TEXTURE_SIZE, &largest);
    if (MAX(image->width, image->height) > largest)
        return fail_input(error, NOWHERE,
                          "the texture of %s is %dx%d, and this graphics card takes %d pixels a "
                          "side. Scale it down.",
                          name, image->width, image->height, largest);
    GLuint texture = texture_new(arena, GL_TEXTURE_2D, GL_LINEAR);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_SRGB8_ALPHA8, image->width, image->height, 0, GL_RGBA,
                 GL_UNSIGNED_BYTE, image->pixels);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_S, GL_REPEAT);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_T, GL_REPEAT);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MAX_LEVEL, 1000);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_LINEAR_MIPMAP_LINEAR);
    glGenerateMipmap(GL_TEXTURE_2D);
    return texture;
}

static void delete_vertex_array(gpointer array) {
    glDeleteVertexArrays(1, (GLuint[]){GPOINTER_TO_UINT(array)});
}

GLuint vertex_array_new(Arena *arena) {
    GLuint array = 0;
    glGenVertexArrays(1, &array);
    arena_keep(arena, GUINT_TO_POINTER(array), delete_vertex_array);
    glBindVertexArray(array);
    return array;
}

static void delete_buffer(gpointer buffer) {
    glDeleteBuffers(1, (GLuint[]){GPOINTER_TO_UINT(buffer)});
}

GLuint buffer_new(Arena *arena, GLenum target) {
    GLuint buffer = 0;
    glGenBuffers(1, &buffer);
    arena_keep(arena, GUINT_TO_POINTER(buffer), delete_buffer);
    glBindBuffer(target, buffer);
    return buffer;
}

GLuint buffer_texture_new(Arena *arena, GLuint *buffer, GLenum format, size_t size, GLenum usage) {
    *buffer = buffer_new(arena, GL_TEXTURE_BUFFER);
    glBufferData(GL_TEXTURE_BUFFER, size, NULL, usage);
    GLuint texture = texture_new(arena, GL_TEXTURE_BUFFER, GL_NONE);
    glTexBuffer(GL_TEXTURE_BUFFER, format, *buffer);
    return texture;
}
