// Protein Data Bank files: ATOM and HETATM records in fixed columns. A step ends at ENDMDL or END;
// but the models of a biological assembly are copies within one structure.
#include "scenarios/particles/elements.h"
#include "scenarios/particles/reader.h"

#include <string.h>

// Columns count from 1, as in the format's description.
static const struct {
    const char *name;
    int first, last;
} fields[] = {
    {"element", 77, 78},        {"name", 13, 16},    {"residue", 18, 21}, {"chain", 22, 22},
    {"residue_number", 23, 26}, {"x", 31, 38},       {"y", 39, 46},       {"z", 47, 54},
    {"occupancy", 55, 60},      {"b_factor", 61, 66}};

enum {
    FIELD_COUNT = G_N_ELEMENTS(fields),
    RECORD_LENGTH = 80,
    SHORTEST_ATOM = 54,
    ELEMENT_END = 78
};

typedef struct {
    ColumnLayout layout;
    int atoms;
    size_t last_length;
    GHashTable *alternatives; // the first location of each residue that has several
} PdbModel;

// What holds from step to step.
typedef struct {
    bool in_model;              // between MODEL and ENDMDL
    bool in_chain;              // the last record was an atom's
    bool archived;              // it lists its sequence, as the archive's entries do
    bool nameless, biomolecule; // it has the ID XXXX; it has REMARK 350
    bool ensemble;              // its models are alternatives, as those from NMR are
    int last_atoms;             // in the step before
} PdbState;

static bool is_record(const char *line, const char *name) {
    return g_str_has_prefix(line, name) && !g_ascii_isalpha(line[strlen(name)]);
}

// Without its own column, the element is the first two characters of the name: " CA " is a carbon
// and "CA  " calcium. Names of four characters start one early, and standard residues have no
// metal.
static const char *element_from_name(const char *record) {
    const char *name = record + 12;
    if (!g_ascii_isalpha(name[0]))
        return element_of(element_named((char[]){name[1], '\0'})).symbol;
    bool alone = !g_ascii_strncasecmp(name, record + 17 + strspn(record + 17, " "), 2) &&
                 name[2] == ' '; // an ion is named as its residue
    bool one_letter = !alone && (record[0] == 'A' || (name[0] == 'H' && name[3] != ' '));
    return element_of(element_named((char[]){name[0], one_letter ? '\0' : name[1], '\0'})).symbol;
}

// Of an atom's alternative locations, the one that its residue lists first is kept. The others may
// come much later, as a large group lists one whole conformer after another.
static bool is_spare_location(PdbModel *model, const char *record) {
    if (record[16] == ' ')
        return false;
    g_autofree char *residue = g_strndup(record + 21, 6); // its chain, number and insertion code
    int first = GPOINTER_TO_INT(g_hash_table_lookup(model->alternatives, residue));
    if (!first)
        g_hash_table_insert(model->alternatives, g_steal_pointer(&residue),
                            GINT_TO_POINTER(record[16]));
    return first && record[16] != first;
}

static bool add_atom(PdbModel *model, const char *line, Location where, GError **error) {
    char record[RECORD_LENGTH + 1], storage[FIELD_COUNT][9], *cells[FIELD_COUNT];
    g_snprintf(record, sizeof record, "%-80.80s", line);
    for (int i = 0; i < RECORD_LENGTH; i++)
        record[i] = g_ascii_isprint(record[i]) ? record[i] : '?';
    if (is_spare_location(model, record))
        return true;
    for (int i = 0; i < FIELD_COUNT; i++) {
        g_strlcpy(storage[i], record + fields[i].first - 1, fields[i].last - fields[i].first + 2);
        cells[i] = g_strstrip(storage[i]);
    }
    // X says that the element is unknown. Its atom is named UNK, and is no uranium.
    if (!element_named(cells[0]) && strcmp(cells[0], "X") != 0)
        g_strlcpy(storage[0], element_from_name(record), sizeof storage[0]);
    return layout_add_row(&model->layout, &(ParticleRow){where, cells}, error);
}

