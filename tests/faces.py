"""A scene with a layer for each of several faces, and what the fonts' own files say of them."""
import json
import math
from pathlib import Path

SIZE = 20
# --font, the face's name in its family, and its file.
FACES = (("DejaVu Sans Condensed", "Condensed", "DejaVuSansCondensed.ttf"),
         ("DejaVu Sans", "Book", "DejaVuSans.ttf"),
         ("DejaVu Sans Bold", "Bold", "DejaVuSans-Bold.ttf"),
         ("DejaVu Sans Light", "ExtraLight", "DejaVuSans-ExtraLight.ttf"),
         ("DejaVu Serif Condensed Bold Italic", "Condensed Bold Italic", "DejaVuSerifCondensed-BoldItalic.ttf"))


def texts_of(number):
    """Of the layer's bent label, and of its straight one."""
    return f"Little Meander {number}", f"Middle Hill {number}"


def winding_line(number):
    """In the metres of EPSG:3035."""
    return "LINESTRING (" + ", ".join(f"{5_000_000 + 500 * i} {3_000_000 + 10_000 * number + 2500 * math.sin(i / 14):.0f}" for i in range(100)) + ")"


def write_rivers(names):
    """Returns the words that label them."""
    Path("rivers.csv").write_text("name,WKT\n" + "".join(f'{name},"{winding_line(number)}"\n' for number, name in enumerate(names)), encoding="utf-8")
    return "rivers.csv", "--crs", "EPSG:3035", "--placement", "line", "--size", "600x600", "--font", "DejaVu Sans", "--font-size", SIZE


def write_scene(**keys):
    """Each layer has a winding line and a point."""
    layers = []
    for number, (font, _, _) in enumerate(FACES):
        bent, straight = texts_of(number)
        Path(f"{number}.csv").write_text(f'name,WKT\n{bent},"{winding_line(number)}"\n{straight},POINT (5060000 {3_000_000 + 10_000 * number})\n')
        layers.append({"input": f"{number}.csv", "crs": "EPSG:3035", "font": font})
    Path("faces.json").write_text(json.dumps({"format": "placard scene", "version": 1, "size": "1000x600", "font-size": SIZE, "layers": layers,
                                              "extent": "4995000,2990000,5095000,3050000", **keys}))
    return "faces.json"
