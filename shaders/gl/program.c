#include "shaders/gl/program.h"

#include "base/io/embedded.h"

extern const EmbeddedFile shader_files[];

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
        const char *file = embedded_text(shader_files, paths[i]);
        if (!file)
            g_error("there is no shader file %s", paths[i]);
        // The driver's messages then give the file's place in the list, and its own line.
        g_string_append_printf(text, "#line 1 %d\n%s", i, file);
    }
    return g_string_free(text, FALSE);
}

// `status` asks a shader whether it has compiled, or a program whether it has linked.
static bool succeeded(GLuint object, GLenum status, const char *files, GError **error) {
    bool links = status == GL_LINK_STATUS;
    GLint done = 0;
    char log[2048] = "";
    (links ? glGetProgramiv : glGetShaderiv)(object, status, &done);
    (links ? glGetProgramInfoLog : glGetShaderInfoLog)(object, sizeof log, NULL, log);
    return done || fail_system(error, "the graphics driver cannot %s %s. Try a newer driver.\n%s",
                               links ? "link" : "compile", files, log);
}

static bool attach(GLuint program, GLenum type, const char *defines, const char *files,
                   const char *ending, GError **error) {
    g_autofree char *text =
        assemble(type == GL_VERTEX_SHADER ? "VERTEX" : "FRAGMENT", defines, files);
    GLuint shader = glCreateShader(type);
    glShaderSource(shader, 2, (const char *const[]){text, ending ? ending : ""}, NULL);
    glCompileShader(shader);
    glAttachShader(program, shader);
    glDeleteShader(shader);
    return succeeded(shader, GL_COMPILE_STATUS, files, error);
}

static bool link_program(GLuint program, const char *files, GError **error) {
    glLinkProgram(program);
    return succeeded(program, GL_LINK_STATUS, files, error);
}

GLuint programs_get(Programs *programs, ProgramSource source, GError **error) {
    const char *defines = source.defines ? source.defines : "";
    g_autofree char *key =
        g_strjoin(";", defines, source.vertex, source.fragment, source.text, NULL);
    GLuint program = GPOINTER_TO_UINT(g_hash_table_lookup(programs, key));
    if (program)
        return program;
    program = glCreateProgram();
    if (!attach(program, GL_VERTEX_SHADER, defines, source.vertex, NULL, error) ||
        !attach(program, GL_FRAGMENT_SHADER, defines, source.fragment, source.text, error) ||
        !link_program(program, source.fragment, error)) {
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
