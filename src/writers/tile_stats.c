#include "writers/tile_stats.h"

#include <math.h>
#include <stdlib.h>

/* The limits of mapbox-geostats, which defines the format. */
enum { COUNTED_FIELDS = 1000, LISTED_FIELDS = 100, COUNTED_VALUES = 1000, LISTED_VALUES = 100 };
enum { LONGEST_LISTED = 256 }; /* bytes of a text */

bool tile_stats_open(tile_stats_t *stats, const layer_rows_t *rows, pool_t *pool) {
    uint32_t fields = rows->placements->fields;
    *stats = (tile_stats_t){.rows = rows,
                            .fields = POOL_ARRAY(pool, field_stats_t, fields),
                            .seen = POOL_ARRAY(pool, uint32_t, fields)};
    if (pool->failed) return false;
    stats->field_count = fields;
    for (field_stats_t *field = stats->fields; field < stats->fields + fields; field++) {
        field->least = INFINITY;
        field->most = -INFINITY;
        if (!byte_set_reset(&field->values, COUNTED_VALUES)) return false;
    }
    return true;
}

void tile_stats_close(tile_stats_t *stats) {
    for (uint32_t field = 0; field < stats->field_count; field++) byte_set_free(&stats->fields[field].values);
}

/* JSON has no number that is not finite. */
static bool is_counted(const tile_value_t *value) {
    return value->kind != TILE_NULL && isfinite(value->number);
}

/* A text has its NUL. */
static byte_string_t bytes_of(const tile_value_t *value) {
    if (value->kind == TILE_STRING) return (byte_string_t){value->text, strlen(value->text) + 1};
    return (byte_string_t){(const char *)&value->number, sizeof value->number};
}

bool tile_stats_lack(const tile_stats_t *stats, const tile_value_t *values) {
    for (uint32_t i = 0; i < stats->field_count; i++) {
        const field_stats_t *field = stats->fields + i;
        const tile_value_t *value = values + i;
        if (!is_counted(value)) continue;
        if (value->number < field->least || value->number > field->most) return true;
        if (value->kind == TILE_REAL && !field->has_reals) return true;
        if (field->values.count == COUNTED_VALUES) continue;
        if (byte_set_find(&field->values, bytes_of(value)) == NO_MEMBER) return true;
    }
    return false;
}

bool tile_stats_add(tile_stats_t *stats, const tile_value_t *values) {
    for (uint32_t i = 0; i < stats->field_count; i++) {
        field_stats_t *field = stats->fields + i;
        const tile_value_t *value = values + i;
        if (!is_counted(value)) continue;
        if (!field->values.count) stats->seen[stats->seen_count++] = i;
        field->has_reals |= value->kind == TILE_REAL;
        field->least = fmin(field->least, value->number);
        field->most = fmax(field->most, value->number);
        if (field->values.count == COUNTED_VALUES) continue;
        if (byte_set_add(&field->values, bytes_of(value)) == NO_MEMBER) return false;
    }
    return true;
}

static int compare_texts(const void *first, const void *second) {
    return strcmp(*(const char *const *)first, *(const char *const *)second);
}

static void write_texts(const byte_set_t *values, json_text_t *json) {
    const char *texts[LISTED_VALUES];
    size_t count = 0;
    for (uint32_t i = 0; i < values->count && count < LISTED_VALUES; i++) {
        const char *text = byte_set_member(values, i).bytes;
        if (strlen(text) <= LONGEST_LISTED) texts[count++] = text;
    }
    qsort(texts, count, sizeof *texts, compare_texts);
    for (size_t i = 0; i < count; i++) json_text_string(json, NULL, texts[i]);
}

static int compare_numbers(const void *first, const void *second) {
    double a = *(const double *)first, b = *(const double *)second;
    return (a > b) - (a < b);
}

/* Newer versions of GDAL take a field's type from these numbers, so all those of reals have a point. */
static void write_number(const field_stats_t *field, const char *key, double number, json_text_t *json) {
    if (field->has_reals)
        json_text_exact(json, key, number);
    else
        json_text_whole(json, key, number < 0x1p63 ? (long long)number : INT64_MAX);
}

static void write_numbers(const field_stats_t *field, tile_value_kind_t kind, json_text_t *json) {
    const byte_set_t *values = &field->values;
    double numbers[LISTED_VALUES];
    uint32_t count = values->count < LISTED_VALUES ? values->count : LISTED_VALUES;
    for (uint32_t i = 0; i < count; i++)
        memcpy(numbers + i, byte_set_member(values, i).bytes, sizeof *numbers);
    qsort(numbers, count, sizeof *numbers, compare_numbers);
    for (uint32_t i = 0; i < count; i++) {
        if (kind == TILE_BOOLEAN)
            json_text_truth(json, NULL, numbers[i] != 0);
        else
            write_number(field, NULL, numbers[i], json);
    }
}

static void write_field(const tile_stats_t *stats, uint32_t number, json_text_t *json) {
    const field_stats_t *field = stats->fields + number;
    tile_value_kind_t kind = tile_value_kind(stats->rows->types[number]);
    bool is_number = kind == TILE_WHOLE || kind == TILE_REAL;
    json_text_open(json, NULL, '{');
    json_text_string(json, "attribute", stats->rows->placements->names[number]);
    json_text_whole(json, "count", field->values.count);
    json_text_string(json, "type", is_number ? "number" : kind == TILE_STRING ? "string" : "boolean");
    json_text_open(json, "values", '[');
    if (kind == TILE_STRING)
        write_texts(&field->values, json);
    else
        write_numbers(field, kind, json);
    json_text_close(json, ']');
    if (is_number) {
        write_number(field, "min", field->least, json);
        write_number(field, "max", field->most, json);
    }
    json_text_close(json, '}');
}

void tile_stats_write(const tile_stats_t *stats, json_text_t *json) {
    uint32_t seen = stats->seen_count;
    json_text_whole(json, "attributeCount", seen < COUNTED_FIELDS ? seen : COUNTED_FIELDS);
    json_text_open(json, "attributes", '[');
    for (uint32_t i = 0; i < seen && i < LISTED_FIELDS; i++) write_field(stats, stats->seen[i], json);
    json_text_close(json, ']');
}
