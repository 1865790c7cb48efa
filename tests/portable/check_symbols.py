"""check_symbols.py LIBRARY: fails if the core's static library needs any symbol but those named here.

They are the parts of the C library that touch no file, process, module or environment. Of the mathematical
functions, only those are named whose results IEEE 754 fixes to the last bit."""
import re
import subprocess
import sys

MEMORY = "malloc calloc realloc free"
STRINGS = """memchr memcmp memcpy memmove memset strcat strchr strcmp strcpy strcspn strlen strncmp strncpy strpbrk strrchr
    strspn strstr snprintf vsnprintf strtod strtol strtoll strtoul strtoull"""
EXACT_MATHEMATICS = "ceil copysign fabs floor fmax fmin fmod frexp ilogb ldexp lrint lround nextafter remainder rint round sqrt trunc"
OTHERS = "bsearch qsort clock_gettime __errno_location"
OF_THE_COMPILER = "_GLOBAL_OFFSET_TABLE_ __cpu_model __cpu_features2 __cpu_indicator_init __popcountdi2 __stack_chk_fail"

ALLOWED = {*" ".join([MEMORY, STRINGS, EXACT_MATHEMATICS, OTHERS, OF_THE_COMPILER]).split(),
           *(name + "f" for name in EXACT_MATHEMATICS.split())}


def standard_name(symbol):
    """glibc has other names for the checked forms of functions, and for those of a later standard."""
    return re.sub(r"^__(\w+)_chk$|^__isoc\d+_(\w+)$", lambda match: match[1] or match[2], symbol)


def main(library):
    listing = subprocess.run(["nm", "--undefined-only", library], check=True, capture_output=True, text=True).stdout
    needed = {standard_name(symbol) for symbol in re.findall(r"^ +[Uw] (\S+)$", listing, re.M)}
    if "malloc" not in needed:
        sys.exit(f"{library}: nm lists no malloc, so its output was not understood")
    if needed - ALLOWED:
        sys.exit(f"{library}: the core must not need {', '.join(sorted(needed - ALLOWED))}")


if __name__ == "__main__":
    main(sys.argv[1])
