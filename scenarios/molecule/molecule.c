// A ball-and-stick molecule with target atoms. Each atom is one object with its halves of the
// sticks, so that objects touch but do not pierce each other, and have an order in depth.
#include "scenarios/definition.h"
#include "scenarios/modelling/shapes.h"
#include "scenarios/molecule/atoms.h"
#include "scenarios/particles/elements.h"
#include "scenarios/particles/trajectory.h"
#include "scenarios/particles/visibility.h"

enum {
    MOST_ATOMS = 100000,
    MOST_TRIANGLES = 20000000,
    CANDIDATES_TRIED = 200 // for each hidden target
};

// In ångströms.
static const float STICK_RADIUS = 0.2f, ION_RADIUS = 0.8f;

static const Setting settings_table[] = {
    {"molecule.file", SETTING_PATH,
     .help = "A PDB file, or another particle file that names elements; empty for a DNA helix."},
    {"molecule.frame", SETTING_INTEGER, .maximum = 1000000, .initial = "0",
     .help = "Which of the file's models to show, counted from 0."},
    {"molecule.base_pairs", SETTING_INTEGER, .minimum = 1, .maximum = 1000, .initial = "14",
     .help = "The length of the helix; each pair has 41 atoms."},
    {"molecule.detail", SETTING_INTEGER, "segments", 6, 256, "12",
     .help = "Round each ball. At 44 the default helix has over a million triangles."},
    {"molecule.targets", SETTING_INTEGER, .maximum = 1000, .initial = "1",
     .help = "How many atoms are targets. The seed picks ones that are hidden at the start."},
    {"molecule.target_atom", SETTING_INTEGER, .maximum = MOST_ATOMS, .initial = "0",
     .help = "The first target, by its place among the atoms from 1; 0 to leave it to the seed."},
    {"molecule.colours", SETTING_CHOICE, .initial = "red-targets",
     .choices = CHOICES("red-targets", "chemical"),
     .help = "Red targets among atoms with no red, or the chemists' colours and green targets."},
    {"molecule.motion", SETTING_CHOICE, .initial = "none",
     .choices = CHOICES("none", "spin", "target", "both"),
     .help = "The molecule spins about its longest side, or the first target is a free atom that "
             "circles it, or both."},
    {"molecule.speed", SETTING_NUMBER, "turns a minute", 0.01, 120, "4",
     .help = "How fast they move."},
    {0}};

typedef struct {
    const Settings *settings;
    Atom *atoms; // in world units, about the origin, and longest along X
    int count;
    float scale;         // world units in an ångström
    float girth, radius; // how far it reaches from the X axis, and from the origin
    bool chemical;
} Molecule;

typedef struct {
    double turns_a_second, phase;
    bool spins;
    int ion;       // the ion's object, or -1
    int count;     // with the ion; the scene may get props as well
    vec3s homes[]; // for the ion, the farthest point of its path
} MoleculeMotion;

static Cloud *read_atoms(const Settings *settings, GError **error) {
    const char *path = settings_text(settings, "molecule.file");
    int frame = settings_integer(settings, "molecule.frame");
    g_autoptr(Trajectory) trajectory = *path ? trajectory_open(path, error) : NULL;
    if (*path && !trajectory)
        return NULL;
    int frames = trajectory ? trajectory_step_count(trajectory) : 1;
    if (frame >= frames) {
        fail_input(error, settings_location(settings, "molecule.frame"),
                   "the last frame is %d, counted from 0. Lower molecule.frame.", frames - 1);
        return NULL;
    }
    if (!trajectory)
        return dna_helix(settings_integer(settings, "molecule.base_pairs"),
                         scenario_random(settings, "bases"));
    g_autoptr(Cloud) cloud = trajectory_read(trajectory, frame, NULL, error);
    for (int i = 0; cloud && i < cloud_count(cloud); i++) // bonds are judged in ångströms
        g_array_index(cloud->spheres, vec4s, i) =
            glms_vec4_scale(cloud_sphere(cloud, i), (float)cloud->angstroms);
    if (cloud && !cloud_is_atoms(cloud))
        fail_input(error, IN_FILE(path), "it names no chemical elements. Use scenario particles.");
    else if (cloud && cloud_count(cloud) > MOST_ATOMS)
        fail_input(error, IN_FILE(path), "it passes the limit of %d atoms. Use scenario particles.",
                   MOST_ATOMS);
    else if (cloud && glms_vec3_max(box_size(cloud_bounds(cloud))) > 1e5f)
        fail_input(error, IN_FILE(path),
                   "its atoms lie more than 10 micrometres apart. Give positions in ångströms.");
    else
        return g_steal_pointer(&cloud);
    return NULL;
}

