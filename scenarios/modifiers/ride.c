#include "scenarios/modifiers/ride.h"

#include "scenarios/definition.h"

#include <math.h>

static const float FARTHEST = 1e7f;

const Setting ride_settings[] = {
    {"route.file", SETTING_PATH,
     .help = "A CSV file with the columns x, y and z. The viewer rides through these points."},
    {"route.duration", SETTING_NUMBER, "s", 0, 3600, "0",
     .help = "How long a ride of the whole route takes; 0 for the scenario's own speed."},
    {"route.start", SETTING_NUMBER, NULL, 0, 1, "0",
     .help = "The share of the route that is behind the viewer when a ride starts."},
    {"route.distractors", SETTING_CHOICE, .initial = "any", .choices = CHOICES("any", "middle"),
     .help = "Where recall-path's wrong maps differ from the route. With middle, all four share "
             "their first and last turn; in the city that takes a ride of 8 blocks or more."},
    {0}};

static bool read_point(Table *table, const int *columns, vec3s *point, GError **error) {
    for (int axis = 0; axis < 3; axis++) {
        double number = 0;
        if (!table_number(table, columns[axis], &number, error))
            return false;
        if (isnan(number))
            return fail_input(error, table_location(table),
                              "the point has no %c. Fill it in, or remove the row.", 'x' + axis);
        if (fabs(number) > FARTHEST)
            return fail_input(error, table_location(table),
                              "%c is beyond ten million. Use the scene's own units.", 'x' + axis);
        point->raw[axis] = (float)number;
    }
    return true;
}

Route *ride_read_route(Table *table, GError **error) {
    Location header = table_location(table);
    int columns[3];
    for (int axis = 0; axis < 3; axis++) {
        columns[axis] = table_find_column(table, (char[]){(char)('x' + axis), 0});
        if (columns[axis] < 0) {
            fail_input(error, header, "there is no column %c. Name three columns x, y and z.",
                       'x' + axis);
            return NULL;
        }
    }
    g_autoptr(GArray) points = g_array_new(FALSE, FALSE, sizeof(vec3s));
    GError *failure = NULL;
    vec3s point = ORIGIN;
    while (!failure && table_next_row(table, &failure)) {
        if (points->len == ROUTE_MOST_CORNERS)
            fail_input(&failure, table_location(table),
                       "the route has more than %d points. Thin it out.", ROUTE_MOST_CORNERS);
        else if (read_point(table, columns, &point, &failure))
            g_array_append_val(points, point);
    }
    if (failure) {
        g_propagate_error(error, failure);
        return NULL;
    }
    Route *route = route_new((const vec3s *)points->data, (int)points->len, INFINITY);
    if (!route)
        fail_input(error, IN_FILE(header.file),
                   "the route has no length. Give at least two different points.");
    return route;
}

static bool ride_file(Scene *scene, const char *path, GError **error) {
    g_autoptr(Table) table = table_open(path, error);
    Route *route = table ? ride_read_route(table, error) : NULL;
    if (!route)
        return false;
    // An orbit's optics suit a viewer who stays outside the scene.
    if (scene->navigation == NAVIGATION_ORBIT)
        scene->optics = (Optics){glm_rad(60), box_radius(scene->bounds) / 200, 0};
    Box everything = scene->bounds;
    for (int i = 0; i < route->corner_count; i++)
        everything = box_include(everything, route->corners[i].point);
    scene->optics.far = fmaxf(scene->optics.far, 2 * box_radius(everything));
    scene_set_route(scene, route, true);
    return true;
}

static bool refuse_timing(const Settings *settings, GError **error) {
    const char *name = scenario_first_changed(settings, CHOICES("route.duration", "route.start"));
    return !name ||
           fail_input(error, settings_location(settings, name),
                      "%s has no effect in a scene with no ride. Remove it, or set route.file.",
                      name);
}

bool ride_apply(Scene *scene, const Settings *settings, GError **error) {
    const char *path = settings_text(settings, "route.file");
    if (*path && !ride_file(scene, path, error))
        return false;
    Route *route = scene_route(scene);
    if (!route || scene->ride != route_ride)
        return refuse_timing(settings, error);
    double duration = settings_number(settings, "route.duration");
    if (duration > 0)
        route->speed = (float)(route->length / fmax(duration, 1e-3));
    route->origin = route->length * (float)settings_number(settings, "route.start");
    scene->start = route_ride(scene, 0);
    return true;
}
