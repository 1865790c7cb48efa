#include "readers/sizes.h"

#include "base/real.h"
#include "base/threads.h"
#include "io/table_number.h"
#include "readers/cell_numbers.h"
#include "readers/point_pass.h"
#include "render/lettering.h"

enum { POINTS_PER_THREAD = 4000 }; /* at least, since each thread opens the fonts anew */

static bool read_font_sizes(loader_t *loader) {
    scene_t *scene = loader->scene;
    const char *given = loader->options->font_size;
    double fixed = DEFAULT_FONT_SIZE;
    uint32_t column = NO_COLUMN;
    if (given && !real_parse(given, strlen(given), &fixed)) {
        fixed = DEFAULT_FONT_SIZE;
        if (!table_require(&scene->attributes.table, "--font-size", given, &column, loader->context->fault))
            return false;
    }
    if (!(fixed >= 0.01 && fixed <= 10000))
        return FAIL(loader->context->fault, PLACARD_BAD_USAGE,
                    "--font-size is \"%s\"; it must be from 0.01 to 10000, or a column", given);
    scene->attributes.font_size_column = column;
    scene->texts.font_size = POOL_ROOM(&scene->pool, float, scene->points);
    if (!scene->texts.font_size) return false;
    if (column == NO_COLUMN) {
        for (point_t p = 0; p < scene->points; p++) scene->texts.font_size[p] = (float)fixed;
        return true;
    }
    return read_attributes(&(attribute_reader_t){.loader = loader,
                                                 .numbers = number_column(&scene->attributes.table, column),
                                                 .least = 0.01,
                                                 .most = 10000,
                                                 .refusal = "but a font size is from 0.01 to 10000",
                                                 .if_blank = fixed,
                                                 .floats = scene->texts.font_size});
}

/* Ranks on different machines may have different fonts. */
static bool check_face(const loader_t *loader, const font_face_t *face) {
    font_face_t first = *face;
    lockstep_take_first(loader->options->lockstep, true, &first, sizeof first);
    bool is_same = strcmp(first.family, face->family) == 0 && strcmp(first.style, face->style) == 0;
    return is_same ||
           FAIL(loader->context->fault, PLACARD_UNAVAILABLE,
                "the font \"%s\" is %s %s on one rank, and %s %s on another; install the same fonts on all "
                "nodes",
                loader->scene->texts.font_name, first.family, first.style, face->family, face->style);
}

/* Returns whether some font has each of its characters. */
static bool measure_text(const scene_t *scene, const lettering_t *lettering, point_t p) {
    if (scene->flaw[p]) return true;
    text_size_t size = lettering_measure(lettering, scene_text(scene, p));
    scene->sites[p].width = lettering_round_up(size.width * scene->texts.font_size[p]);
    scene->sites[p].height = lettering_round_up(size.height * scene->texts.font_size[p]);
    if (size.width <= 0) scene->flaw[p] = FLAW_NO_TEXT;
    return !size.missing;
}

static int measuring_threads(const loader_t *loader) {
    return (int)fmin(loader->context->threads, (double)loader->scene->points / POINTS_PER_THREAD + 1);
}

/* `missing` gets the first point with a character that no font has. */
static bool measure_on_threads(const loader_t *loader, const lettering_t *first, point_t *missing) {
    const scene_t *scene = loader->scene;
    point_t earliest = NO_POINT;
    bool ok = true;
#pragma omp parallel num_threads(measuring_threads(loader)) reduction(&& : ok) reduction(min : earliest)
    {
        lettering_t lettering = *first;
        if (thread_number())
            lettering.font = first->module->open_font(scene->texts.font_name, &lettering.face);
        ok = lettering.font != NULL;
#pragma omp for schedule(dynamic, 256)
        for (point_t p = 0; p < scene->points; p++)
            if (ok && !measure_text(scene, &lettering, p) && p < earliest) earliest = p;
        if (thread_number()) lettering_close(&lettering);
    }
    *missing = earliest;
    return ok;
}

static bool measure_texts(loader_t *loader) {
    scene_t *scene = loader->scene;
    point_t missing = NO_POINT;
    lettering_t first = {.for_web_map = loader->options->zoom && !loader->options->skips_web_widths};
    bool ok = read_font_sizes(loader) &&
              lettering_open(&first, scene->texts.font_name, "measuring text, which --label-size skips,",
                             loader->context->fault) &&
              check_face(loader, &first.face);
    if (ok && first.face.substituted)
        notify(loader->context, "there is no font \"%s\" here; %s takes its place", scene->texts.font_name,
               first.face.family);
    ok = ok && measure_on_threads(loader, &first, &missing);
    scene->texts.face = first.face;
    lettering_close(&first);
    if (!ok) return false;
    size_t line =
        lockstep_first_line(loader->options->lockstep, missing == NO_POINT ? 0 : scene_line(scene, missing));
    if (line)
        notify(loader->context,
               "%s:%zu: no installed font has all the characters of this label, the first such; install "
               "one, such as Noto",
               scene->path, line);
    return true;
}

typedef struct {
    const loader_t *loader;
    number_column_t widths, heights;
    bool has_gaps;    /* any part's table */
    point_t doubtful; /* the first whose text may be a mark for none, or NO_POINT */
} size_reader_t;

