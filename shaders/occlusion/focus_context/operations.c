#include "shaders/occlusion/focus_context/operations.h"

const char *const operation_names[] = {"buffer", "video",   "colour",  "edges",     "curvature",
                                       "family", "id",      "depth",   "footprint", "lens",
                                       "show",   "discard", "compose", NULL};

#define OPTIONS(...) ((const Setting[]){__VA_ARGS__, {0}})
#define WIDTH                                                                                      \
    { "width", SETTING_INTEGER, "pixels", 1, 32 }

// docs/focus-context.md explains them.
const Setting *const operation_options[OPERATION_COUNT] = {
    [SOURCE_BUFFER] = OPTIONS(
        {"objects", SETTING_TEXT},
        {"test", SETTING_CHOICE, .initial = "nearest", .choices = CHOICES("nearest", "farthest")},
        // In the order of Faces.
        {"faces", SETTING_CHOICE, .initial = "auto",
         .choices = CHOICES("auto", "front", "back", "both")},
        {"role", SETTING_CHOICE, .initial = "auto",
         .choices = CHOICES("auto", "focus", "context")}),
    [FILTER_COLOUR] = OPTIONS({"low", SETTING_TEXT, .initial = "black"},
                              {"high", SETTING_TEXT, .initial = "white"}),
    [FILTER_EDGES] =
        OPTIONS({"from", SETTING_LIST, .choices = CHOICES("colour", "depth", "normals", "id")},
                WIDTH, {"contrast", SETTING_NUMBER, NULL, 0.004, 1, "0.15"},
                {"step", SETTING_NUMBER, NULL, 0.0001, 1, "0.006"},
                {"angle", SETTING_NUMBER, "degrees", 1, 179, "35"}),
    [FILTER_CURVATURE] = OPTIONS({"radius", SETTING_NUMBER, "world units", 1e-6, 1e6}, WIDTH),
    [FILTER_FAMILY] = OPTIONS({"is", SETTING_LIST}),
    [FILTER_ID] = OPTIONS({"is", SETTING_LIST}),
    [FILTER_DEPTH] = OPTIONS({"near", SETTING_NUMBER, "world units", 0, 1e9, "0"},
                             {"far", SETTING_NUMBER, "world units", 0, 1e9, "1e9"}),
    [FILTER_FOOTPRINT] =
        OPTIONS({"of", SETTING_TEXT}, {"where", SETTING_CHOICE, .initial = "anywhere",
                                       .choices = CHOICES("anywhere", "behind", "in-front")}),
    [FILTER_LENS] = OPTIONS({"radius", SETTING_INTEGER, "pixels", 1, 4000},
                            {"shape", SETTING_CHOICE, .choices = CHOICES("circle", "square")},
                            {"rim", SETTING_BOOLEAN}, {"at", SETTING_LIST}),
    [LEAF_SHOW] = OPTIONS({"colour", SETTING_TEXT}, {"tone", SETTING_TEXT},
                          {"opacity", SETTING_NUMBER, NULL, 0, 1, "1"},
                          {"saturation", SETTING_NUMBER, NULL, 0, 4, "1"},
                          {"brightness", SETTING_NUMBER, NULL, -1, 1, "0"},
                          {"outline", SETTING_TEXT}, WIDTH, {"place", SETTING_TEXT}),
    [LEAF_COMPOSE] = OPTIONS({"n", SETTING_INTEGER, NULL, 1, 12}, {"inside", SETTING_TEXT}),
};
