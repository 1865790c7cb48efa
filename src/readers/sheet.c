#include "readers/sheet.h"

#include <strings.h>

#include "io/csv.h"
#include "readers/columns.h"
#include "readers/csv_table.h"
#include "readers/header.h"
#include "readers/name_list.h"
#include "sheets/ods.h"
#include "sheets/sheet_table.h"
#include "sheets/xlsx.h"

/* How well a sheet suits, from worst to best. */
typedef enum {
    SHEET_UNWANTED,
    SHEET_EMPTY,
    SHEET_HIDDEN,
    SHEET_FILLED,
    SHEET_HIDDEN_WITH_PLACES,
    SHEET_WITH_PLACES
} sheet_merit_t;

typedef struct {
    const sheet_t *sheet;
    sheet_range_t range;
    sheet_merit_t merit;
} sheet_option_t;

/* What the user can do about the choice of a sheet. */
typedef struct {
    const char *of_several, *of_none, *of_others;
} sheet_advice_t;

static const sheet_advice_t input_advice = {.of_several = "choose one with --layer",
                                            .of_none =
                                                "name them with --x and --y, or choose a sheet with --layer",
                                            .of_others = "; --layer names another"};

static const sheet_advice_t side_advice = {.of_several =
                                               "hide all but one, or save each as a file of its own",
                                           .of_none = "give the columns such names in one of these",
                                           .of_others = ""};

static bool read_workbook(workbook_t *book, const input_t *input) {
    archive_t archive;
    bool ok = archive_open(&archive, &input->source, book->fault);
    if (ok) ok = strcmp(input->extension, "ods") == 0 ? ods_read(book, &archive) : xlsx_read(book, &archive);
    archive_close(&archive);
    return ok;
}

/* The first row is the header, unless a later one has the names for that. */
static bool find_header(sheet_option_t *option, const workbook_t *book, const scene_options_t *options,
                        bool *found) {
    const sheet_row_t *first = option->range.header;
    for (const sheet_row_t *row = first; !*found && row < option->range.end && row - first < HEADER_LINES;
         row++) {
        table_t names;
        bool ok = sheet_row_as_header(&names, book, row);
        *found = ok && names_are_header(&names, options);
        if (ok && row == first)
            *found |= names_are_data(&names, options) || column_of_shapes(&names) != NO_COLUMN;
        if (*found) {
            option->range.header = row;
            option->range.header_is_data = names_are_data(&names, options);
        }
        table_free(&names);
        if (!ok) return false;
    }
    return true;
}

static bool examine(sheet_option_t *option, const workbook_t *book, const sheet_t *sheet,
                    const scene_options_t *options) {
    *option = (sheet_option_t){.sheet = sheet, .merit = SHEET_UNWANTED};
    if (options->layer && strcasecmp(options->layer, workbook_text(book, sheet->name)) != 0) return true;
    option->merit = SHEET_EMPTY;
    if (sheet->first_row == sheet->end_row) return true;
    option->range =
        (sheet_range_t){.header = book->rows + sheet->first_row, .end = book->rows + sheet->end_row};
    bool has_places = false;
    if (!find_header(option, book, options, &has_places)) return false;
    if (has_places)
        option->merit = sheet->is_hidden ? SHEET_HIDDEN_WITH_PLACES : SHEET_WITH_PLACES;
    else
        option->merit = sheet->is_hidden ? SHEET_HIDDEN : SHEET_FILLED;
    return true;
}

/* Those that have cells, apart from `except`. */
static name_list_t list_sheets(const workbook_t *book, const sheet_t *except) {
    name_list_t names = {0};
    for (size_t i = 0; i < book->sheet_count; i++) {
        const sheet_t *sheet = book->sheets + i;
        if (sheet != except && sheet->first_row < sheet->end_row)
            name_list_add(&names, workbook_text(book, sheet->name));
    }
    return names;
}

