// Pictures of particles.
#include "shaders/camera/bending/bending.h"
#include "shaders/media/particles/screen_tree.h"
#include "tests/shaders/shading/samples.h"

typedef struct {
    int particle; // or -1
    vec3s point, normal;
    bool doubtful; // the ray grazes a sphere, or two are equally near
} Seen;

// How near two things may be before rounding, or the chords that stand for an arc, can swap them.
static const double STRAIGHT_DOUBT = 0.002, BENT_DOUBT = 0.02;

typedef struct {
    vec3s origin, direction;
    double near, far, doubt;
} Segment;

static Seen first_sphere(const Particles *particles, Segment segment, int skipped) {
    Seen seen = {-1};
    double nearest = segment.far, doubt = segment.doubt;
    for (int i = 0; i < particles->count; i++) {
        vec4s sphere = particles->spheres[i];
        vec3s way = glms_vec3_sub(glms_vec3(sphere), segment.origin);
        double along = glms_vec3_dot(way, segment.direction);
        if (i == skipped || along < -sphere.w || along > segment.far + sphere.w + doubt)
            continue;
        double aside = glms_vec3_norm(glms_vec3_cross(way, segment.direction));
        if (aside > sphere.w + doubt)
            continue;
        double distance = along - sqrt(fmax(sphere.w * sphere.w - aside * aside, 0));
        seen.doubtful |= aside > sphere.w - doubt || fabs(distance - nearest) < doubt ||
                         fabs(distance - segment.near) < doubt;
        if (distance < segment.near || distance > nearest)
            continue;
        nearest = distance;
        seen.particle = i;
        seen.point = glms_vec3_muladds(segment.direction, distance, segment.origin);
        seen.normal = glms_vec3_normalize(glms_vec3_sub(seen.point, glms_vec3(sphere)));
    }
    return seen;
}

// Along the ray that the warp makes of a straight line, halved until its parts are straight too.
static Seen first_on_bent(const Particles *particles, const Warp *warp, vec3s from, vec3s to) {
    vec3s start = warp_bend(warp, from), end = warp_bend(warp, to);
    float sag = 0;
    for (int i = 1; i < 5; i++)
        sag = fmaxf(sag, glms_vec3_distance(warp_bend(warp, glms_vec3_lerp(from, to, i / 5.0f)),
                                            glms_vec3_lerp(start, end, i / 5.0f)));
    vec3s chord = glms_vec3_sub(end, start), middle = glms_vec3_center(from, to);
    if (sag < 0.003f)
        return first_sphere(
            particles, (Segment){start, direction_of(chord), 0, glms_vec3_norm(chord), BENT_DOUBT},
            -1);
    Seen nearer = first_on_bent(particles, warp, from, middle);
    if (nearer.particle >= 0)
        return nearer;
    Seen farther = first_on_bent(particles, warp, middle, to);
    farther.doubtful |= nearer.doubtful;
    return farther;
}

static Seen seen_at(const Compositor *compositor, const Scene *scene, const Frame *frame, int x,
                    int y) {
    const Particles *particles = scene_particles(scene)->shown[0];
    vec3s eye = frame->viewpoint.position, ray = rig_ray(scene, frame, x, y);
    float stretch = 1 / glms_vec3_dot(ray, viewpoint_forward(frame->viewpoint));
    float near = stretch * scene->optics.near, far = stretch * scene->optics.far;
    if (!compositor_bending(compositor))
        return first_sphere(particles, (Segment){eye, ray, near, far, STRAIGHT_DOUBT}, -1);
    return first_on_bent(particles, bending_warp(compositor_bending(compositor), frame),
                         glms_vec3_muladds(ray, near, eye), glms_vec3_muladds(ray, far, eye));
}

typedef struct {
    const char *name, *assignments;
    int spacing; // of the pixels that are compared: bent rays are exact to a share of a pixel
} CameraCase;

static const CameraCase CAMERAS[] = {
    {"pinhole", "camera=pinhole", 1},
    {"curved", "camera=curved bend.angle=35 bend.distance=14 bend.transition=12 bend.fan=0.5", 8},
    {"piecewise", "camera=piecewise bend.angle=30 bend.distance=15 bend.direction=120", 8},
};

