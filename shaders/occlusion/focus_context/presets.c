#include "shaders/occlusion/focus_context/presets.h"

#include "scenarios/modifiers/colouring.h"
#include "scenarios/modifiers/footage/footage.h"

typedef enum {
    PRESET_NAIVE,
    PRESET_ALL_EDGES,
    PRESET_VISIBLE_EDGES,
    PRESET_SECOND_LEVEL,
    PRESET_FIRST_HIT,
    PRESET_LENS,
    PRESET_OVER_FOCUS,
    PRESET_OCCLUDED,
} Preset;

const Setting focus_settings[] = {
    {"focus.preset", SETTING_CHOICE, .initial = "visible-edges",
     .choices = CHOICES("naive", "all-edges", "visible-edges", "second-level", "first-hit", "lens",
                        "over-focus", "occluded"),
     .help = "A ready-made filter graph, which decides what is kept of the context."},
    {"focus.graph", SETTING_TEXT, .help = "A filter graph of your own, in place of the preset."},
    {"focus.colour", SETTING_TEXT, .initial = "own",
     .help = "The colour in which a preset shades the focus: own, a name such as red, or #rrggbb."},
    {"focus.edges", SETTING_CHOICE, .initial = "model",
     .choices = CHOICES("model", "video", "video-in-footprint", "video-in-lens"),
     .help = "Where a preset takes the visible context's edges from."},
    {"focus.edge_colour", SETTING_TEXT, .initial = "#14181f",
     .help = "The colour of a preset's edges; own keeps their fragments' colours."},
    {"focus.edge_width", SETTING_INTEGER, "pixels", 1, 32, "2", .help = "The width of edges."},
    {"focus.strategy", SETTING_CHOICE, .initial = "auto",
     .choices = CHOICES("auto", STRATEGY_NAMES),
     .help = "Which of a pixel's sorted fragments are blended; auto leaves it to the graph."},
    {"focus.lens_strategy", SETTING_CHOICE, .initial = "same",
     .choices = CHOICES("same", STRATEGY_NAMES), .help = "Another strategy inside the lens."},
    {"focus.layers", SETTING_INTEGER, "fragments", 1, MOST_BUFFERS, "2",
     .help = "How many fragments the strategy first-n keeps."},
    {"focus.lens_radius", SETTING_INTEGER, "pixels", 1, 4000, "160",
     .help = "The radius of the lens under the mouse."},
    {"focus.lens_shape", SETTING_CHOICE, .initial = "circle",
     .choices = CHOICES("circle", "square"), .help = "The shape of that lens."},
    {"focus.lens_rim", SETTING_BOOLEAN, .initial = "true", .help = "Whether its rim is drawn."},
    {"focus.lens_object", SETTING_TEXT,
     .help =
         "A name pattern: the footprint of these objects is the lens, in place of the mouse's."},
    {0},
};

typedef struct {
    GString *text;
    const Settings *settings;
    bool has_lens_object;
} Writer;

static void say(Writer *writer, const char *format, ...) G_GNUC_PRINTF(2, 3);

static void say(Writer *writer, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    g_string_append_c(writer->text, '\n');
    g_string_append_vprintf(writer->text, format, arguments);
    va_end(arguments);
}

// Gives the name of the node that has the lens's fragments. Without inputs, that of a lens object
// is its buffer.
static const char *say_lens(Writer *writer, const char *name, const char *inputs) {
    g_autofree char *pattern = g_strdup(settings_text(writer->settings, "focus.lens_object"));
    if (*pattern && !writer->has_lens_object) // a pattern's ? matches what quotes cannot hold
        say(writer, "lens-object = buffer objects=\"%s\"", g_strdelimit(pattern, "\"\n", '?'));
    writer->has_lens_object = *pattern;
    if (!*pattern)
        say(writer, "%s = lens %s", name, inputs);
    else if (*inputs)
        say(writer, "%s = footprint %s of=lens-object", name, inputs);
    return *pattern && !*inputs ? "lens-object" : name;
}

// " OPTION=COLOUR", or nothing for a fragment's own colour.
static char *colour_option(const Settings *settings, const char *option, const char *setting) {
    return settings_is(settings, setting, "own")
               ? g_strdup("")
               : g_strdup_printf(" %s=%s", option, settings_text(settings, setting));
}

static void say_visible_edges(Writer *writer, Preset preset, const char *line, bool secondary) {
    const Settings *settings = writer->settings;
    const char *input = "video", *place = " place=front", *cues = "";
    if (settings_is(settings, "focus.edges", "model")) {
        input = "context";
        place = "";
        cues = " from=colour,depth,normals,id";
    } else if (settings_is(settings, "focus.edges", "video-in-footprint")) {
        place = " place=context";
    }
    if (preset == PRESET_LENS || settings_is(settings, "focus.edges", "video-in-lens"))
        input = say_lens(writer, "in-lens", input);
    if (preset == PRESET_OVER_FOCUS) {
        say(writer, "over-focus = footprint %s of=focus", input);
        input = "over-focus";
    }
    say(writer, "lines = edges %s%s", input, cues);
    say(writer, "show lines%s%s", line, place);
    if (preset == PRESET_ALL_EDGES || preset == PRESET_FIRST_HIT) {
        say(writer, "back = buffer context secondary test=farthest");
        say(writer, "back-lines = edges back");
        say(writer, "show back-lines%s", line);
    }
    if (secondary) {
        say(writer, "inner-lines = edges secondary");
        say(writer, "show inner-lines%s", preset == PRESET_ALL_EDGES ? line : " colour=#ffd400");
    }
}

