// Draws the listed conditions on this driver.
#pragma once

#include "shaders/renderer.h"

typedef struct {
    Arena *arena;
    Renderer *renderer;
    SettingsRegistry *registry;
    char **conditions;
    const char *folder; // temporary, with the files that they read
} SpecimenSet;

SpecimenSet *specimens_new(Renderer *renderer, GError **error);
void specimens_free(SpecimenSet *specimens);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(SpecimenSet, specimens_free)

Settings *specimen_settings(const SpecimenSet *specimens, const char *condition, GError **error);
// Compiles and runs all of its shaders, and gives its picture at the size of a reference.
Image *specimen_draw(const SpecimenSet *specimens, const char *condition, GError **error);
// Also compares that with the reference.
bool specimen_check(const SpecimenSet *specimens, const char *condition, GError **error);