static Compositor *compositor_under(const CameraCase *camera, Scene *scene,
                                    const char *assignments) {
    g_autofree char *all = g_strconcat(camera->assignments, " ", assignments, NULL);
    return rig_compositor(scene, all);
}

// Every pixel against brute force, from outside the cloud and from within it.
static void test_spheres_and_shadows_are_exact(const void *data) {
    const CameraCase *camera = data;
    int spacing = camera->spacing;
    double doubt = spacing > 1 ? BENT_DOUBT : STRAIGHT_DOUBT;
    g_autoptr(Particles) cloud = sample_cloud(300, 12, 1);
    Random random = {5};
    for (int i = 0; i < cloud->count; i++)
        cloud->colours[i][1] = (uint8_t)(100 + random_below(&random, 156));
    g_autoptr(Scene) scene = particle_scene(cloud);
    scene->background = ORIGIN;
    scene->optics.near = 0.5f;
    g_autoptr(Compositor) compositor =
        compositor_under(camera, scene,
                         "shading=phong-shadows" EVEN_SKY "light.sky=0.2 light.key=0.8 "
                         "light.specular=0 light.azimuth=0 light.elevation=45");
    vec3s key = XYZ(0, M_SQRT1_2, M_SQRT1_2);
    int shadowed = 0, lit = 0;
    for (int view = 0; view < 3; view++) {
        Frame frame = {53 * spacing, 41 * spacing,
                       viewpoint_orbiting(ORIGIN, 3 + 12 * view, view - 1, -0.4f)};
        g_autoptr(Image) image = compositor_picture(compositor, &frame);
        for (int y = 0; y < frame.height; y += spacing)
            for (int x = y / spacing % spacing; x < frame.width; x += spacing) {
                Seen seen = seen_at(compositor, scene, &frame, x, y);
                Seen shade = first_sphere(cloud, (Segment){seen.point, key, 0, INFINITY, doubt},
                                          seen.particle);
                if (seen.doubtful || (seen.particle >= 0 && shade.doubtful))
                    continue;
                float direct = 0.8f * fmaxf(glms_vec3_dot(seen.normal, key), 0), expected = 0;
                if (seen.particle >= 0)
                    expected = linear_light(cloud->colours[seen.particle][1] / 255.0f) *
                               (0.2f + (shade.particle < 0 ? direct : 0));
                g_assert_cmpfloat_with_epsilon(light_at(image, x, y), expected, 0.01 + doubt);
                *(shade.particle < 0 ? &lit : &shadowed) += direct > 0.1f;
            }
    }
    g_assert_cmpint(MIN(shadowed, lit), >, 500 / MIN(spacing, 3));
}

static void test_kernels_cast_alike(void) {
    enum {
        SIDE = 48
    };
    g_autoptr(Particles) cloud = sample_cloud(5000, 40, 2);
    g_autoptr(SphereTree) tree = sphere_tree_new(cloud);
    Basis light = basis_along(direction_of(XYZ(1, 2, 3)));
    uint32_t pixels[2][SIDE * SIDE];
    for (int i = 0; kernels_supported(i); i++) {
        Casting casting = {tree,
                           XYZ(1, 2, -70),
                           basis_along(Z_AXIS),
                           XY(-0.3f, -0.3f),
                           XY(0.0125f, 0.0125f),
                           1,
                           200,
                           &light,
                           pixels[i > 0],
                           SIDE};
        for (int y = 0; y < SIDE; y += TILE_HEIGHT)
            for (int x = 0; x < SIDE; x += TILE_WIDTH)
                g_assert_true(kernels_supported(i)->cast_tile(&casting, x, y));
        g_assert_cmpmem(pixels[0], sizeof pixels[0], pixels[i > 0], sizeof pixels[0]);
    }
}

