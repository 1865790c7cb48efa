/* Each layer has a rule for its straight labels, which are centred in their outlines and turned by their
 * angle, and one for its bent labels, which follow their outlines' middle lines. Both switch QGIS's own
 * conflict test off. */
#include "writers/qgis_style.h"

#include "render/lettering.h"
#include "render/style.h"

enum { QGIS_OVER_POINT = 1, QGIS_CURVED = 3 };

typedef struct {
    sink_t *xml;
    const placements_t *placements;
    const placement_source_t *source;
    const layer_t *layer;
    style_t style;
    double unit; /* of the page, in the map's units */
} rule_t;

/* For an attribute of XML. Within an expression's quotes, `quote` is doubled, and so is a backslash in a
 * text. */
static void write_escaped(sink_t *xml, const char *text, char quote) {
    for (; *text; text++) {
        int times = *text == quote || (*text == '\\' && quote == '\'') ? 2 : 1;
        while (times--) {
            if (strchr("&<>\"'\n\r\t", *text))
                sink_format(xml, "&#%d;", *text);
            else
                sink_char(xml, (char)((uint8_t)*text < ' ' ? ' ' : *text));
        }
    }
}

static void write_column(const rule_t *rule, uint32_t column) {
    uint32_t field = rule->source->field[column];
    sink_text(rule->xml, "&quot;");
    write_escaped(rule->xml, rule->placements->names[field == NO_COLUMN ? FIELD_ID : field], '"');
    sink_text(rule->xml, "&quot;");
}

static void write_number(sink_t *xml, const char *before, double value, const char *after) {
    sink_text(xml, before);
    sink_real(xml, value);
    sink_text(xml, after);
}

static void write_colour(sink_t *xml, const char *name, uint32_t colour) {
    sink_format(xml, " %s=\"%u,%u,%u,255\"", name, colour >> 16, colour >> 8 & 0xff, colour & 0xff);
}

static void write_text_style(const rule_t *rule) {
    sink_t *xml = rule->xml;
    const scene_t *scene = &rule->layer->scene;
    sink_format(xml, "<text-style isExpression=\"1\" fieldName=\"coalesce(%s",
                rule->placements->scene->texts.stacked ? "stacked_text, " : "");
    write_column(rule, scene->attributes.text_column);
    sink_text(xml, ")\" fontFamily=\"");
    write_escaped(xml, scene->texts.face.family, '\0');
    sink_format(xml, "\" fontWeight=\"%d\" fontItalic=\"%d\" fontKerning=\"1\" fontSizeUnit=\"MapUnit\"",
                scene->texts.face.weight >= 600 ? 75 : 50, scene->texts.face.italic);
    write_number(xml, " fontSize=\"", DEFAULT_FONT_SIZE * rule->unit,
                 "\" textOpacity=\"1\" multilineHeight=\"1\"");
    write_colour(xml, "textColor", rule->style.ink.fixed);
    sink_format(xml, "><text-buffer bufferDraw=\"%d\" bufferSizeUnits=\"MapUnit\" bufferOpacity=\"1\"",
                rule->style.halo > 0);
    write_number(xml, " bufferSize=\"", rule->style.halo * rule->unit, "\"");
    write_colour(xml, "bufferColor", rule->style.halo_colour);
    sink_text(xml, "/></text-style><text-format multilineAlign=\"1\"/>\n");
}

/* A bent outline has the corners of its foot, and then those of its head backwards. The line is a little
 * longer, so that the text fits. */
static void write_placement(const rule_t *rule, bool bent) {
    sink_t *xml = rule->xml;
    sink_format(xml,
                "<placement placement=\"%d\" geometryGeneratorEnabled=\"1\" geometryGeneratorType=\"%s\" "
                "geometryGenerator=\"",
                bent ? QGIS_CURVED : QGIS_OVER_POINT, bent ? "LineGeometry" : "PointGeometry");
    if (bent)
        sink_format(xml,
                    "extend(make_line(array_foreach(generate_series(1, %d), "
                    "centroid(make_line(point_n($geometry, @element), "
                    "point_n($geometry, %d - @element))))), $perimeter / 20, $perimeter / 20)",
                    RIBBON_STEPS + 1, RIBBON_CORNERS + 1);
    else
        sink_text(xml, "centroid($geometry)");
    sink_text(xml, "\" quadOffset=\"4\" placementFlags=\"9\" maxCurvedCharAngleIn=\"60\" "
                   "maxCurvedCharAngleOut=\"-60\" lineAnchorPercent=\"0.5\" "
                   "lineAnchorType=\"1\" lineAnchorClipping=\"1\" preserveRotation=\"1\"/>\n"
                   "<rendering drawLabels=\"1\" displayAll=\"1\" obstacle=\"0\" upsidedownLabels=\"2\"/>\n");
}

static void open_property(sink_t *xml, const char *name) {
    sink_format(
        xml,
        "<Option name=\"%s\" type=\"Map\"><Option name=\"active\" type=\"bool\" value=\"true\"/>"
        "<Option name=\"type\" type=\"int\" value=\"3\"/><Option name=\"expression\" type=\"QString\" "
        "value=\"",
        name);
}

