#include "sheets/format_code.h"

#include <string.h>
#include <strings.h>

#include "base/real.h"

enum { SECTIONS = 4 };

/* Where each section starts, and its condition, such as >=100] , or NULL. */
typedef struct {
    const char *start[SECTIONS], *condition[SECTIONS];
    int count;
} format_outline_t;

static size_t character_length(const char *at) {
    size_t length = *at ? 1 : 0;
    while (length && (at[length] & 0xc0) == 0x80) length++;
    return length;
}

static const char *past(const char *at, char closer) {
    const char *end = strchrnul(at, closer);
    return *end ? end + 1 : end;
}

static format_outline_t outline_of(const char *code) {
    format_outline_t outline = {.start = {code}, .count = 1};
    for (const char *at = code; *at;) {
        char c = *at++;
        if (c == '[' && *at && strchr("<=>", *at)) outline.condition[outline.count - 1] = at;
        if (c == '[') at = past(at, ']');
        if (c == '"') at = past(at, '"');
        if (c == '\\' || c == '_' || c == '*') at += character_length(at);
        if (c == ';' && outline.count < SECTIONS) outline.start[outline.count++] = at;
    }
    return outline;
}

static void add(format_section_t *section, format_role_t role, const char *text, size_t length) {
    if (section->count < MAX_FORMAT)
        section->tokens[section->count++] =
            (format_token_t){.role = role, .text = text, .length = (int)length};
}

static size_t run_length(const char *at) {
    size_t length = 1;
    while ((at[length] | 0x20) == (*at | 0x20)) length++;
    return length;
}

/* Of [$€-407] the sign is shown. Colours and conditions show nothing. */
static const char *take_brackets(format_section_t *section, const char *at) {
    size_t length = strcspn(at, "]");
    if (*at == '$') add(section, FORMAT_LITERAL, at + 1, strcspn(at + 1, "-]"));
    if (length && strchr("hmsHMS", *at) && run_length(at) == length) add(section, FORMAT_ELAPSED, at, length);
    return past(at, ']');
}

static format_role_t role_at(const char *at, size_t *length) {
    static const struct {
        const char *word;
        format_role_t role;
    } words[] = {{"0", FORMAT_DIGIT},     {"#", FORMAT_DIGIT},         {"?", FORMAT_DIGIT},
                 {".", FORMAT_POINT},     {",", FORMAT_COMMA},         {"%", FORMAT_PERCENT},
                 {"/", FORMAT_SLASH},     {"@", FORMAT_TEXT},          {"E+", FORMAT_EXPONENT},
                 {"E-", FORMAT_EXPONENT}, {"General", FORMAT_GENERAL}, {"AM/PM", FORMAT_HALF_DAY},
                 {"A/P", FORMAT_HALF_DAY}};
    for (size_t i = 0; i < sizeof words / sizeof *words; i++) {
        *length = strlen(words[i].word);
        if (strncasecmp(at, words[i].word, *length) == 0) return words[i].role;
    }
    bool is_date = strchr("ymdhsYMDHS", *at) != NULL;
    *length = is_date ? run_length(at) : character_length(at);
    return is_date ? FORMAT_DATE : FORMAT_LITERAL;
}

/* _ and * pad a cell with the character after them, which a label does without. */
static const char *take_token(format_section_t *section, const char *at) {
    size_t length = character_length(at + 1);
    switch (*at) {
    case '"':
        add(section, FORMAT_LITERAL, at + 1, strcspn(at + 1, "\""));
        return past(at + 1, '"');
    case '[':
        return take_brackets(section, at + 1);
    case '\\':
        add(section, FORMAT_LITERAL, at + 1, length);
        return at + 1 + length;
    case '_':
    case '*':
        return at + 1 + length;
    default: {
        format_role_t role = role_at(at, &length);
        add(section, role, at, length);
        return at + length;
    }
    }
}

static void take_section(format_section_t *section, const char *at) {
    section->count = 0;
    while (*at && *at != ';') at = take_token(section, at);
}

int format_find(const format_section_t *section, format_role_t role, int from) {
    while (from < section->count && section->tokens[from].role != role) from++;
    return from < section->count ? from : section->count;
}

static bool meets(const char *condition, double value) {
    size_t signs = strspn(condition, "<=>");
    double bound = 0;
    if (!real_parse(condition + signs, strcspn(condition + signs, "]"), &bound)) return false;
    int relation = value < bound ? '<' : value > bound ? '>' : '=';
    return memchr(condition, relation, signs) != NULL;
}

void format_section_for_number(const char *code, double value, format_section_t *section) {
    format_outline_t outline = outline_of(code);
    int numeric = outline.count < 3 ? outline.count : 3;
    const char *first = outline.condition[0];
    const char *second = outline.condition[1];
    if (!first && numeric > 1) first = numeric == 2 ? ">=0" : ">0";
    if (!second && numeric == 3) second = "<0";
    int chosen = 2;
    if (!first || meets(first, value))
        chosen = 0;
    else if (!second || meets(second, value))
        chosen = 1;
    take_section(section, chosen < numeric ? outline.start[chosen] : "General");
    /* A section that only negative numbers reach has the sign, if any, among its literals. */
    const char *condition = chosen == 0 ? first : chosen == 1 ? second : NULL;
    bool only_negative =
        condition ? *condition == '<' && !meets(condition, 0) : chosen == 1 && !outline.condition[0];
    section->shows_sign = !only_negative;
}

bool format_section_for_text(const char *code, format_section_t *section) {
    if (!strpbrk(code, "@;")) return false;
    format_outline_t outline = outline_of(code);
    take_section(section, outline.start[outline.count - 1]);
    return outline.count == SECTIONS || format_has(section, FORMAT_TEXT);
}
