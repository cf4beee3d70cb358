// How the time to read a model grows: a generated file against one of a tenth its size.
#include "base/io/output.h"
#include "harness/bench/bench.h"
#include "harness/study/temporary_folder.h"
#include "scenarios/model/reader.h"

typedef struct {
    void (*write)(GString *file, int count);
    const char *extension;
    int count;
} ModelCase;

typedef struct {
    const char *path;
    GError **error; // of the case, which must not be NULL
} ModelRun;

static void write_obj_parts(GString *file, int count) {
    for (int i = 0; i < count; i++)
        g_string_append_printf(file, "o part%d\nv %d 0 0\nv %d 1 0\nv %d 0 1\nf -3 -2 -1\n", i, i,
                               i, i);
}

static void write_gltf_parts(GString *file, int count) {
    g_string_append(
        file,
        "{'asset':{'version':'2.0'},'meshes':[{'primitives':[{'attributes':{'POSITION':0}}]}],"
        "'accessors':[{'bufferView':0,'componentType':5121,'count':3,'type':'VEC3'}],"
        "'bufferViews':[{'buffer':0,'byteLength':9}],'buffers':[{'uri':'data:;base64,AAAAAQAAAAEA'}"
        "],'nodes':[");
    for (int i = 0; i < count; i++)
        g_string_append_printf(file, "%s{'name':'part%d','mesh':0,'translation':[%d,0,0]}",
                               i ? "," : "", i, i);
    g_strdelimit(g_string_append(file, "]}")->str, "'", '"');
}

enum {
    ROW = 250 // squares of rough ground, without normals
};

static vec3s ground_point(int index) {
    int x = index % (ROW + 1), z = index / (ROW + 1);
    return XYZ(x, (random_mix(1, index) & 3) / 8.0f, z);
}

static int ground_corner(int triangle, int corner) {
    static const int steps[2][3] = {{0, ROW + 1, 1}, {1, ROW + 1, ROW + 2}};
    return triangle / 2 + triangle / 2 / ROW + steps[triangle % 2][corner];
}

static void write_obj_triangles(GString *file, int count) {
    for (int i = 0; i <= ground_corner(count - 1, 2); i++)
        g_string_append_printf(file, "v %f %f %f\n", ground_point(i).x, ground_point(i).y,
                               ground_point(i).z);
    for (int i = 0; i < count; i++)
        g_string_append_printf(file, "f %d %d %d\n", ground_corner(i, 0) + 1,
                               ground_corner(i, 1) + 1, ground_corner(i, 2) + 1);
}

static void write_stl_triangles(GString *file, int count) {
    g_string_append_len(file, (const char *)(uint32_t[21]){[20] = count}, 84);
    for (int i = 0; i < count; i++) {
        vec3s facet[5] = {0};
        for (int corner = 0; corner < 3; corner++)
            facet[1 + corner] = ground_point(ground_corner(i, corner));
        g_string_append_len(file, (const char *)facet, 50);
    }
}

static void read_model(void *data, G_GNUC_UNUSED int step) {
    const ModelRun *run = data;
    G_GNUC_UNUSED g_autoptr(Model) model =
        *run->error ? NULL : model_read(run->path, "y", false, run->error);
}

static bool measure(Bench *bench, Figures *figures, GError **error) {
    const ModelCase *which = bench_parameters(bench);
    g_autoptr(Arena) arena = arena_new();
    const char *folder = temporary_folder(arena, error);
    if (!folder)
        return false;
    ModelRun runs[2];
    for (int i = 0; i < 2; i++) {
        runs[i] = (ModelRun){arena_format(arena, "%s/%d.%s", folder, i, which->extension), error};
        g_autoptr(GString) file = g_string_new(NULL);
        which->write(file, i ? which->count / 10 : which->count);
        if (!output_write_file(runs[i].path, file->str, file->len, error))
            return false;
    }
    *figures = bench_interleave(bench, (Contender){read_model, &runs[0]},
                                (Contender){read_model, &runs[1]}, 1);
    return !*error;
}

const BenchCases models_cases = {(const BenchCase[]){
    {"load-obj-parts", "10000-parts", 12, .run = measure,
     &(ModelCase){write_obj_parts, "obj", 100000}},
    {"load-gltf-parts", "10000-parts", 12, .run = measure,
     &(ModelCase){write_gltf_parts, "gltf", 100000}},
    {"load-obj-triangles", "100000-triangles", 12, .run = measure,
     &(ModelCase){write_obj_triangles, "obj", 1000000}},
    {"load-stl-triangles", "100000-triangles", 12, .run = measure,
     &(ModelCase){write_stl_triangles, "stl", 1000000}},
    {0},
}};