static void write_properties(const rule_t *rule, bool bent) {
    static const char close[] = "\"/></Option>\n";
    sink_t *xml = rule->xml;
    const scene_t *scene = &rule->layer->scene;
    sink_text(xml, "<dd_properties><Option type=\"Map\"><Option name=\"type\" type=\"QString\" "
                   "value=\"collection\"/><Option name=\"properties\" type=\"Map\">\n");
    open_property(xml, "Size");
    if (!scene->texts.measured) {
        sink_text(xml, "distance(point_n($geometry, 1), point_n($geometry, -2)) / 1.2");
    } else if (scene->attributes.font_size_column != NO_COLUMN) {
        write_number(xml, "", rule->unit, " * coalesce(");
        write_column(rule, scene->attributes.font_size_column);
        sink_format(xml, ", %d)", DEFAULT_FONT_SIZE);
    } else {
        write_number(xml, "", rule->unit * (scene->points ? *scene->texts.font_size : DEFAULT_FONT_SIZE), "");
    }
    sink_text(xml, close);
    if (!bent) open_property(xml, "LabelRotation");
    if (!bent) sink_format(xml, "-angle%s", close);
    if (rule->style.ink.each) {
        open_property(xml, "Color");
        write_column(rule, rule->style.ink.column);
        sink_text(xml, close);
    }
    sink_text(xml, "</Option></Option></dd_properties>\n");
}

static void write_rule(const rule_t *rule, bool bent) {
    sink_t *xml = rule->xml;
    sink_format(xml, "<rule key=\"%td-%d\" filter=\"num_points($geometry) %s 5",
                rule->source - rule->placements->sources, bent, bent ? "&gt;" : "=");
    if (rule->layer->name) {
        sink_text(xml, " AND layer = '");
        write_escaped(xml, rule->layer->name, '\'');
        sink_text(xml, "'\" description=\"");
        write_escaped(xml, rule->layer->name, '\0');
    }
    sink_text(xml, "\"><settings>\n");
    write_text_style(rule);
    write_placement(rule, bent);
    write_properties(rule, bent);
    sink_text(xml, "</settings></rule>\n");
}

static bool write_rules(sink_t *xml, const placements_t *placements, uint32_t number, fault_t *fault) {
    const layer_t *layer = placements->scene->stack.layers + number;
    rule_t rule = {.xml = xml,
                   .placements = placements,
                   .source = placements->sources + number,
                   .layer = layer,
                   .unit = 1 / placements->scene->page.projection.scale};
    if (!layer->labelled || layer->scene.attributes.text_column == NO_COLUMN) return true;
    bool ok = style_read(&rule.style, &layer->looks, &layer->scene, fault);
    if (ok) write_rule(&rule, false);
    if (ok && layer->merged_lines.shape_count) write_rule(&rule, true);
    pool_release(&rule.style.pool);
    return ok;
}

/* The outlines themselves are not drawn, and a leader runs from a label's nearest point to its own. */
static void write_renderer(sink_t *xml, const placements_t *placements) {
    if (!placements->placed->leader_end) {
        sink_text(xml, "<renderer-v2 type=\"nullSymbol\"/>\n");
        return;
    }
    double unit = 1 / placements->scene->page.projection.scale;
    write_number(xml,
                 "<renderer-v2 type=\"singleSymbol\"><symbols><symbol name=\"0\" type=\"fill\"><layer "
                 "class=\"GeometryGenerator\">"
                 "<prop k=\"SymbolType\" v=\"Line\"/><prop k=\"geometryModifier\" "
                 "v=\"translate(make_line(make_point(0, 0), "
                 "make_point((page_x - leader_x) * ",
                 unit, ", ");
    write_number(xml, "(page_y - leader_y) * ", unit, ")), ");
    write_number(xml, "x_min($geometry) + (leader_x - x0) * ", unit, ", ");
    write_number(xml, "y_min($geometry) + (leader_y - y0) * ", unit, ")\"/>");
    sink_text(
        xml,
        "<symbol name=\"@0@0\" type=\"line\"><layer class=\"SimpleLine\"><prop k=\"line_color\" "
        "v=\"110,119,129,255\"/>"
        "<prop k=\"line_width\" v=\"0.16\"/></layer></symbol></layer></symbol></symbols></renderer-v2>\n");
}

bool qgis_style_write(sink_t *xml, const placements_t *placements, fault_t *fault) {
    sink_text(xml, "<!DOCTYPE qgis>\n<qgis version=\"3.22.0\" styleCategories=\"Symbology|Labeling\" "
                   "labelsEnabled=\"1\">\n");
    write_renderer(xml, placements);
    sink_text(xml, "<labeling type=\"rule-based\"><rules key=\"labels\">\n");
    bool ok = true;
    for (uint32_t i = 0; ok && i < placements->scene->stack.layer_count; i++)
        ok = write_rules(xml, placements, i, fault);
    sink_text(xml, "</rules></labeling>\n</qgis>\n");
    return ok;
}
