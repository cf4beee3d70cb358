#include "shaders/gl/program.h"

#include "base/io/embedded.h"

extern const EmbeddedFile shader_files[];

struct Programs {
    GHashTable *by_source;
};

static void delete_program(gpointer program) {
    glDeleteProgram(GPOINTER_TO_UINT(program));
}

Programs *programs_new(void) {
    Programs *programs = g_new(Programs, 1);
    programs->by_source = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, delete_program);
    return programs;
}

void programs_free(Programs *programs) {
    g_hash_table_unref(programs->by_source);
    g_free(programs);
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

static bool attach(GLuint program, GLenum type, const char *defines, const char *files,
                   const char *ending, GError **error) {
    g_autofree char *text =
        assemble(type == GL_VERTEX_SHADER ? "VERTEX" : "FRAGMENT", defines, files);
    GLuint shader = glCreateShader(type);
    glShaderSource(shader, 2, (const char *const[]){text, ending ? ending : ""}, NULL);
    glCompileShader(shader);
    GLint compiled = 0;
    char log[2048] = "";
    glGetShaderiv(shader, GL_COMPILE_STATUS, &compiled);
    glGetShaderInfoLog(shader, sizeof log, NULL, log);
    glAttachShader(program, shader);
    glDeleteShader(shader);
    return compiled ||
           fail_system(error,
                       "the graphics driver cannot compile %s. ExposureTrial a newer driver.\n%s",
                       files, log);
}

static bool link_program(GLuint program, const char *files, GError **error) {
    glLinkProgram(program);
    GLint linked = 0;
    char log[2048] = "";
    glGetProgramiv(program, GL_LINK_STATUS, &linked);
    glGetProgramInfoLog(program, sizeof log, NULL, log);
    return linked ||
           fail_system(error,
                       "the graphics driver cannot link %s. ExposureTrial a newer driver.\n%s",
                       files, log);
}

GLuint programs_get(Programs *programs, ProgramSource source, GError **error) {
    const char *defines = source.defines ? source.defines : "";
    g_autofree char *key =
        g_strjoin(";", defines, source.vertex, source.fragment, source.text, NULL);
    GLuint program = GPOINTER_TO_UINT(g_hash_table_lookup(programs->by_source, key));
    if (program)
        return program;
    program = glCreateProgram();
    if (!attach(program, GL_VERTEX_SHADER, defines, source.vertex, NULL, error) ||
        !attach(program, GL_FRAGMENT_SHADER, defines, source.fragment, source.text, error) ||
        !link_program(program, source.fragment, error)) {
        glDeleteProgram(program);
        return 0;
    }
    g_hash_table_insert(programs->by_source, g_steal_pointer(&key), GUINT_TO_POINTER(program));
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

void texture_bind(int unit, GLuint texture) {
    glActiveTexture(GL_TEXTURE0 + unit);
    glBindTexture(GL_TEXTURE_2D, texture);
}

GLuint texture_new(GLenum filter) {
    GLuint texture = 0;
    glGenTextures(1, &texture);
    texture_bind(PICTURE_UNIT, texture);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, (GLint)filter);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MAG_FILTER, (GLint)filter);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_S, GL_CLAMP_TO_EDGE);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_T, GL_CLAMP_TO_EDGE);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MAX_LEVEL, 0);
    return texture;
}