// Any turns that the settings allow, with their transitions in and about a cloud 30 away.
static void wild_warp(Warp *warp, Random *random, int count, bool curved) {
    Turns turns = {.count = count};
    float sharpest = count > 3 ? 25 : SHARPEST_TURN;
    for (int i = 0; i < count; i++)
        turns.turns[i] = (Turn){22 + 16 * (i + random_unit(random)) / count,
                                random_between(random, -sharpest, sharpest),
                                random_between(random, -180, 180),
                                exp(random_between(random, -3, 4)),
                                random_between(random, 0, 2),
                                random_chance(random, 0.5) ? 0 : random_unit(random),
                                count > 3 ? 1 : exp(random_between(random, -1, 1))};
    WorldTurn world_turns[MOST_TURNS];
    turns_lay_out(&turns, (Heading){XYZ(0, 0, -30), Z_AXIS, X_AXIS, Y_AXIS}, (Optics){0.4f},
                  world_turns);
    warp_clear(warp);
    for (int i = 0; i < count; i++) {
        world_turns[i].reach = curved ? world_turns[i].reach : 0;
        warp_add(warp, world_turns[i]);
    }
}

static vec3s tile_ray(const Casting *casting, int pixel) {
    int row = pixel / TILE_WIDTH;
    return XYZ(casting->corner.x + pixel % TILE_WIDTH * casting->step.x,
               casting->corner.y + row * casting->step.y, 1);
}

static Seen seen_in_tile(const Particles *cloud, const Casting *casting, int pixel) {
    vec3s ray = tile_ray(casting, pixel);
    return first_on_bent(cloud, casting->warp, glms_vec3_muladds(ray, casting->near, casting->eye),
                         glms_vec3_muladds(ray, casting->far, casting->eye));
}

// Each hit is the first on its ray, the projection takes it back to its pixel, and every
// instruction set finds the same. The tiles are a few from a frame of 800 pixels.
static void test_kernels_follow_any_bend(void) {
    g_autoptr(Particles) cloud = sample_cloud(120, 20, 3);
    g_autoptr(SphereTree) tree = sphere_tree_new(cloud);
    Basis light = basis_along(direction_of(XYZ(1, 2, 3)));
    Random random = {7};
    int compared = 0, bent = 0, astray = 0;
    for (int round = 0; round < 400; round++) {
        Warp warp;
        wild_warp(&warp, &random, (int[]){1, 1, 2, 3, 1, 2, 3, MOST_TURNS}[round % 8], round % 3);
        uint32_t pixels[2][PACKET] = {0};
        vec4s hits[2][PACKET] = {0};
        Casting casting = {
            tree,
            XYZ(0, 0, -30),
            {X_AXIS, Y_AXIS, Z_AXIS},
            XY(random_between(&random, -0.3, 0.3), random_between(&random, -0.3, 0.3)),
            XY(0.00075f, 0.00075f),
            1,
            70,
            &light,
            .stride = TILE_WIDTH,
            &warp,
            .depth_terms = XY(0, 1)};
        for (int i = 0; kernels_supported(i); i++) {
            casting.pixels = pixels[i > 0];
            casting.hits = hits[i > 0];
            kernels_supported(i)->cast_bent_tile(&casting, 0, 0);
            g_assert_cmpmem(pixels[0], sizeof pixels[0], pixels[i > 0], sizeof pixels[0]);
            g_assert_cmpmem(hits[0], sizeof hits[0], hits[i > 0], sizeof hits[0]);
        }
        for (int i = round % 9; i < PACKET; i += 9) {
            int particle = (int)(pixels[0][i] & ~PIXEL_IN_SHADOW) - 1;
            Seen seen = seen_in_tile(cloud, &casting, i);
            if (seen.doubtful)
                continue;
            g_assert_cmpint(particle, ==, seen.particle);
            compared++;
            if (particle < 0)
                continue;
            vec4s sphere = cloud->spheres[particle];
            vec3s straight = warp_straighten(&warp, glms_vec3(hits[0][i]));
            vec3s sight = glms_vec3_sub(straight, casting.eye);
            g_assert_cmpfloat_with_epsilon(
                glms_vec3_distance(glms_vec3(hits[0][i]), glms_vec3(sphere)), sphere.w, 1e-3);
            astray += glms_vec3_distance(glms_vec3_divs(sight, sight.z), tile_ray(&casting, i)) >
                      0.2 * casting.step.x;
            g_assert_cmpfloat_with_epsilon(1 / hits[0][i].w, sight.z, 0.05);
            bent += glms_vec3_distance(straight, glms_vec3(hits[0][i])) > 0.5f;
        }
    }
    g_assert_cmpint(compared, >, 4000);
    g_assert_cmpint(bent, >, 300);
    // Several sharp turns can stretch the picture so much that rounding is worth a pixel.
    g_assert_cmpint(astray, <, bent / 50);
}