static void say_preset(Writer *writer) {
    const Settings *settings = writer->settings;
    Preset preset = (Preset)settings_choice(settings, "focus.preset");
    g_autofree char *tone = colour_option(settings, "tone", "focus.colour");
    g_autofree char *line = colour_option(settings, "colour", "focus.edge_colour");
    bool secondary =
        preset == PRESET_ALL_EDGES || preset == PRESET_SECOND_LEVEL || preset == PRESET_FIRST_HIT;
    if (secondary) { // at equal depths the earlier buffer leads
        say(writer, "secondary = buffer secondary");
        say(writer, "context = buffer context secondary");
    }
    // Where the backdrop would only repeat the buffers, they stand in for it.
    if (footage_is_named(settings) || footage_has_error(settings) ||
        settings_boolean(settings, "video.ground") ||
        !settings_is(settings, "focus.edges", "model"))
        say(writer, "show video");
    else
        say(writer, "show context place=behind");
    if (*settings_text(settings, "objects.impenetrable")) {
        say(writer, "solid = buffer impenetrable");
        say(writer, "walled = footprint focus of=solid where=behind");
        say(writer, "discard walled");
    }
    if (preset == PRESET_OCCLUDED) {
        say(writer, "hidden = footprint focus of=context where=behind");
        say(writer, "show hidden.context%s", tone);
        say(writer, "show hidden opacity=0.3%s", tone);
        say(writer, "lines = edges hidden");
        say(writer, "show lines%s", line);
        return;
    }
    say(writer, "show focus%s", tone);
    if (preset == PRESET_FIRST_HIT) {
        say(writer, "cover = footprint context secondary of=focus");
        say(writer, "show cover opacity=0.25");
    }
    if (preset != PRESET_NAIVE)
        say_visible_edges(writer, preset, line, secondary);
    if (preset == PRESET_FIRST_HIT)
        say(writer, "compose first-hit");
}

static bool check_preset_options(const Settings *settings, GError **error) {
    bool own_graph = *settings_text(settings, "focus.graph");
    for (const char *const *name =
             CHOICES("focus.preset", "focus.edges", "focus.colour", "focus.edge_colour");
         *name; name++) {
        if (!settings_changed(settings, *name))
            continue;
        Location where = settings_location(settings, *name);
        if (own_graph)
            return fail_input(error, where,
                              "%s has no effect beside focus.graph. Remove one of the two.", *name);
        if (g_str_has_suffix(*name, "colour") && !settings_is(settings, *name, "own") &&
            !colour_parse(settings_text(settings, *name), &(vec3s){0}, error)) {
            g_prefix_error(error, "%s: ", *name);
            return error_locate(error, where);
        }
    }
    return true;
}

// Else the levels of a factor would differ in having a backdrop, or in nothing at all.
static bool check_backdrop(const Graph *graph, const Settings *settings, GError **error) {
    return graph->has_video || footage_is_named(settings) ||
           !(footage_has_error(settings) || settings_boolean(settings, "video.ground")) ||
           fail_input(error, graph->where,
                      "the video settings need a backdrop, and the graph has none. Add the line "
                      "\"show video\".");
}

Graph *presets_graph(const Settings *settings, GError **error) {
    if (!check_preset_options(settings, error))
        return NULL;
    g_autoptr(GString) text = g_string_new(settings_text(settings, "focus.graph"));
    Writer writer = {text, settings};
    Location where = settings_location(settings, "focus.graph");
    int own_lines = text->len > 0;
    for (const char *c = text->str; *c; c++)
        own_lines += *c == '\n';
    if (!text->len)
        say_preset(&writer);
    if (!settings_is(settings, "focus.strategy", "auto"))
        say(&writer, "compose %s", settings_text(settings, "focus.strategy"));
    if (!settings_is(settings, "focus.lens_strategy", "same"))
        say(&writer, "compose %s inside=%s", settings_text(settings, "focus.lens_strategy"),
            say_lens(&writer, "strategy-lens", ""));
    g_autoptr(Graph) graph = graph_parse(text->str, where, settings, error);
    if (!graph || !check_backdrop(graph, settings, error))
        return NULL;
    // Later errors must not send the user to a line that they did not write.
    for (int i = 0; i < graph->node_count; i++)
        if (graph->nodes[i].line > own_lines)
            graph->nodes[i].line = 0;
    return g_steal_pointer(&graph);
}
