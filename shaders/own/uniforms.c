#include "shaders/own/uniforms.h"

#include "base/io/image.h"
#include "scenarios/modifiers/colouring.h"
#include "shaders/shading/linear_light.h"

bool own_uniforms_load(OwnUniforms *self, Arena *arena, const OwnShader *shader,
                       const Settings *settings, GError **error) {
    self->shader = shader;
    for (int i = 0; i < shader->uniform_count; i++) {
        const Setting *row = &shader->uniforms[i].row;
        if (row->type != SETTING_PATH)
            continue;
        const char *path = settings_text(settings, row->name);
        g_autoptr(Image) image = image_read(path, error);
        self->pictures[i] = image ? texture_of_image(arena, image, path, error) : 0;
        if (!self->pictures[i])
            return false;
    }
    own_uniforms_update(self, settings);
    return true;
}

void own_uniforms_update(OwnUniforms *self, const Settings *settings) {
    for (int i = 0; i < self->shader->uniform_count; i++) {
        const OwnUniform *uniform = &self->shader->uniforms[i];
        const Setting *row = &uniform->row;
        OwnValue *value = &self->values[i];
        *value = uniform->initial;
        // A default that is written out means the same as one that is not, to the last bit.
        if (row->type == SETTING_PATH || !own_is_given(settings, uniform) ||
            settings_is(settings, row->name, row->initial))
            continue;
        if (row->type == SETTING_TEXT) {
            colour_parse(settings_text(settings, row->name), &value->colour, NULL);
            for (int k = 0; k < 3; k++)
                value->colour.raw[k] = linear_light(value->colour.raw[k]);
        } else {
            value->number = row->type == SETTING_BOOLEAN ? settings_boolean(settings, row->name)
                                                         : settings_number(settings, row->name);
        }
    }
}

void own_uniforms_set(const OwnUniforms *self, GLuint program) {
    for (int i = 0, unit = FIRST_OWN_UNIT; i < self->shader->uniform_count; i++) {
        const OwnUniform *uniform = &self->shader->uniforms[i];
        if (self->pictures[i]) {
            texture_bind(unit, self->pictures[i]);
            uniform_int(program, uniform->variable, unit++);
        } else if (uniform->row.type == SETTING_TEXT) {
            uniform_vec3(program, uniform->variable, self->values[i].colour);
        } else if (uniform->row.type == SETTING_NUMBER) {
            uniform_float(program, uniform->variable, self->values[i].number);
        } else {
            uniform_int(program, uniform->variable, (int)self->values[i].number);
        }
    }
}