static Molecule arrange(const Cloud *cloud, const Settings *settings) {
    Box bounds = cloud_bounds(cloud);
    vec3s size = glms_vec3_adds(box_size(bounds), 2 * ION_RADIUS);
    float longest = glms_vec3_max(size);
    int axis = size.x == longest ? 0 : size.y == longest ? 1 : 2;
    Molecule molecule = {settings, atoms_bonded(cloud), cloud_count(cloud), USUAL_SIDE / longest,
                         .chemical = settings_is(settings, "molecule.colours", "chemical")};
    float ball = ION_RADIUS * molecule.scale;
    for (Atom *atom = molecule.atoms; atom < molecule.atoms + molecule.count; atom++) {
        vec3s at =
            glms_vec3_scale(glms_vec3_sub(atom->position, box_centre(bounds)), molecule.scale);
        // Taking the axes in turn is a rotation, so a helix keeps its hand.
        at = atom->position = XYZ(at.raw[axis], at.raw[(axis + 1) % 3], at.raw[(axis + 2) % 3]);
        molecule.girth = fmaxf(molecule.girth, glms_vec2_norm(XY(at.y, at.z)) + ball);
        molecule.radius = fmaxf(molecule.radius, glms_vec3_norm(at) + ball);
    }
    return molecule;
}

// Less than half of any bond that the element makes.
static float ball_radius(const Molecule *molecule, const Atom *atom) {
    float covalent = element_of(atom->element).covalent_radius;
    return molecule->scale * fminf(0.14f + 0.48f * covalent, ION_RADIUS);
}

static Mesh *atom_mesh(const Molecule *molecule, const Atom *atom, float radius) {
    int detail = settings_integer(molecule->settings, "molecule.detail");
    Builder builder = builder_start(detail);
    shape_ellipsoid(&builder, ORIGIN, XYZ(radius, radius, radius));
    builder.segments = MAX(detail / 2, 5);
    float thickness = STICK_RADIUS * molecule->scale;
    for (int i = 0; i < atom->bond_count; i++) {
        const Atom *other = &molecule->atoms[atom->bonds[i]];
        vec3s bond = glms_vec3_sub(other->position, atom->position);
        // The halves meet in the middle of the gap between the balls.
        float end = (glms_vec3_norm(bond) + radius - ball_radius(molecule, other)) / 2;
        if (end > radius / 2)
            shape_rod(&builder, glms_vec3_scale(direction_of(bond), radius / 2),
                      glms_vec3_scale(direction_of(bond), end), thickness, thickness);
    }
    Mesh *mesh = builder_finish(&builder);
    mesh->convex = atom->bond_count == 0;
    return mesh;
}

static vec3s atom_colour(const Molecule *molecule, int element) {
    vec3s colour = colour_from_hex(element_of(element).colour);
    if (molecule->chemical)
        return colour;
    // Whatever is reddish or orange turns into its opposite, and all are a little paler.
    if (colour.x > 1.25f * colour.y && colour.x > 1.25f * colour.z)
        colour = colour.y > 0.45f ? XYZ(0.95f, 0.8f, 0.1f) : XYZ(0, 0.62f, 0.55f - colour.y);
    return glms_vec3_lerp(colour, XYZ(0.9f, 0.9f, 0.9f), 0.2f);
}

static void make_target(const Molecule *molecule, SceneObject *object) {
    object->target = true;
    object->colour = molecule->chemical ? XYZ(0, 0.85f, 0.1f) : XYZ(1, 0, 0);
}