// Small spheres, strewn along the tile's middle ray and about it. Some are beside the eye.
static Particles *cloud_along(const Casting *casting, Random *random) {
    Particles *cloud = sample_cloud(300, 20, 3);
    float start = random_between(random, 22, 42), pixel = casting->step.x * 30;
    for (int i = 0; i < cloud->count; i++) {
        float depth = i < 2 ? random_between(random, -4, 2) : start + 6 * random_unit(random);
        vec3s aside = random_point(random, (Box){XYZ(-30, -30, 0), XYZ(45, 40, 0)});
        vec3s ray = XYZ(casting->corner.x + aside.x * casting->step.x,
                        casting->corner.y + aside.y * casting->step.y, 1);
        cloud->spheres[i] =
            glms_vec4(warp_bend(casting->warp, glms_vec3_muladds(ray, depth, casting->eye)),
                      pixel * random_between(random, 1.5, 6));
    }
    return cloud;
}

static TileOutcome cast_projected(const Kernels *kernels, Casting casting) {
    static LeafCache cache;
    memset(cache.numbers, 0, sizeof cache.numbers);
    g_autofree ScreenBoxes *boxes = g_new(ScreenBoxes, screen_tree_size(casting.tree));
    screen_tree_project(&casting, kernels, boxes);
    return kernels->cast_projected_tile(&casting, &cache, 0, 0);
}

// Wherever projecting takes a tile on, it is as right as following the rays.
static void test_projected_spheres_follow_any_bend(void) {
    Random random = {8};
    int hit = 0, bent = 0, refused = 0;
    for (int round = 0; round < 600; round++) {
        Warp warp;
        wild_warp(&warp, &random, (int[]){1, 1, 2, 3, 1, 2, 1, 12}[round % 8], round % 3);
        uint32_t pixels[2][PACKET] = {0};
        vec4s hits[2][PACKET] = {0};
        Casting casting = {
            .eye = XYZ(0, 0, -30),
            {X_AXIS, Y_AXIS, Z_AXIS},
            XY(random_between(&random, -0.3, 0.3), random_between(&random, -0.3, 0.3)),
            XY(0.00075f, 0.00075f),
            1,
            70,
            .stride = TILE_WIDTH,
            &warp};
        g_autoptr(Particles) cloud = cloud_along(&casting, &random);
        g_autoptr(SphereTree) tree = sphere_tree_new(cloud);
        casting.tree = tree;
        TileOutcome outcomes[2] = {0};
        for (int i = 0; kernels_supported(i); i++) {
            casting.pixels = pixels[i > 0];
            casting.hits = hits[i > 0];
            outcomes[i > 0] = cast_projected(kernels_supported(i), casting);
            g_assert_cmpint(outcomes[0], ==, outcomes[i > 0]);
            g_assert_cmpmem(pixels[0], sizeof pixels[0], pixels[i > 0], sizeof pixels[0]);
            g_assert_cmpmem(hits[0], sizeof hits[0], hits[i > 0], sizeof hits[0]);
        }
        refused += outcomes[0] == TILE_TOO_BENT;
        for (int i = round % 13; outcomes[0] != TILE_TOO_BENT && i < PACKET; i += 13) {
            Seen seen = seen_in_tile(cloud, &casting, i);
            if (seen.doubtful)
                continue;
            g_assert_cmpint((int)pixels[0][i] - 1, ==, seen.particle);
            if (seen.particle < 0)
                continue;
            g_assert_cmpfloat(glms_vec3_distance(glms_vec3(hits[0][i]), seen.point), <, BENT_DOUBT);
            hit++;
            bent += glms_vec3_distance(warp_straighten(&warp, seen.point), seen.point) > 0.5f;
        }
    }
    g_test_message("%d hits, %d of them displaced; %d tiles refused", hit, bent, refused);
    g_assert_cmpint(hit, >, 500);
    g_assert_cmpint(bent, >, 200);
    g_assert_cmpint(refused, >, 10);
}