static bool take_atom(PdbModel *model, const Lines *lines, const char *line, GError **error) {
    size_t length = strlen(line);
    if (lines->unended && length < MAX(SHORTEST_ATOM, MIN(model->last_length, ELEMENT_END)))
        return reader_cut_short(lines->where, "it ends inside an atom's record", error);
    if (length < SHORTEST_ATOM)
        return fail_input(error, lines->where,
                          "this record is too short. Put x, y and z in columns 31 to 54.");
    model->last_length = length;
    model->atoms++;
    return !model->layout.cloud || add_atom(model, line, lines->where, error);
}

// Many programs write no END, so its lack alone is no sign of a cut.
static bool finish_file(ParticleReader *reader, const PdbModel *model, GError **error) {
    const PdbState *state = reader->state;
    bool as_before = model->atoms > 0 && model->atoms == state->last_atoms;
    if (state->in_model && !as_before)
        return reader_cut_short(reader->lines->where, "its last MODEL has no ENDMDL", error);
    if (model->atoms && (reader->steps_read > 0 ? !as_before : state->archived && state->in_chain))
        return fail_input(error, reader->lines->where,
                          "the file seems truncated: it has no END record, and stops within a %s. "
                          "Copy it again; or if it is whole, add a line END.",
                          reader->steps_read > 0 ? "frame" : "chain");
    reader->ended = model->atoms == 0;
    return true;
}

static void take_title(PdbState *state, const char *line) {
    state->archived |= is_record(line, "SEQRES");
    state->biomolecule |=
        g_str_has_prefix(line, "REMARK 350") || g_str_has_prefix(line, "REMARK 300");
    state->nameless |=
        is_record(line, "HEADER") && strlen(line) >= 66 && g_str_has_prefix(line + 62, "XXXX");
    state->ensemble |= is_record(line, "EXPDTA") && strstr(line, "NMR");
}

// The archive gives an assembly's file the ID XXXX, which still tells once it has been renamed.
static bool is_assembly(const ParticleReader *reader) {
    const PdbState *state = reader->state;
    return !state->ensemble && (pdb_assembly_number(reader->path) ||
                                (state->nameless && (state->biomolecule || state->archived)));
}

static ColumnLayout start_layout(Cloud *cloud) {
    char **names = g_new0(char *, FIELD_COUNT + 1);
    for (int i = 0; i < FIELD_COUNT; i++)
        names[i] = g_strdup(fields[i].name);
    return layout_start(cloud, names);
}

static bool read_step(ParticleReader *reader, Cloud *cloud, GError **error) {
    Lines *lines = reader->lines;
    g_autoptr(GHashTable) alternatives =
        g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    PdbModel model = {cloud ? start_layout(cloud) : (ColumnLayout){0},
                      .alternatives = alternatives};
    if (!reader->state)
        reader->state = g_new0(PdbState, 1);
    PdbState *state = reader->state;
    for (char *line = NULL; lines_next_filled(lines, &line, error);) {
        if (!line)
            return finish_file(reader, &model, error);
        bool end = is_record(line, "END"), next_model = is_record(line, "MODEL");
        bool atom = is_record(line, "ATOM") || g_str_has_prefix(line, "HETATM");
        state->in_chain = atom || is_record(line, "ANISOU");
        if (atom) {
            if (!take_atom(&model, lines, line, error))
                return false;
        } else if (end || next_model || is_record(line, "ENDMDL")) {
            state->in_model = next_model;
            g_hash_table_remove_all(alternatives);
            if (model.atoms && (end || !is_assembly(reader))) {
                state->last_atoms = model.atoms;
                return true;
            }
        } else {
            take_title(state, line);
        }
    }
    return false;
}

const ParticleFormat pdb_format = {"PDB", {"pdb", "ent"}, NULL, true, read_step};