static bool add_atoms(Scene *scene, const Molecule *molecule, GError **error) {
    int64_t triangles = 0;
    for (int i = 0; i < molecule->count; i++) {
        const Atom *atom = &molecule->atoms[i];
        g_autoptr(Mesh) mesh = atom_mesh(molecule, atom, ball_radius(molecule, atom));
        triangles += mesh->triangle_count;
        if (triangles * molecule->count / (i + 1) > MOST_TRIANGLES)
            return fail_input(error, settings_location(molecule->settings, "molecule.detail"),
                              "%d atoms at this detail pass the limit of %d triangles. Lower "
                              "molecule.detail.",
                              molecule->count, MOST_TRIANGLES);
        const char *symbol = element_of(atom->element).symbol;
        SceneObject *object = scene_add(scene, mesh, symbol, "%s-%d", symbol, i + 1);
        object->transform = placement_at(atom->position, Y_AXIS, 0, 1);
        object->colour = atom_colour(molecule, atom->element);
    }
    return true;
}

// How many of five sight lines, to an atom's middle and round its rim, other balls cut.
static int cover_of(const Molecule *molecule, int index, vec3s eye) {
    const Atom *atom = &molecule->atoms[index];
    mat4s facing = placement_along(atom->position, glms_vec3_sub(eye, atom->position));
    int cut = 0;
    for (int line = 0; line < 5; line++) {
        vec2s rim = glms_vec2_scale(circle_point(line / 4.0),
                                    line ? 0.8f * ball_radius(molecule, atom) : 0);
        vec3s from = place_point(facing, XYZ(rim.x, 0, rim.y));
        vec3s direction = direction_of(glms_vec3_sub(eye, from));
        bool hidden = false;
        for (int i = 0; !hidden && i < molecule->count; i++) {
            vec3s offset = glms_vec3_sub(molecule->atoms[i].position, from);
            float aside = glms_vec3_norm(glms_vec3_cross(offset, direction));
            hidden = i != index && aside < ION_RADIUS * molecule->scale &&
                     glms_vec3_dot(offset, direction) > 0 &&
                     aside < ball_radius(molecule, &molecule->atoms[i]);
        }
        cut += hidden;
    }
    return cut;
}

// Each is the best hidden of a random few.
static void hide_targets(Scene *scene, const Molecule *molecule, int wanted, vec3s eye) {
    Random random = scenario_random(molecule->settings, "targets");
    g_autofree int *order = g_new(int, molecule->count);
    int count = 0;
    for (int i = 0; i < molecule->count; i++)
        if (!scene->objects[i].target)
            order[count++] = i;
    random_shuffle(&random, order, (size_t)count, sizeof *order);
    int tried = wanted ? MIN(CANDIDATES_TRIED, count / wanted) : 0;
    for (int target = 0; target < wanted; target++) {
        int best = 0, best_cover = -1;
        for (int i = target * tried; i < (target + 1) * tried && best_cover < 5; i++) {
            int cover = cover_of(molecule, order[i], eye);
            best = cover > best_cover ? order[i] : best;
            best_cover = MAX(best_cover, cover);
        }
        make_target(molecule, &scene->objects[best]);
    }
}

static void animate(Scene *scene, double seconds) {
    const MoleculeMotion *motion = scene->animation;
    double turns = seconds * motion->turns_a_second;
    for (int i = 0; i < motion->count; i++) {
        bool ion = i == motion->ion;
        if (!ion && !motion->spins)
            continue;
        vec3s home = motion->homes[i];
        if (ion)
            home.x *= circle_point(motion->phase + turns / 3).y;
        mat4s turn = placement_at(ORIGIN, X_AXIS, ion ? motion->phase - turns : turns, 1);
        scene->objects[i].transform = placement_within(turn, placement_at(home, Y_AXIS, 0, 1));
    }
}