static bool choose_sheet(sheet_option_t *best, const workbook_t *book, const scene_options_t *options,
                         const sheet_advice_t *advice) {
    name_list_t equals = {0};
    *best = (sheet_option_t){.merit = SHEET_UNWANTED};
    for (size_t i = 0; i < book->sheet_count; i++) {
        sheet_option_t option;
        if (!examine(&option, book, book->sheets + i, options)) return false;
        if (option.merit > best->merit) {
            *best = option;
            equals = (name_list_t){0};
        }
        if (option.merit == best->merit) name_list_add(&equals, workbook_text(book, option.sheet->name));
    }
    if (best->merit == SHEET_UNWANTED && options->layer)
        return FAIL(book->fault, PLACARD_BAD_INPUT,
                    "%s: there is no sheet \"%.100s\" for --layer; its sheets are: %s", book->path,
                    options->layer, list_sheets(book, NULL).text);
    if (!best->range.header)
        return FAIL(book->fault, PLACARD_BAD_INPUT,
                    "%s:1: the sheet is empty; it needs a header that names its columns", book->path);
    if (equals.count == 1) return true;
    if (best->merit > SHEET_FILLED)
        return FAIL(book->fault, PLACARD_BAD_INPUT, "%s: several sheets have coordinates, so %s: %s",
                    book->path, advice->of_several, equals.text);
    return FAIL(book->fault, PLACARD_BAD_INPUT, "%s: no sheet has columns such as lon and lat; %s: %s",
                book->path, advice->of_none, equals.text);
}

static void tell_of_hidden_rows(const workbook_t *book, sheet_range_t range, const context_t *context) {
    size_t count = 0;
    uint32_t first = 0;
    for (const sheet_row_t *row = range.header + 1; row < range.end; row++) {
        if (!row->is_hidden) continue;
        if (!count) first = row->number;
        count += row->copies;
    }
    if (count)
        notify(context,
               "%s:%u: this row and %zu more are hidden or filtered out, but are read like any other",
               book->path, first, count - 1);
}

static void tell_of_sheet(const table_t *table, const workbook_t *book, const sheet_option_t *chosen,
                          const scene_options_t *options, const sheet_advice_t *advice,
                          const context_t *context) {
    const char *name = workbook_text(book, chosen->sheet->name);
    name_list_t others = list_sheets(book, chosen->sheet);
    if (others.count && !options->layer)
        notify(context, "%s: the sheet \"%s\" is taken, and these are left out: %s%s", book->path,
               excerpt_of(name, strlen(name)).text, others.text, advice->of_others);
    if (chosen->range.header_is_data)
        tell_of_no_header(table, context);
    else if (chosen->range.header > book->rows + chosen->sheet->first_row)
        tell_of_title(table, context);
    tell_of_hidden_rows(book, chosen->range, context);
    if (chosen->sheet->uncomputed_row)
        notify(context,
               "%s:%u: a formula has no stored result, and so counts as empty; open the file in a "
               "spreadsheet, and save it",
               book->path, chosen->sheet->uncomputed_row);
}

/* `types` is as for sheet_as_table. */
static bool load_sheet_table(table_t *table, int *types, const input_t *input, const scene_options_t *options,
                             const sheet_advice_t *advice, const context_t *context) {
    workbook_t book = {.path = input->source.path, .fault = context->fault};
    sheet_option_t chosen;
    *table = (table_t){0};
    bool ok = read_workbook(&book, input) && choose_sheet(&chosen, &book, options, advice);
    if (ok) ok = sheet_as_table(table, types, &book, chosen.range, unpacked_limit(input->source.size));
    if (ok) tell_of_sheet(table, &book, &chosen, options, advice, context);
    table->decimal = options->decimal;
    workbook_free(&book);
    return ok;
}

bool load_side_sheet(table_t *table, const input_t *input, const scene_options_t *options,
                     const context_t *context) {
    return load_sheet_table(table, NULL, input, options, &side_advice, context);
}

bool load_sheet(loader_t *loader, const input_t *input) {
    scene_t *scene = loader->scene;
    scene->attributes.field_type = POOL_ROOM(&scene->pool, int, MAX_COLUMNS);
    if (!scene->attributes.field_type) return false;
    return load_sheet_table(&scene->attributes.table, scene->attributes.field_type, input, loader->options,
                            &input_advice, loader->context) &&
           load_rows(loader);
}
