// Meshes in PLY files. There is a part for each texture that the faces use.
#include "scenarios/model/formats/ply_file.h"
#include "scenarios/model/formats/readers.h"

typedef struct {
    Source *source;
    PlyFile *file;
    GArray *vertices; // of ModelVertex
    bool has_normals, has_uvs, has_colours;
    bool one_colour;     // all vertices have the same
    GArray *materials;   // four bytes of colour for each
    GPtrArray *textures; // their names
    ModelMesh **meshes;  // one for each texture, and then one without
    GArray *corners;
} PlyMesh;

// The properties of a face.
typedef struct {
    int corners, uvs, texture, material;
    PlyColours colours;
    bool strips;
} PlyFaces;

static const char CORNERS[] = "vertex_indices|vertex_index|vertex_list|indices";

static vec2s uv_of(const PlyMesh *ply, double u, double v) {
    return ply_is_text(ply->file) ? XY(source_float(u), 1 - source_float(v)) : XY(u, 1 - (float)v);
}

static void take_material(const PlyMesh *ply, int property, uint8_t colour[3]) {
    double index = property < 0 ? -1 : ply_number(ply->file, property);
    if (index >= 0 && index < ply->materials->len)
        memcpy(colour, ply->materials->data + 4 * (size_t)index, 3);
}

static bool read_vertices(PlyMesh *ply, GError **error) {
    PlyFile *file = ply->file;
    const PlyElement *element = ply_element(file, "vertex");
    int position[] = {ply_property(element, "x"), ply_property(element, "y"),
                      ply_property(element, "z")};
    int normal[] = {ply_property(element, "nx|normal_x"), ply_property(element, "ny|normal_y"),
                    ply_property(element, "nz|normal_z")};
    int u = ply_property(element, "s|u|tx|texture_u|texture_s"),
        v = ply_property(element, "t|v|ty|texture_v|texture_t");
    int material = ply->materials->len ? ply_property(element, "material_index") : -1;
    if (position[0] < 0 || position[1] < 0)
        return source_damaged(ply->source, 0, error, "its vertices have no x and y");
    PlyColours colours;
    if (!ply_find_colours(file, element, &colours, error) || !ply_seek(file, element, error))
        return false;
    ply->has_normals = normal[0] >= 0;
    ply->has_uvs = u >= 0 && v >= 0;
    ply->has_colours = colours.channels[0] >= 0 || material >= 0;
    ply->one_colour = true;
    for (int64_t row = 0; row < element->count; row++) {
        if (!ply_next_row(file, error))
            return false;
        ModelVertex vertex = WHITE_VERTEX;
        for (int k = 0; k < 3; k++) {
            double along = ply_number(file, normal[k]);
            vertex.position[k] = ply_number(file, position[k]);
            vertex.normal.raw[k] = ply_is_text(file) ? source_float(along) : (float)along;
        }
        vertex.texture = uv_of(ply, ply_number(file, u), ply_number(file, v));
        take_material(ply, material, vertex.colour);
        ply_colour(file, &colours, vertex.colour);
        g_array_append_val(ply->vertices, vertex);
        ply->one_colour &=
            !memcmp(vertex.colour, g_array_index(ply->vertices, ModelVertex, 0).colour, 3);
    }
    return true;
}

static ModelMesh *mesh_for(PlyMesh *ply, double texture) {
    guint number =
        texture >= 0 && texture < ply->textures->len ? (guint)texture : ply->textures->len;
    if (!ply->meshes[number]) {
        const char *name = number < ply->textures->len ? ply->textures->pdata[number] : NULL;
        g_autofree char *stem = name ? g_strndup(name, strcspn(name, ".")) : NULL;
        ModelMaterial *material = source_add_material(ply->source, stem, 1);
        material->texture = arena_copy(ply->source->arena, name);
        if (ply->materials->len && !ply->has_colours)
            for (int k = 0; k < 3; k++)
                material->colour.raw[k] = (uint8_t)ply->materials->data[k] / 255.0f;
        ply->meshes[number] = source_add_mesh(ply->source, ply->source->root, NULL, material);
    }
    return ply->meshes[number];
}

// Strips are parted by -1, and every second triangle of one runs the other way.
static bool add_strips(PlyMesh *ply, ModelMesh *mesh, GError **error) {
    const uint32_t *corners = (const uint32_t *)ply->corners->data;
    for (guint i = 0, run = 0; i < ply->corners->len; i++) {
        run = corners[i] == UINT32_MAX ? 0 : run + 1;
        if (run >= 3)
            g_array_append_vals(
                mesh->indices,
                (uint32_t[]){corners[i - 1 - run % 2], corners[i - 2 + run % 2], corners[i]}, 3);
        if (!source_count(ply->source, 0, run >= 3, error))
            return false;
    }
    return true;
}

