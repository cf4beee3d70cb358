// PDBx/mmCIF, in the syntax of CIF 1.1: the first table `atom_site`. Each model is a step.
#include "scenarios/particles/format.h"

#include <string.h>

// The same columns as a PDB file has, each from the first of its items that there is.
static const struct {
    const char *name, *items[2];
} fields[] = {{"element", {"type_symbol"}},
              {"name", {"auth_atom_id", "label_atom_id"}},
              {"residue", {"auth_comp_id", "label_comp_id"}},
              {"chain", {"auth_asym_id", "label_asym_id"}},
              {"residue_number", {"auth_seq_id", "label_seq_id"}},
              {"x", {"cartn_x"}},
              {"y", {"cartn_y"}},
              {"z", {"cartn_z"}},
              {"occupancy", {"occupancy"}},
              {"b_factor", {"b_iso_or_equiv"}},
              {NULL, {"label_alt_id"}},
              {NULL, {"pdbx_pdb_ins_code"}},
              {NULL, {"pdbx_pdb_model_num"}}};

enum {
    CIF_CHAIN = 3,
    CIF_RESIDUE_NUMBER,
    CIF_X,
    CIF_SHOWN = 10,
    CIF_LOCATION = CIF_SHOWN,
    CIF_INSERTION,
    CIF_MODEL,
    CIF_FIELDS,
    LONGEST_VALUE = 63
};

static const char CATEGORY[] = "_atom_site.";

typedef struct {
    char *rest;  // of the line at hand; or NULL
    char *token; // NULL at the end of the file
    bool quoted;
    int item_count, places[CIF_FIELDS]; // among the items; or -1
    bool preferred[CIF_FIELDS];
    char values[CIF_FIELDS][LONGEST_VALUE + 1]; // of the row that waits
    Location where;
} CifState;

// Text between two lines that start with a semicolon is one value, and none that is used here.
static bool pass_text_field(Lines *lines, CifState *cif, GError **error) {
    do {
        if (!lines_next(lines, &cif->rest, error))
            return false;
        if (!cif->rest)
            return reader_cut_short(lines->where, "it ends inside a text field", error);
    } while (*cif->rest != ';');
    cif->token = cif->rest++;
    *cif->token = '\0';
    cif->quoted = true;
    return true;
}

static bool next_token(Lines *lines, CifState *cif, GError **error) {
    while (!cif->rest || !*(cif->rest += strspn(cif->rest, " \t")) || *cif->rest == '#') {
        cif->token = NULL;
        if (!lines_next(lines, &cif->rest, error))
            return false;
        if (!cif->rest)
            return true;
        if (*cif->rest == ';')
            return pass_text_field(lines, cif, error);
    }
    char quote = *cif->rest;
    cif->quoted = quote == '"' || quote == '\'';
    char *end = cif->token = cif->rest + cif->quoted;
    // A quote closes only before a space, as in 'O5''.
    while (*end && !(cif->quoted ? *end == quote && (!end[1] || g_ascii_isspace(end[1]))
                                 : g_ascii_isspace(*end)))
        end++;
    cif->rest = end + (*end != '\0');
    *end = '\0';
    return true;
}

static bool token_starts(const CifState *cif, const char *start) {
    return cif->token && !cif->quoted && g_ascii_strncasecmp(cif->token, start, strlen(start)) == 0;
}

static bool at_value(const CifState *cif) {
    return cif->token && !token_starts(cif, "_") && !token_starts(cif, "loop_") &&
           !token_starts(cif, "data_") && !token_starts(cif, "save_") &&
           !token_starts(cif, "stop_");
}

static void add_item(CifState *cif) {
    for (int i = 0; i < CIF_FIELDS; i++)
        for (int k = 0; k < 2 && fields[i].items[k] && !cif->preferred[i]; k++)
            if (g_ascii_strcasecmp(cif->token + strlen(CATEGORY), fields[i].items[k]) == 0) {
                cif->places[i] = cif->item_count;
                cif->preferred[i] = k == 0;
            }
    cif->item_count++;
}

