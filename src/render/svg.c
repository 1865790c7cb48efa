#include "render/svg.h"

#include <math.h>
#include <string.h>

static void write_number(sink_t *sink, double value) {
    sink_real(sink, round(value * 1000) / 1000 + 0.0);
}

static void write_attribute(sink_t *sink, const char *name, double value) {
    sink_format(sink, " %s=\"", name);
    write_number(sink, value);
    sink_char(sink, '"');
}

static void write_colour(sink_t *sink, const char *name, uint32_t colour) {
    sink_format(sink, colour == NO_PAINT ? " %s=\"none\"" : " %s=\"#%06x\"", name, colour);
}

/* XML has no way to write control characters or U+FFFE and U+FFFF. */
static void write_escaped(sink_t *sink, const char *text, size_t length) {
    for (size_t i = 0; i < length; i++) {
        bool forbidden =
            length - i >= 3 && text[i] == '\xef' && text[i + 1] == '\xbf' && (uint8_t)text[i + 2] >= 0xbe;
        const char *entity = text[i] == '&'   ? "&amp;"
                             : text[i] == '<' ? "&lt;"
                             : text[i] == '>' ? "&gt;"
                             : text[i] == '"' ? "&quot;"
                                              : NULL;
        if (forbidden || ((uint8_t)text[i] < ' ' && text[i] != '\t')) entity = "\xef\xbf\xbd";
        if (entity)
            sink_text(sink, entity);
        else
            sink_char(sink, text[i]);
        i += forbidden ? 2 : 0;
    }
}

static void add_vertex(canvas_t *canvas, double x, double y, bool first) {
    svg_t *svg = (svg_t *)canvas;
    sink_text(svg->sink, !svg->in_path ? "<path d=\"M" : first ? " M" : " L");
    write_number(svg->sink, x);
    sink_char(svg->sink, ' ');
    write_number(svg->sink, y);
    svg->in_path = true;
}

static void paint_path(canvas_t *canvas, paint_t paint, bool closed) {
    svg_t *svg = (svg_t *)canvas;
    sink_text(svg->sink, closed ? "Z\"" : "\"");
    write_colour(svg->sink, "fill", paint.fill);
    if (paint.opacity < 1) write_attribute(svg->sink, "fill-opacity", paint.opacity);
    write_colour(svg->sink, "stroke", paint.stroke);
    write_attribute(svg->sink, "stroke-width", paint.line_width);
    sink_text(svg->sink, " fill-rule=\"evenodd\"/>\n");
    svg->in_path = false;
}

static void draw_dot(canvas_t *canvas, double x, double y, double radius, uint32_t colour) {
    sink_t *sink = ((svg_t *)canvas)->sink;
    sink_text(sink, "<circle");
    write_attribute(sink, "cx", x);
    write_attribute(sink, "cy", y);
    write_attribute(sink, "r", radius);
    write_colour(sink, "fill", colour);
    sink_text(sink, "/>\n");
}

/* As a string of CSS, with a comma after it. */
static void write_family(sink_t *sink, const char *family) {
    if (!*family) return;
    sink_char(sink, '\'');
    while (*family) {
        size_t plain = strcspn(family, "'\\");
        write_escaped(sink, family, plain);
        family += plain;
        if (*family) sink_format(sink, "\\%c", *family++);
    }
    sink_text(sink, "', ");
}

/* Some viewers find a narrow or light face only by its subfamily, and others only by its width and weight.
 * A text's face overrides the picture's, `outer`, which is NULL for the picture's own. */
static void write_face(sink_t *sink, const font_face_t *face, const font_face_t *outer) {
    static const char *const stretches[] = {"ultra-condensed", "extra-condensed", "condensed",
                                            "semi-condensed",  "normal",          "semi-expanded",
                                            "expanded",        "extra-expanded",  "ultra-expanded"};
    sink_text(sink, " font-family=\"");
    write_family(sink, face->subfamily);
    write_family(sink, face->family);
    sink_format(sink, "sans-serif\" font-weight=\"%d\" font-style=\"%s\"", face->weight ? face->weight : 400,
                face->italic ? "italic" : "normal");
    if (face->stretch != (outer ? outer->stretch : 0))
        sink_format(sink, " font-stretch=\"%s\"", stretches[face->stretch + 4]);
    if (face->small_caps != (outer && outer->small_caps))
        sink_format(sink, " font-variant=\"%s\"", face->small_caps ? "small-caps" : "normal");
}

