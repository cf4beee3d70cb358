#include "harness/bench/baselines/plain_tracing.h"

#include "shaders/shading/baking/rays.h"

struct PlainTracer {
    const Particles *particles;
    Rays *rays;
    int count;
    int *sample;
    GArray **covers; // for each of the sample, the spheres that overlap it
};

typedef struct {
    const Particles *particles;
    const Tracing *tracing;
    const Rays *rays;
} TraceInput;

static float follow_path(const TraceInput *input, int particle, vec3s normal, Random *random) {
    const Recipe *recipe = &input->tracing->recipe;
    float light = 0, kept = 1;
    for (int bounce = 0;; bounce++) {
        vec4s sphere = input->particles->spheres[particle];
        Ray ray = {glms_vec3_muladds(normal, 1.0002f * sphere.w, glms_vec3(sphere)),
                   recipe->key_direction};
        float key = recipe->key * glms_vec3_dot(normal, ray.direction);
        if (key > 0 && !rays_blocked(input->rays, ray))
            light += kept * key;
        Basis basis = basis_along(normal);
        float area = 0.9999f * random_unit(random);
        ray.direction = basis_scatter(&basis, area, random_unit(random));
        RayHit hit;
        if (bounce == recipe->bounces)
            return light +
                   (rays_blocked(input->rays, ray) ? 0 : kept * recipe_sky(recipe, ray.direction));
        if (!rays_cast(input->rays, ray, &hit))
            return light + kept * recipe_sky(recipe, ray.direction);
        kept *= input->tracing->reflectance;
        particle = hit.primitive;
        normal = glms_vec3_normalize(hit.normal);
    }
}

static bool is_buried(vec3s point, const GArray *covers) {
    for (guint i = 0; i < covers->len; i++) {
        vec4s cover = g_array_index(covers, vec4s, i);
        if (glms_vec3_distance2(point, glms_vec3(cover)) < cover.w * cover.w)
            return true;
    }
    return false;
}

static void trace_particle(const TraceInput *input, int particle, const GArray *covers,
                           Random random, float *light) {
    vec3s centre = glms_vec3(input->particles->spheres[particle]);
    float radius = input->particles->spheres[particle].w;
    int side = input->tracing->resolution;
    for (int texel = 0; texel < side * side; texel++) {
        int column = texel % side, row = texel / side, count = 0;
        double sum = 0;
        for (int s = 0; s < input->tracing->recipe.samples; s++) {
            double across = random_unit(&random);
            vec3s normal = texture_normal(side, column + across, row + random_unit(&random));
            if (is_buried(glms_vec3_muladds(normal, radius, centre), covers))
                continue;
            sum += follow_path(input, particle, normal, &random);
            count++;
        }
        light[texel] = count ? sum / count : NAN;
    }
}

static GArray *find_covers(const Particles *particles, int particle) {
    const vec4s *spheres = particles->spheres;
    vec3s centre = glms_vec3(spheres[particle]);
    float radius = spheres[particle].w;
    GArray *covers = g_array_new(FALSE, FALSE, sizeof(vec4s));
    for (int i = 0; i < particles->count; i++)
        if (i != particle &&
            glms_vec3_distance(centre, glms_vec3(spheres[i])) < 0.9999f * radius + spheres[i].w)
            g_array_append_val(covers, spheres[i]);
    return covers;
}

PlainTracer *plain_tracer_new(const Particles *particles, int stride, GError **error) {
    Rays *rays = rays_for_spheres(particles->spheres, particles->count, error);
    if (!rays)
        return NULL;
    int count = (particles->count + stride - 1) / stride;
    PlainTracer *tracer = g_new(PlainTracer, 1);
    *tracer = (PlainTracer){particles, rays, count, g_new(int, count), g_new(GArray *, count)};
    Random random = random_stream(1, "plain-tracer");
    for (int i = 0; i < count; i++)
        tracer->sample[i] =
            i * stride + random_below(&random, MIN(stride, particles->count - i * stride));
#pragma omp parallel for
    for (int i = 0; i < count; i++)
        tracer->covers[i] = find_covers(particles, tracer->sample[i]);
    return tracer;
}

void plain_tracer_free(PlainTracer *tracer) {
    for (int i = 0; i < tracer->count; i++)
        g_array_unref(tracer->covers[i]);
    g_free(tracer->covers);
    g_free(tracer->sample);
    rays_free(tracer->rays);
    g_free(tracer);
}

int plain_tracer_count(const PlainTracer *tracer) {
    return tracer->count;
}

int plain_tracer_particle(const PlainTracer *tracer, int place) {
    return tracer->sample[place];
}

float *plain_tracer_run(const PlainTracer *tracer, const Tracing *tracing, int step,
                        uint64_t seed) {
    TraceInput input = {tracer->particles, tracing, tracer->rays};
    size_t texels = (size_t)tracing->resolution * tracing->resolution;
    int count = (tracer->count + step - 1) / step;
    float *light = g_new(float, texels *count);
#pragma omp parallel for schedule(dynamic)
    for (int i = 0; i < count; i++) {
        int place = i * step;
        trace_particle(&input, tracer->sample[place], tracer->covers[place],
                       (Random){random_mix(seed, i)}, light + i * texels);
    }
    return light;
}