static bool add_face(PlyMesh *ply, const PlyFaces *faces, int64_t row, GError **error) {
    int count = 0, uv_count = 0;
    const double *indices = ply_numbers(ply->file, faces->corners, &count);
    const double *uvs = ply_numbers(ply->file, faces->uvs, &uv_count);
    bool own_uvs = uvs && uv_count == 2 * count, mapped = own_uvs || ply->has_uvs;
    ModelMesh *mesh =
        mesh_for(ply, mapped || faces->uvs < 0 ? ply_number(ply->file, faces->texture) : -1);
    // Scans that have a texture repeat it in their colours, and multiplying the two would darken
    // it.
    bool textured = mapped && mesh->material->texture;
    bool own_colour = (faces->colours.channels[0] >= 0 || faces->material >= 0) && ply->one_colour;
    mesh->has_normals = ply->has_normals;
    mesh->has_uvs |= mapped;
    mesh->has_colours |= !textured && (own_colour || ply->has_colours);
    g_array_set_size(ply->corners, 0);
    for (size_t i = 0; i < (size_t)count; i++) {
        uint32_t corner = UINT32_MAX;
        if (indices[i] >= 0 && indices[i] < ply->vertices->len) {
            ModelVertex vertex = g_array_index(ply->vertices, ModelVertex, (guint)indices[i]);
            if (own_uvs)
                vertex.texture = uv_of(ply, uvs[2 * i], uvs[2 * i + 1]);
            if (textured) {
                memset(vertex.colour, 255, 3);
            } else if (own_colour) {
                take_material(ply, faces->material, vertex.colour);
                ply_colour(ply->file, &faces->colours, vertex.colour);
            }
            corner = model_mesh_add_vertex(mesh, &vertex);
        } else if (!faces->strips || indices[i] != -1) {
            return source_damaged(ply->source, 0, error, "face %lld names vertex %g of %u",
                                  (long long)row, indices[i], ply->vertices->len);
        }
        g_array_append_val(ply->corners, corner);
    }
    return faces->strips ? add_strips(ply, mesh, error)
                         : source_add_polygon(ply->source, mesh, ply->corners, error);
}

static bool read_faces(PlyMesh *ply, const PlyElement *element, bool strips, GError **error) {
    if (!element || element->count == 0)
        return true;
    PlyFaces faces = {ply_list(element, CORNERS), ply_list(element, "texcoord|texcoords|uv"),
                      ply_property(element, "texnumber"),
                      ply->materials->len > 1 ? ply_property(element, "material_index") : -1,
                      .strips = strips};
    if (faces.corners < 0)
        return source_damaged(ply->source, 0, error, "its faces have no list vertex_indices");
    if (!ply_find_colours(ply->file, element, &faces.colours, error) ||
        !ply_seek(ply->file, element, error))
        return false;
    // Where faces add nothing to their vertices, these keep the file's order.
    bool plain = ply->has_normals && !ply->textures->len && faces.colours.channels[0] < 0;
    for (guint i = 0; plain && i < ply->vertices->len; i++)
        model_mesh_add_vertex(mesh_for(ply, -1), &g_array_index(ply->vertices, ModelVertex, i));
    for (int64_t row = 0; row < element->count; row++)
        if (!ply_next_row(ply->file, error) || !add_face(ply, &faces, row, error))
            return false;
    return true;
}

static bool read_materials(PlyMesh *ply, GError **error) {
    const PlyElement *element = ply_element(ply->file, "material");
    PlyColours colours;
    if (!ply_find_colours(ply->file, element, &colours, error))
        return false;
    if (colours.channels[0] < 0)
        return true;
    bool read = ply_seek(ply->file, element, error);
    for (int64_t row = 0; read && row < element->count && (read = ply_next_row(ply->file, error));
         row++) {
        uint8_t colour[4] = {0};
        ply_colour(ply->file, &colours, colour);
        g_array_append_vals(ply->materials, colour, 1);
    }
    return read;
}

static void find_textures(PlyMesh *ply) {
    static const char keyword[] = "TextureFile";
    const GPtrArray *comments = ply_comments(ply->file);
    for (guint i = 0; i < comments->len; i++) {
        char *comment = comments->pdata[i], *name = comment + MIN(strlen(keyword), strlen(comment));
        if (g_ascii_strncasecmp(comment, keyword, strlen(keyword)) == 0 && g_ascii_isspace(*name))
            g_ptr_array_add(ply->textures, name + strspn(name, " \t"));
    }
    ply->meshes = arena_array(ply->source->arena, ModelMesh *, ply->textures->len);
    if (ply_element(ply->file, "multi_texture_face"))
        source_omit(ply->source, "the textures of its multi_texture_face element");
}

bool ply_read(Source *source, GBytes *bytes, GError **error) {
    g_autoptr(PlyFile) file = ply_open(bytes, source->path, error);
    if (!file)
        return false;
    const PlyElement *faces = ply_element(file, "face"), *strips = ply_element(file, "tristrips");
    const PlyElement *vertices = ply_element(file, "vertex");
    if (!ply_has_faces(file))
        return fail_input(error, IN_FILE(source->path),
                          "the file has no faces. Show its points with scenario particles, as "
                          "particles.file; or export it as a mesh.");
    // Each face is at least one triangle, and each triangle needs at most three vertices.
    if (!source_count(source, 1, MAX(faces ? faces->count : 0, vertices ? vertices->count / 3 : 0),
                      error))
        return false;
    source->triangles = 0;
    source->decimal = ply_is_text(file);
    g_autoptr(Arena) arena = arena_new();
    PlyMesh ply = {source,
                   file,
                   arena_list(arena, sizeof(ModelVertex)),
                   .materials = arena_list(arena, 4),
                   .textures = arena_pointers(arena),
                   .corners = arena_list(arena, sizeof(uint32_t))};
    find_textures(&ply);
    return read_materials(&ply, error) && read_vertices(&ply, error) &&
           read_faces(&ply, faces, false, error) && read_faces(&ply, strips, true, error) &&
           ply_seek(file, NULL, error);
}
