/* Each layer has a rule for its straight labels, which are centred in their outlines and turned by their
 * angle, and one for its bent labels, which follow their outlines' middle lines. Both switch QGIS's own
 * conflict test off. The expressions measure the outlines with functions such as perimeter($geometry), since
 * $perimeter would be in the project's unit of distance. */
#include "writers/qgis_style.h"

#include "render/lettering.h"
#include "render/style.h"
#include "writers/bent_letters.h"

enum { QGIS_OVER_POINT = 1, QGIS_CURVED = 3, QGIS_SMALL_CAPS = 5 };

/* Qt 5 counts weights to 99, and Qt 6 to 1,000, so that only the default means the same to both. */
enum { QT_DEFAULT_WEIGHT = -1, QT5_BOLD = 75 };

/* Two expressions for write_with_corner. The project's map units for one of the layer's, along the side that
 * gets fewer; and the foot's rotation, in degrees with the clock. */
static const char map_scale[] =
    "array_min(array_foreach(array(1, 3), distance(point_n(@shown, 2), point_n(@shown, @element)) / "
    "distance(point_n(@corner, 2), point_n(@corner, @element))))";
static const char map_rotation[] = "degrees(azimuth(point_n(@shown, 2), point_n(@shown, 1))) - 90";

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

/* QGIS takes the face that has the style's name, and only without one goes by weight and slant. Text
 * that was not measured has no face, and gets QGIS's own; for an empty family, Qt would take any at all. */
static void write_face(sink_t *xml, const font_face_t *face) {
    bool is_named = *face->style, bold = face->weight >= 600;
    sink_format(xml, " fontWeight=\"%d\" fontItalic=\"%d\"", bold ? QT5_BOLD : QT_DEFAULT_WEIGHT,
                face->italic);
    if (!*face->family) return;
    sink_text(xml, " fontFamily=\"");
    write_escaped(xml, is_named || !*face->subfamily ? face->family : face->subfamily, '\0');
    sink_text(xml, "\" namedStyle=\"");
    write_escaped(xml, face->style, '\0');
    sink_char(xml, '"');
    if (bold && !is_named) sink_text(xml, " forcedBold=\"1\"");
    if (face->small_caps) sink_format(xml, " capitalization=\"%d\"", QGIS_SMALL_CAPS);
}

static void write_text_style(const rule_t *rule, bool bent) {
    sink_t *xml = rule->xml;
    const scene_t *scene = &rule->layer->scene;
    sink_format(xml, "<text-style isExpression=\"1\" fieldName=\"coalesce(%s%s",
                bent ? BENT_TEXT_NAME ", " : "",
                rule->placements->scene->texts.stacked ? "stacked_text, " : "");
    write_column(rule, scene->attributes.text_column);
    sink_text(xml, ")\"");
    write_face(xml, &scene->texts.face);
    /* QGIS would centre a bent text by its kerned width, and then set it without kerning. */
    sink_format(xml, " fontKerning=\"%d\" fontSizeUnit=\"MapUnit\"", !bent);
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
        sink_format(
            xml,
            "extend(make_line(array_foreach(generate_series(1, %d), "
            "centroid(make_line(point_n($geometry, @element), "
            "point_n($geometry, %d - @element))))), perimeter($geometry) / 20, perimeter($geometry) / 20)",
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

static void close_property(sink_t *xml) {
    sink_text(xml, "\"/></Option>\n");
}

/* In `expression`, @corner is the outline's first corner between its foot and its flank, and @shown is that
 * in the project's coordinate system. A layer's system that has no code is spelled out, since
 * layer_property() waits for QGIS's main thread, which in a script waits for the map. */
static void write_with_corner(const rule_t *rule, const char *expression) {
    sink_t *xml = rule->xml;
    const char *crs = rule->placements->scene->coordinates.crs;
    sink_text(xml, "with_variable('corner', make_line(point_n($geometry, 2), point_n($geometry, 1), "
                   "point_n($geometry, -2)), with_variable('shown', coalesce(try(transform(@corner, "
                   "coalesce(nullif(@layer_crs, ''), '");
    if (crs) {
        sink_text(xml, strchr(crs, '[') ? "WKT:" : strstr(crs, "proj=") ? "PROJ:" : "");
        write_escaped(xml, crs, '\'');
    }
    sink_text(xml, "'), coalesce(nullif(@map_crs, ''), 'PROJ:' || @map_crs_definition))), @corner), ");
    sink_text(xml, expression);
    sink_text(xml, "))");
}

/* In the layer's units. Text that was not measured is made to fit its box, at 1.2 by 0.68 em a character. */
static void write_font_size(const rule_t *rule) {
    sink_t *xml = rule->xml;
    const scene_t *scene = &rule->layer->scene;
    if (!scene->texts.measured) {
        sink_text(xml, "with_variable('height', distance(point_n($geometry, 1), point_n($geometry, -2)), "
                       "min(@height / 1.2, (perimeter($geometry) / 2 - @height) / 0.68 / length(to_string(");
        write_column(rule, scene->attributes.text_column);
        sink_text(xml, "))))");
    } else if (scene->attributes.font_size_column != NO_COLUMN) {
        write_number(xml, "", rule->unit, " * coalesce(");
        write_column(rule, scene->attributes.font_size_column);
        sink_format(xml, ", %d)", DEFAULT_FONT_SIZE);
    } else {
        write_number(xml, "", rule->unit * (scene->points ? *scene->texts.font_size : DEFAULT_FONT_SIZE), "");
    }
}

static void write_properties(const rule_t *rule, bool bent) {
    sink_t *xml = rule->xml;
    sink_text(xml, "<dd_properties><Option type=\"Map\"><Option name=\"type\" type=\"QString\" "
                   "value=\"collection\"/><Option name=\"properties\" type=\"Map\">\n");
    open_property(xml, "Size");
    write_with_corner(rule, map_scale);
    sink_text(xml, " * ");
    write_font_size(rule);
    if (bent) sink_text(xml, " * coalesce(" BENT_SCALE_NAME ", 1)");
    close_property(xml);
    if (rule->style.halo > 0) {
        open_property(xml, "BufferSize");
        write_with_corner(rule, map_scale);
        write_number(xml, " * ", rule->style.halo * rule->unit, "");
        close_property(xml);
    }
    if (!bent) {
        open_property(xml, "LabelRotation");
        write_with_corner(rule, map_rotation);
        close_property(xml);
    }
    if (rule->style.ink.each) {
        open_property(xml, "Color");
        write_column(rule, rule->style.ink.column);
        close_property(xml);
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
    write_text_style(rule, bent);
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
    if (ok && layer_may_bend(layer)) write_rule(&rule, true);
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
