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


def write_scene(**keys):
    """Each layer has a winding line and a point, in the metres of EPSG:3035."""
    layers = []
    for number, (font, _, _) in enumerate(FACES):
        north = 3_000_000 + 10_000 * number
        line = ", ".join(f"{5_000_000 + 500 * i} {north + 2500 * math.sin(i / 14):.0f}" for i in range(100))
        bent, straight = texts_of(number)
        Path(f"{number}.csv").write_text(f'name,WKT\n{bent},"LINESTRING ({line})"\n{straight},POINT (5060000 {north})\n')
        layers.append({"input": f"{number}.csv", "crs": "EPSG:3035", "font": font})
    Path("faces.json").write_text(json.dumps({"format": "placard scene", "version": 1, "size": "1000x600", "font-size": SIZE, "layers": layers,
                                              "extent": "4995000,2990000,5095000,3050000", **keys}))
    return "faces.json"