static void keep_value(CifState *cif, int item) {
    bool unknown = !cif->quoted && (g_str_equal(cif->token, "?") || g_str_equal(cif->token, "."));
    for (int i = 0; i < CIF_FIELDS; i++) {
        if (cif->places[i] != item)
            continue;
        g_strlcpy(cif->values[i], unknown ? "" : cif->token, sizeof cif->values[i]);
        if (i >= CIF_X && i < CIF_SHOWN) // a number may end with its uncertainty, as in 1.25(3)
            cif->values[i][strcspn(cif->values[i], "(")] = '\0';
    }
}

static bool next_row(ParticleReader *reader, CifState *cif, GError **error) {
    reader->row_waits = at_value(cif);
    cif->where = reader->lines->where;
    for (int item = 0; reader->row_waits && item < cif->item_count; item++) {
        if (!cif->token)
            return reader_cut_short(cif->where, "it ends inside an atom's row", error);
        if (!at_value(cif))
            return fail_input(error, cif->where,
                              "the table atom_site ends inside a row. Give each atom %d values.",
                              cif->item_count);
        keep_value(cif, item);
        if (!next_token(reader->lines, cif, error))
            return false;
    }
    return true;
}

// A lone atom has no loop: each item is followed by its value.
static bool find_table(ParticleReader *reader, CifState *cif, GError **error) {
    memset(cif->places, -1, sizeof cif->places);
    bool looped = false;
    do {
        looped = token_starts(cif, "loop_");
        if (!next_token(reader->lines, cif, error))
            return false;
    } while (cif->token && !token_starts(cif, CATEGORY));
    cif->where = reader->lines->where;
    while (token_starts(cif, CATEGORY) && cif->item_count < MOST_COLUMNS) {
        add_item(cif);
        if (!next_token(reader->lines, cif, error))
            return false;
        if (looped || !at_value(cif))
            continue;
        keep_value(cif, cif->item_count - 1);
        if (!next_token(reader->lines, cif, error))
            return false;
    }
    if (cif->places[CIF_X] < 0 || cif->places[CIF_X + 1] < 0 || cif->places[CIF_X + 2] < 0)
        return fail_input(error, IN_FILE(reader->path),
                          "there is no _atom_site.Cartn_x, y and z, so this is no whole mmCIF "
                          "structure. Convert a crystal's or a ligand's CIF to PDB or XYZ.");
    reader->row_waits = true;
    return !looped || next_row(reader, cif, error);
}

static bool read_step(ParticleReader *reader, Cloud *cloud, GError **error) {
    if (!reader->state && !find_table(reader, reader->state = g_new0(CifState, 1), error))
        return false;
    CifState *cif = reader->state;
    reader->ended = !reader->row_waits;
    char *cells[CIF_SHOWN], *names[CIF_SHOWN + 1] = {0};
    for (int i = 0; i < CIF_SHOWN; i++) {
        cells[i] = cif->values[i];
        names[i] = (char *)(cif->places[i] >= 0 ? fields[i].name : "");
    }
    ColumnLayout layout = cloud ? layout_start(cloud, g_strdupv(names)) : (ColumnLayout){0};
    // As in a PDB file, each residue keeps the first of its alternative locations.
    g_autoptr(GHashTable) firsts = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_free);
    g_autofree char *model = g_strdup(cif->values[CIF_MODEL]);
    while (reader->row_waits && g_str_equal(model, cif->values[CIF_MODEL])) {
        const char *location = cif->values[CIF_LOCATION], *first = NULL;
        if (*location) {
            g_autofree char *residue = g_strjoin(" ", cells[CIF_CHAIN], cells[CIF_RESIDUE_NUMBER],
                                                 cif->values[CIF_INSERTION], NULL);
            if (!(first = g_hash_table_lookup(firsts, residue)))
                g_hash_table_insert(firsts, g_steal_pointer(&residue), g_strdup(location));
        }
        if (cloud && (!first || g_str_equal(first, location)) &&
            !layout_add_row(&layout, &(ParticleRow){cif->where, cells}, error))
            return false;
        if (!next_row(reader, cif, error))
            return false;
    }
    return true;
}

const ParticleFormat cif_format = {"mmCIF",   {"cif", "mmcif", "pdbx"}, NULL, true,
                                   read_step, .secondary = true};