/* A viewer drops letters that overrun the path, so that goes on by a step at either end. */
static void write_baseline(svg_t *svg, const text_line_t *line) {
    const double *first = line->path, *last = line->path + 2 * (line->vertices - 1);
    sink_text(svg->sink, "<defs>");
    add_vertex(&svg->canvas, 2 * first[0] - first[2], 2 * first[1] - first[3], true);
    for (const double *at = first; at <= last; at += 2) add_vertex(&svg->canvas, at[0], at[1], false);
    add_vertex(&svg->canvas, 2 * last[0] - last[-2], 2 * last[1] - last[-1], false);
    sink_format(svg->sink, "\" id=\"baseline%zu\"/></defs>", ++svg->baselines);
    svg->in_path = false;
}

static void write_place(sink_t *sink, const text_line_t *line) {
    write_attribute(sink, "x", line->centre);
    write_attribute(sink, "y", line->baseline);
    if (line->angle == 0) return;
    const double numbers[] = {line->angle, line->centre, line->baseline};
    for (int i = 0; i < 3; i++) {
        sink_text(sink, i ? " " : " transform=\"rotate(");
        write_number(sink, numbers[i]);
    }
    sink_text(sink, ")\"");
}

/* A centred anchor is the same in either direction of writing, and textLength keeps the line in its box in a
 * viewer that has another font. */
static void draw_text(canvas_t *canvas, const text_line_t *line) {
    svg_t *svg = (svg_t *)canvas;
    sink_t *sink = svg->sink;
    if (line->path) write_baseline(svg, line);
    sink_text(sink, "<text");
    if (!line->path) write_place(sink, line);
    if (line->face != svg->face) write_face(sink, line->face, svg->face);
    write_attribute(sink, "font-size", line->size);
    if (line->width > 0 && !line->path) {
        write_attribute(sink, "textLength", line->width);
        sink_text(sink, " lengthAdjust=\"spacingAndGlyphs\"");
    }
    write_colour(sink, "fill", line->colour);
    if (line->rim > 0) {
        write_colour(sink, "stroke", line->colour);
        write_attribute(sink, "stroke-width", 2 * line->rim);
        sink_text(sink, " aria-hidden=\"true\"");
    }
    sink_char(sink, '>');
    if (line->path)
        sink_format(sink,
                    "<textPath xmlns:xlink=\"http://www.w3.org/1999/xlink\" xlink:href=\"#baseline%zu\" "
                    "startOffset=\"50%%\">",
                    svg->baselines);
    write_escaped(sink, line->text, line->length);
    sink_text(sink, line->path ? "</textPath></text>\n" : "</text>\n");
}

void svg_open(svg_t *svg, sink_t *sink, double width, double height, uint32_t background,
              const font_face_t *face) {
    *svg = (svg_t){{add_vertex, paint_path, draw_dot, draw_text}, sink, false, face, 0};
    sink_text(sink, "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<svg xmlns=\"http://www.w3.org/2000/svg\"");
    write_attribute(sink, "width", width);
    write_attribute(sink, "height", height);
    sink_text(sink, " viewBox=\"0 0 ");
    write_number(sink, width);
    sink_char(sink, ' ');
    write_number(sink, height);
    sink_char(sink, '"');
    write_face(sink, face, NULL);
    sink_text(sink, " text-anchor=\"middle\" stroke-linejoin=\"round\" xml:space=\"preserve\">\n"
                    "<style>text { unicode-bidi: plaintext }</style>\n<rect width=\"100%\" height=\"100%\"");
    write_colour(sink, "fill", background);
    sink_text(sink, "/>\n");
}

void svg_close(svg_t *svg) {
    sink_text(svg->sink, "</svg>\n");
}