// A wall cuts a sphere, which then shows only as the cap in front of it, and hides the wall from
// picking and visibility passes there. The bend moves both well aside.
static void test_depth(const void *data) {
    const CameraCase *camera = data;
    g_autoptr(Particles) ball = SPHERES({{0, 0, -24, 8}});
    g_autoptr(Scene) scene = particle_scene(ball);
    rig_add_box(scene, XYZ(0, 0, -19.5f), XYZ(200, 200, 1), XYZ(1, 0, 0));
    scene->start = (Viewpoint){0};
    scene->optics = (Optics){glm_rad(60), 1, 200};
    g_autoptr(Compositor) compositor = compositor_under(camera, scene, "light.specular=0");
    Frame frame = {64, 64};
    g_autoptr(Image) image = compositor_picture(compositor, &frame);
    int behind = 0, before = 0, wall = 0;
    for (int i = 0; i < 64 * 64; i++) {
        int x = i % 64, y = i / 64;
        Seen seen = seen_at(compositor, scene, &frame, x, y);
        bool shows = seen.particle == 0 && seen.point.z > -19;
        wall += rig_pixel(image, x, y)[1] == 0;
        if (seen.doubtful || fabsf(seen.point.z + 19) < 0.15f)
            continue;
        g_assert_cmpint(rig_pixel(image, x, y)[1] > 100, ==, shows);
        if (i % 97 == 0)
            g_assert_cmpint(compositor_pick(compositor, &frame, XY(x + 0.5f, y + 0.5f)), ==,
                            shows ? -1 : 0);
        behind += seen.particle == 0 && !shows;
        before += shows;
    }
    g_assert_cmpint(MIN(before, behind), >, 50);
    g_autofree ObjectVisibility *visibilities = rig_visibility(compositor, scene, &frame);
    g_assert_cmpint(visibilities[0].pixels, ==, wall);
}

static void test_no_bend_is_the_pinhole(void) {
    g_autoptr(Particles) cloud = sample_cloud(150, 9, 4);
    g_autoptr(Scene) scene = particle_scene(cloud);
    for (const char *const *model = every_model; *model; model++) {
        g_autofree char *plain = g_strconcat(*model, " bake.samples=2 bake.resolution=6", NULL);
        g_autofree char *unbent =
            g_strconcat(plain, " camera=curved bend.angle=0 bend.tint=true", NULL);
        g_autofree char *usual = g_strconcat(plain, " camera=curved", NULL);
        g_autoptr(Image) expected = sample_picture(scene, plain, 90);
        g_autoptr(Image) straight = sample_picture(scene, unbent, 90);
        g_autoptr(Image) bent = sample_picture(scene, usual, 90);
        g_assert_cmpint(rig_differences(straight, expected, 0, 0, 1), <=, 1);
        g_assert_cmpint(rig_differences(bent, expected, 0, 0, 10), >, 500);
    }
}

static void test_tints_only_what_is_displaced(void) {
    g_autoptr(Particles) balls = SPHERES({{-3, 0, -10, 1}}, {{20, 0, -54.6f, 4}});
    g_autoptr(Scene) scene = particle_scene(balls);
    scene->start = (Viewpoint){0};
    scene->optics = (Optics){glm_rad(60), 1, 200};
    g_autoptr(Image) picture = sample_picture(
        scene, "camera=curved bend.angle=30 bend.distance=20 bend.transition=8 bend.tint=true", 64);
    const uint8_t *near = rig_pixel(picture, 15, 32), *far = rig_pixel(picture, 32, 32);
    g_assert_true(near[1] > 100 && near[1] == near[2]);
    g_assert_cmpint(far[2], >, far[1] + 20);
}

