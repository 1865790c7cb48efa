#include "sheets/cell_format.h"

#include <string.h>

#include "sheets/format_code.h"
#include "sheets/show_date.h"
#include "sheets/show_number.h"

const char *cell_format_built_in(uint64_t number) {
    static const char *const codes[] = {[1] = "0",
                                        [2] = "0.00",
                                        [3] = "#,##0",
                                        [4] = "#,##0.00",
                                        [9] = "0%",
                                        [10] = "0.00%",
                                        [11] = "0.00E+00",
                                        [12] = "# ?/?",
                                        [13] = "# ?\?/??",
                                        [14] = "yyyy-mm-dd",
                                        [15] = "d-mmm-yy",
                                        [16] = "d-mmm",
                                        [17] = "mmm-yy",
                                        [18] = "h:mm AM/PM",
                                        [19] = "h:mm:ss AM/PM",
                                        [20] = "h:mm",
                                        [21] = "h:mm:ss",
                                        [22] = "yyyy-mm-dd h:mm",
                                        [32] = "h:mm",
                                        [33] = "h:mm:ss",
                                        [37] = "#,##0;(#,##0)",
                                        [38] = "#,##0;(#,##0)",
                                        [39] = "#,##0.00;(#,##0.00)",
                                        [40] = "#,##0.00;(#,##0.00)",
                                        [45] = "mm:ss",
                                        [46] = "[h]:mm:ss",
                                        [47] = "mm:ss.0",
                                        [48] = "##0.0E+0"};
    if (number < sizeof codes / sizeof *codes && codes[number]) return codes[number];
    bool is_east_asian_date = (number >= 27 && number <= 36) || (number >= 50 && number <= 58);
    return is_east_asian_date ? "yyyy-mm-dd" : "General";
}

static bool is_general(const char *code) {
    return !*code || strcmp(code, "General") == 0 || strnlen(code, MAX_FORMAT + 1) > MAX_FORMAT;
}

bool cell_format_number(buffer_t *shown, const char *code, double value, bool from_1904) {
    if (is_general(code)) {
        show_general(shown, value);
        return false;
    }
    format_section_t section;
    format_section_for_number(code, value, &section);
    if (!format_has(&section, FORMAT_DATE) && !format_has(&section, FORMAT_ELAPSED)) {
        show_number(shown, &section, value);
        return false;
    }
    if (show_date(shown, &section, value, from_1904)) return true;
    show_general(shown, value);
    return false;
}

/* A format that repeats the text shows it once, so that a cell stays near its own length. */
bool cell_format_text(buffer_t *shown, const char *code, const char *text) {
    format_section_t section;
    if (is_general(code) || !format_section_for_text(code, &section)) return false;
    int place = format_find(&section, FORMAT_TEXT, 0);
    if ((section.count == 1 && place == 0) || format_has(&section, FORMAT_GENERAL)) return false;
    for (int i = 0; i < section.count; i++) {
        format_role_t role = section.tokens[i].role;
        if (i == place) buffer_add_text(shown, text);
        if (role != FORMAT_TEXT) format_put_token(shown, section.tokens + i);
    }
    return true;
}
