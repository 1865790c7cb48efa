#include "readers/sizes.h"

#include "base/real.h"
#include "io/table_number.h"
#include "readers/cell_numbers.h"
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
    scene->texts.font_size = POOL_ARRAY(&scene->pool, float, scene->points);
    number_column_t numbers = number_column(&scene->attributes.table, column);
    for (point_t p = 0; scene->texts.font_size && p < scene->points; p++) {
        double size = 0;
        if (!read_attribute(loader, &numbers, p, &size)) return false;
        if (size < 0.01 || size > 10000)
            return table_refuse(&scene->attributes.table, p, column, "but a font size is from 0.01 to 10000",
                                loader->context->fault);
        scene->texts.font_size[p] = (float)given_or(size, fixed);
    }
    return scene->texts.font_size != NULL;
}

static bool measure_texts(loader_t *loader) {
    scene_t *scene = loader->scene;
    int threads = (int)fmin(loader->context->threads, (double)scene->points / POINTS_PER_THREAD + 1);
    point_t missing = NO_POINT;
    lettering_t first = {.for_web_map = loader->options->zoom && !loader->options->skips_web_widths};
    bool ok = read_font_sizes(loader) &&
              lettering_open(&first, scene->texts.font_name, "measuring text, which --label-size skips,",
                             loader->context->fault);
    if (ok && first.face.substituted)
        notify(loader->context, "there is no font \"%s\" here; %s takes its place", scene->texts.font_name,
               first.face.family);
#pragma omp parallel for num_threads(threads) reduction(&& : ok) reduction(min : missing)
    for (int part = 0; part < (first.font ? threads : 0); part++) {
        lettering_t lettering = first;
        if (part) lettering.font = first.module->open_font(scene->texts.font_name, &lettering.face);
        ok = ok && lettering.font;
        for (point_t p = (point_t)part; ok && p < scene->points; p += (point_t)threads) {
            if (scene->flaw[p]) continue;
            text_size_t size = lettering_measure(&lettering, scene_text(scene, p));
            scene->sites[p].width = lettering_round_up(size.width * scene->texts.font_size[p]);
            scene->sites[p].height = lettering_round_up(size.height * scene->texts.font_size[p]);
            if (size.width <= 0) scene->flaw[p] = FLAW_NO_TEXT;
            if (size.missing && p < missing) missing = p;
        }
        if (part) lettering_close(&lettering);
    }
    scene->texts.face = first.face;
    lettering_close(&first);
    if (missing != NO_POINT)
        notify(loader->context,
               "%s:%zu: no installed font has all the characters of this label, the first such; install "
               "one, such as Noto",
               loader->scene->path, table_line(&scene->attributes.table, missing));
    return ok;
}

static bool read_size(const loader_t *loader, number_column_t *numbers, point_t p, double fixed,
                      double *size) {
    fault_t *fault = loader->context->fault;
    if (!(*size > 0) && !read_attribute(loader, numbers, p, size)) return false; /* unless read already */
    *size = given_or(*size, given_or(fixed, 0));
    return *size >= 0 ||
           table_refuse(numbers->table, p, numbers->column, "but a size is not negative", fault);
}

/* Nan is a town, and a dash may be meant. A list or an object of JSON is hardly a label. */
static bool is_doubtful_text(const scene_t *scene, point_t p) {
    const char *text = scene_text(scene, p);
    if (*text == '#') return cell_is_missing(text);
    if (scene->attributes.field_type)
        return (*text == '{' || *text == '[') &&
               table_cell_kind(&scene->attributes.table, p, scene->attributes.text_column) == CELL_LITERAL;
    if (*text != 'N') return false;
    return strcmp(text, "NaN") == 0 || strcmp(text, "NULL") == 0 ||
           (strcmp(text, "NA") == 0 && !scene->attributes.table.gap_count);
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
    point_t doubtful = NO_POINT;
    number_column_t widths = number_column(&scene->attributes.table, loader->width_column),
                    heights = number_column(&scene->attributes.table, loader->height_column);
#pragma omp parallel for num_threads(loader->context->threads) schedule(static) if (scene->points > 10000)
    for (point_t p = 0; p < scene->points; p++) {
        number_column_read_plain(&widths, p, &scene->sites[p].width);
        number_column_read_plain(&heights, p, &scene->sites[p].height);
    }
    for (point_t p = 0; p < scene->points; p++) {
        site_t *site = scene->sites + p;
        const char *text = scene_text(scene, p);
        if (strlen(text) > MAX_TEXT)
            return table_refuse(&scene->attributes.table, p, scene->attributes.text_column,
                                "which is longer than the limit of 4096 bytes for a label",
                                loader->context->fault);
        if (!read_size(loader, &widths, p, options->label_width, &site->width) ||
            !read_size(loader, &heights, p, options->label_height, &site->height))
            return false;
        bool blank =
            scene->texts.own_sizes
                ? site->width == 0 || site->height == 0
                : scene->attributes.text_column != NO_COLUMN &&
                      (!text[strspn(text, " \t\r\n")] ||
                       table_cell_is_gap(&scene->attributes.table, p, scene->attributes.text_column));
        if (!blank && doubtful == NO_POINT && is_doubtful_text(scene, p)) doubtful = p;
        if (!scene->flaw[p])
            scene->flaw[p] = isnan(site->x) ? FLAW_NO_COORDINATES : blank ? FLAW_NO_TEXT : FLAW_NONE;
    }
    if (doubtful != NO_POINT)
        notify(loader->context,
               "%s:%zu: %s is taken as a label's text; if it is none, leave the cell empty, or name another "
               "column with --text",
               scene->path, scene_line(scene, doubtful),
               excerpt_of(scene_text(scene, doubtful), strlen(scene_text(scene, doubtful))).text);
    return !scene->texts.measured || measure_texts(loader);
}