// Which also shows that the textures have no seam, at their edge or at a pole.
static void test_lone_sphere_looks_the_same(void) {
    g_autoptr(Particles) ball = SPHERES({{0, 0, 0, 1}});
    g_autoptr(Scene) scene = particle_scene(ball);
    const float pitches[] = {0, -1.5f, 1.5f};
    for (size_t view = 0; view < G_N_ELEMENTS(pitches); view++) {
        scene->start = viewpoint_orbiting(ORIGIN, 4, -G_PI_2, pitches[view]);
        g_autoptr(Image) local = sample_picture(scene, "", 64);
        for (const char *const *model = every_model + 1; *model; model++) {
            g_autoptr(Image) image = sample_picture(scene, *model, 64);
            g_assert_cmpint(rig_differences(local, image, 0, 0, 8), ==, 0);
            g_assert_cmpint(rig_differences(local, image, 0, 0, 2), <, 400);
        }
    }
}

// Bilinear, around the sphere. NaN in the half rows at the poles.
static float filtered(const Textures *textures, int particle, vec3s normal) {
    float levels[MOST_TEXELS];
    textures_rebuild(textures, particle, levels);
    int side = textures->header->resolution;
    float x = side * (atan2f(normal.z, normal.x) / (2 * G_PI) + 1.5f) - 0.5f;
    float y = side * acosf(normal.y) / G_PI - 0.5f;
    if (!(y >= 0 && y < side - 1))
        return NAN;
    int left = (int)x % side, right = (left + 1) % side;
    const float *upper = levels + (int)y * side, *lower = upper + side;
    float level = glm_lerp(glm_lerp(upper[left], upper[right], x - floorf(x)),
                           glm_lerp(lower[left], lower[right], x - floorf(x)), y - floorf(y));
    return textures->header->full_scale * powf(level / 255, 2);
}

// Bent rays lead to the same lookup, so two compressions do for them.
static void test_shader_rebuilds_textures(const void *data) {
    const CameraCase *camera = data;
    const char *const compressions[] = {"none", "pca bake.bases=27", "vq", "pca",
                                        "pca bake.bases=3"};
    int spacing = camera->spacing;
    g_autoptr(Particles) cloud = sample_cloud(150, 9, 4);
    g_autoptr(Scene) scene = particle_scene(cloud);
    for (size_t i = 0; i < (spacing > 1 ? 2 : G_N_ELEMENTS(compressions)); i++) {
        g_autofree char *assignments =
            g_strconcat(OCCLUSION "light.lamp=0 light.specular=0 bake.samples=6 bake.resolution=10 "
                                  "bake.compression=",
                        compressions[i], NULL);
        g_autoptr(Settings) settings = rig_settings(assignments);
        g_autoptr(Textures) textures =
            particle_light_obtain(&(BakeStore){0}, cloud, 0, settings, NULL);
        g_autoptr(Compositor) compositor = compositor_under(camera, scene, assignments);
        Frame frame = {48 * spacing, 48 * spacing, scene->start};
        g_autoptr(Image) image = compositor_picture(compositor, &frame);
        double square = 0, count = 0;
        for (int pixel = 0; pixel < 48 * 48; pixel++) {
            int x = pixel % 48 * spacing, y = pixel / 48 * spacing;
            Seen seen = seen_at(compositor, scene, &frame, x, y);
            float expected = seen.particle < 0 || seen.doubtful
                                 ? NAN
                                 : filtered(textures, seen.particle, seen.normal);
            if (isnan(expected))
                continue;
            square += pow(light_at(image, x, y) - expected, 2);
            count++;
        }
        g_test_message("%s: %.4f", compressions[i], sqrt(square / count));
        g_assert_cmpfloat(count, >, spacing > 1 ? 150 : 300);
        g_assert_cmpfloat(sqrt(square / count), <, 0.008);
    }
}

// With more textures than one page of the atlas holds, the last must still be its own.
static void test_many_pages(void) {
    enum {
        COUNT = 1100
    };
    vec4s *spheres = g_new(vec4s, COUNT);
    for (int i = 0; i < COUNT; i++)
        spheres[i] = (vec4s){{0, 0, -3.0f * (COUNT - 1 - i), 1}};
    g_autoptr(Particles) row = particles_new(spheres, COUNT);
    g_autoptr(Scene) scene = particle_scene(row);
    scene->start = (Viewpoint){XYZ(0, 0, 4)};
    scene->optics = (Optics){0.3f, 0.1f, 10};
    g_autoptr(Image) image =
        sample_picture(scene,
                       OCCLUSION "bake.resolution=64 bake.samples=1 light.azimuth=0 "
                                 "light.elevation=0 light.lamp=0 light.specular=0 light.sky=0",
                       9);
    g_assert_cmpfloat_with_epsilon(light_at(image, 4, 4), 0.5, 0.02);
}

