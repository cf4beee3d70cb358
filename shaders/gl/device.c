#include "shaders/gl/device.h"

#include "shaders/gl/program.h"
#include "shaders/software/driver.h"

Renderer *renderer_new(GError **error) {
    driver_keep_freed_memory();
    glewExperimental = GL_TRUE;
    GLenum status = glewInit();
    // Without GLX, as off screen and on Wayland, the functions are loaded all the same.
    if (status != GLEW_OK && status != GLEW_ERROR_NO_GLX_DISPLAY) {
        fail_system(error, "cannot load OpenGL: %s. Install a graphics driver, such as Mesa.",
                    (const char *)glewGetErrorString(status));
        return NULL;
    }
    glGetError(); // GLEW asks a core context for its extensions in the old way
    const char *version = (const char *)glGetString(GL_VERSION);
    if (!GLEW_VERSION_3_3) {
        fail_system(error, "the graphics driver has OpenGL %s, and 3.3 is needed. Update it.",
                    version);
        return NULL;
    }
    glDisable(GL_DITHER);
    Renderer *renderer = g_new0(Renderer, 1);
    renderer->programs = programs_new();
    renderer->device =
        g_strdup_printf("%s, OpenGL %s", (const char *)glGetString(GL_RENDERER), version);
    renderer->software = driver_is_software(renderer->device);
    return renderer;
}

void renderer_free(Renderer *renderer) {
    g_hash_table_unref(renderer->programs);
    g_free(renderer->device);
    g_free(renderer);
}

const char *renderer_device(const Renderer *renderer) {
    return renderer->device;
}

void renderer_finish(Renderer *renderer) {
    (void)renderer;
    glFinish();
}