// Returns the box that everything stays in.
static Box add_motion(Scene *scene, const Molecule *molecule, bool spins, bool has_ion) {
    float radius = ION_RADIUS * molecule->scale;
    Random random = scenario_random(molecule->settings, "motion");
    MoleculeMotion *motion =
        g_malloc0(sizeof(MoleculeMotion) + sizeof(vec3s) * (molecule->count + 1));
    *motion = (MoleculeMotion){settings_number(molecule->settings, "molecule.speed") / 60,
                               random_unit(&random), spins, has_ion ? molecule->count : -1,
                               molecule->count + has_ion};
    motion->homes[molecule->count] = XYZ(0.3f * USUAL_SIDE, molecule->girth + radius, 0);
    for (int i = 0; i < molecule->count; i++) {
        motion->homes[i] = molecule->atoms[i].position;
        scene->objects[i].moves = spins;
    }
    if (has_ion) {
        g_autoptr(Mesh) mesh = atom_mesh(molecule, &(Atom){0}, radius);
        SceneObject *ion = scene_add(scene, mesh, "ion", "ion");
        ion->moves = true;
        make_target(molecule, ion);
    }
    scene->animation = motion;
    scene->animate = animate;
    float reach = molecule->girth + (has_ion ? 2 * radius : 0);
    vec3s corner = XYZ(fmaxf(USUAL_SIDE / 2, 0.3f * USUAL_SIDE + radius), reach, reach);
    return (Box){glms_vec3_negate(corner), corner};
}

static bool check_targets(const Molecule *molecule, int targets, int named, bool has_ion,
                          GError **error) {
    const Settings *settings = molecule->settings;
    if (MAX(targets, named) > molecule->count)
        return fail_input(
            error, settings_location(settings, named ? "molecule.target_atom" : "molecule.targets"),
            "the molecule has only %d atoms. Lower molecule.targets or molecule.target_atom.",
            molecule->count);
    return (named > 0) + has_ion <= MIN(targets, 1) ||
           fail_input(error, settings_location(settings, "scenario"),
                      "molecule.target_atom and a molecule.motion that moves the target each need "
                      "the first target. Use one of them, with molecule.targets above 0.");
}

static bool build(Scene *scene, const Molecule *molecule, GError **error) {
    const double around = 20, above = 15;
    const Settings *settings = molecule->settings;
    int targets = settings_integer(settings, "molecule.targets");
    int named = settings_integer(settings, "molecule.target_atom");
    bool both = settings_is(settings, "molecule.motion", "both");
    bool spins = both || settings_is(settings, "molecule.motion", "spin");
    bool has_ion = both || settings_is(settings, "molecule.motion", "target");
    if (!check_targets(molecule, targets, named, has_ion, error) ||
        !add_atoms(scene, molecule, error))
        return false;
    Box bounds =
        spins || has_ion ? add_motion(scene, molecule, spins, has_ion) : scene_measure(scene);
    scene_frame(scene, bounds, around, above);
    // A molecule does not fill its box's corners, so the viewer can stand closer.
    float reach = molecule->radius + glms_vec3_norm(scene->centre);
    if (!has_ion && reach < box_radius(bounds))
        scene->start.position =
            glms_vec3_lerp(scene->centre, scene->start.position, reach / box_radius(bounds));
    if (named)
        make_target(molecule, &scene->objects[named - 1]);
    hide_targets(scene, molecule, targets - (named || has_ion), orbit_eye(scene, around, above));
    return true;
}

static Scene *create(const Settings *settings, GError **error) {
    g_autoptr(Cloud) cloud = read_atoms(settings, error);
    if (!cloud)
        return NULL;
    Molecule molecule = arrange(cloud, settings);
    g_autoptr(Scene) scene = scene_new();
    bool built = build(scene, &molecule, error);
    g_free(molecule.atoms);
    return built ? g_steal_pointer(&scene) : NULL;
}

static bool list_files(const Settings *settings, GPtrArray *paths, G_GNUC_UNUSED GError **error) {
    g_ptr_array_extend_and_steal(paths, trajectory_files(settings_text(settings, "molecule.file")));
    return true;
}

const Scenario molecule_scenario = {"molecule", settings_table, create, list_files};