/* Nan is a town, and a dash may be meant. A list or an object of JSON is hardly a label. */
static bool is_doubtful_text(const size_reader_t *sizes, point_t p, const char *text) {
    const attributes_t *attributes = &sizes->loader->scene->attributes;
    if (*text == '#') return cell_is_missing(text);
    if (attributes->field_type)
        return (*text == '{' || *text == '[') &&
               table_cell_kind(&attributes->table, p, attributes->text_column) == CELL_LITERAL;
    if (*text != 'N') return false;
    return strcmp(text, "NaN") == 0 || strcmp(text, "NULL") == 0 ||
           (strcmp(text, "NA") == 0 && !sizes->has_gaps);
}

static bool is_blank_label(const scene_t *scene, point_t p, const char *text) {
    if (scene->texts.own_sizes) return scene->sites[p].width == 0 || scene->sites[p].height == 0;
    if (scene->attributes.text_column == NO_COLUMN) return false;
    if ((unsigned char)*text <= ' ' && !text[strspn(text, " \t\r\n")]) return true;
    return table_cell_is_gap(&scene->attributes.table, p, scene->attributes.text_column);
}

static void note_flaw(const scene_t *scene, point_t p, bool is_blank) {
    if (scene->flaw[p]) return;
    if (isnan(scene->sites[p].x))
        scene->flaw[p] = FLAW_NO_COORDINATES;
    else if (is_blank)
        scene->flaw[p] = FLAW_NO_TEXT;
}

static bool read_plain_size(const number_column_t *numbers, point_t p, double fixed, double *size) {
    if (numbers->column != NO_COLUMN) return number_column_read_plain(numbers, p, size) && *size >= 0;
    if (!(*size > 0)) *size = given_or(fixed, 0);
    return true;
}

static bool read_plain_label(void *reader, point_t p) {
    const size_reader_t *sizes = reader;
    const scene_t *scene = sizes->loader->scene;
    const scene_options_t *options = sizes->loader->options;
    site_t *site = scene->sites + p;
    if (!read_plain_size(&sizes->widths, p, options->label_width, &site->width) ||
        !read_plain_size(&sizes->heights, p, options->label_height, &site->height))
        return false;
    const char *text = scene->attributes.text_column == NO_COLUMN ? "" : scene_text(scene, p);
    if (*text && (strlen(text) > MAX_TEXT || is_doubtful_text(sizes, p, text))) return false;
    note_flaw(scene, p, is_blank_label(scene, p, text));
    return true;
}

static bool read_size(const loader_t *loader, number_column_t *numbers, point_t p, double fixed,
                      double *size) {
    fault_t *fault = loader->context->fault;
    if (!(*size > 0) && !read_attribute(loader, numbers, p, size)) return false; /* unless read already */
    *size = given_or(*size, given_or(fixed, 0));
    return *size >= 0 ||
           table_refuse(numbers->table, p, numbers->column, "but a size is not negative", fault);
}

static bool read_label(void *reader, point_t p) {
    size_reader_t *sizes = reader;
    const loader_t *loader = sizes->loader;
    const scene_t *scene = loader->scene;
    site_t *site = scene->sites + p;
    const char *text = scene_text(scene, p);
    if (strlen(text) > MAX_TEXT)
        return table_refuse(&scene->attributes.table, p, scene->attributes.text_column,
                            "which is longer than the limit of 4096 bytes for a label",
                            loader->context->fault);
    if (!read_size(loader, &sizes->widths, p, loader->options->label_width, &site->width) ||
        !read_size(loader, &sizes->heights, p, loader->options->label_height, &site->height))
        return false;
    bool is_blank = is_blank_label(scene, p, text);
    if (!is_blank && sizes->doubtful == NO_POINT && is_doubtful_text(sizes, p, text)) sizes->doubtful = p;
    note_flaw(scene, p, is_blank);
    return true;
}

static void tell_of_doubtful_text(const loader_t *loader, point_t doubtful) {
    const scene_t *scene = loader->scene;
    struct {
        size_t line;
        excerpt_t excerpt;
    } first = {0};
    if (doubtful != NO_POINT) {
        const char *text = scene_text(scene, doubtful);
        first.line = scene_line(scene, doubtful);
        first.excerpt = excerpt_of(text, strlen(text));
    }
    if (lockstep_take_first(loader->options->lockstep, doubtful != NO_POINT, &first, sizeof first))
        notify(loader->context,
               "%s:%zu: %s is taken as a label's text; if it is none, leave the cell empty, or name another "
               "column with --text",
               scene->path, first.line, first.excerpt.text);
}

bool load_label_sizes(loader_t *loader) {
    scene_t *scene = loader->scene;
    const scene_options_t *options = loader->options;
    scene->texts.measured = !scene->texts.own_sizes && isnan(options->label_width);
    if (scene->texts.measured && scene->attributes.text_column == NO_COLUMN && scene->points &&
        !table_require(&scene->attributes.table,
                       "--text (without one, give width and height columns, or --label-size)", "name",
                       &scene->attributes.text_column, loader->context->fault))
        return false;
    size_reader_t sizes = {.loader = loader,
                           .widths = number_column(&scene->attributes.table, loader->width_column),
                           .heights = number_column(&scene->attributes.table, loader->height_column),
                           .has_gaps = holds_in_any_part(loader, scene->attributes.table.gap_count > 0),
                           .doubtful = NO_POINT};
    if (!read_each_point(loader, read_plain_label, read_label, &sizes)) return false;
    tell_of_doubtful_text(loader, sizes.doubtful);
    return !scene->texts.measured || measure_texts(loader);
}