static void test_playback(void) {
    Particles **steps = g_new(Particles *, 3);
    steps[0] = SPHERES({{0, 0, 0, 2}}, {{0, 3, 0, 1}});
    steps[1] = particles_new(NULL, 0);
    steps[2] = SPHERES({{0, 0, 0, 2}}, {{3, 0, 0, 1}}, {{0, 0, 3, 1}});
    g_autoptr(Scene) scene = particle_scene_playing((ParticleSeries){3, 0, 3, steps, .rate = 1});
    g_autoptr(Compositor) compositor = rig_compositor(scene, BOUNCES);
    for (int step = 2; step >= 0; step--) {
        g_autoptr(Scene) still = steps[step]->count ? particle_scene(steps[step]) : scene_new();
        still->bounds = scene->bounds;
        still->background = scene->background;
        still->optics = scene->optics;
        still->start = scene->start;
        g_autoptr(Image) expected = sample_picture(still, BOUNCES, 40);
        g_autoptr(Image) image =
            compositor_picture(compositor, &(Frame){40, 40, scene->start, step + 0.5});
        g_assert_cmpint(rig_differences(image, expected, 0, 0, 0), ==, 0);
    }
}

static void test_refusals(void) {
    const char *const cases[][2] = {
        {"scenario=particles occlusion=dynamic-transparency", "no targets"},
        {"bake.resolution=15", "even"},
        {"bake.resolution=40 bake.compression=pca", "up to 32"},
        {"bake.ratio=0.25", "below 1"},
        {"bake.ratio=4 bake.error=2", "more than one goal"},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(Settings) settings = rig_settings(cases[i][0]);
        g_autoptr(GError) error = NULL;
        g_assert_false(renderer_check(settings, &error));
        assert_contains(error->message, cases[i][1]);
    }
}

static void test_nothing_to_track(void) {
    g_autoptr(Settings) settings = rig_settings("camera=curved bend.constructor=tracking");
    g_autoptr(Particles) ball = SPHERES({{0, 0, 0, 1}});
    g_autoptr(Scene) scene = particle_scene(ball);
    g_autoptr(GError) error = NULL;
    g_assert_false(renderer_check_scene(settings, scene, &error));
    assert_contains(error->message, "this scene has none");
}

static void add_for_each_camera(const char *name, GTestDataFunc test) {
    for (size_t i = 0; i < G_N_ELEMENTS(CAMERAS); i++) {
        g_autofree char *path = g_strdup_printf("/spheres/%s/%s", name, CAMERAS[i].name);
        g_test_add_data_func(path, &CAMERAS[i], test);
    }
}

int main(int argc, char **argv) {
    g_test_init(&argc, &argv, NULL);
    add_for_each_camera("exact", test_spheres_and_shadows_are_exact);
    g_test_add_func("/spheres/kernels-cast-alike", test_kernels_cast_alike);
    add_for_each_camera("depth", test_depth);
    g_test_add_func("/spheres/kernels-follow-any-bend", test_kernels_follow_any_bend);
    g_test_add_func("/spheres/no-bend", test_no_bend_is_the_pinhole);
    g_test_add_func("/spheres/tint", test_tints_only_what_is_displaced);
    g_test_add_func("/spheres/nothing-to-track", test_nothing_to_track);
    g_test_add_func("/spheres/lone-sphere-looks-the-same", test_lone_sphere_looks_the_same);
    add_for_each_camera("shader-rebuilds-textures", test_shader_rebuilds_textures);
    g_test_add_func("/spheres/many-pages", test_many_pages);
    g_test_add_func("/spheres/playback", test_playback);
    g_test_add_func("/spheres/refusals", test_refusals);
    g_test_add_func("/spheres/projected", test_projected_spheres_follow_any_bend);
    return rig_run();
}
