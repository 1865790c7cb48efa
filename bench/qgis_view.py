#!/usr/bin/python3
"""Opens a scene's GeoPackage in QGIS, offscreen, and measures how far each label stands from the outline that placard gave it.

It needs the Python that QGIS is installed for; on Debian, the package python3-qgis.
"""
import argparse
import importlib
import os
from typing import Any

os.environ["QT_QPA_PLATFORM"] = "offscreen"
core: Any = importlib.import_module("qgis.core")
qt: Any = importlib.import_module("qgis.PyQt.Qt")
WIDTH = 4000  # pixels; QGIS rounds a font's size to whole ones


def render(layer: Any, picture: str) -> tuple[list[Any], float]:
    """Where QGIS puts each straight label, or each letter of a bent one; and the size of a pixel."""
    extent = layer.extent()
    extent.scale(1.02)
    settings = core.QgsMapSettings()
    settings.setLayers([layer])
    settings.setDestinationCrs(layer.crs())
    settings.setOutputSize(qt.QSize(WIDTH, round(WIDTH * extent.height() / extent.width())))
    settings.setExtent(extent)
    job = core.QgsMapRendererSequentialJob(settings)
    job.start()
    job.waitForFinished()
    job.renderedImage().save(picture)
    return job.takeLabelingResults().allLabels(), settings.mapUnitsPerPixel()


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("package")
    parser.add_argument("picture", help="a .png file for what QGIS draws")
    options = parser.parse_args()
    application = core.QgsApplication([], False)
    application.initQgis()
    layer = core.QgsVectorLayer(options.package + "|layername=labels", "labels", "ogr")
    outlines = {feature.id(): feature.geometry() for feature in layer.getFeatures() if feature.hasGeometry()}
    positions, pixel = render(layer, options.picture)
    inside: dict[int, list[float]] = {}
    for position in positions:
        drawn = position.labelGeometry
        inside.setdefault(position.featureId, []).append(drawn.intersection(outlines[position.featureId].buffer(pixel, 2)).area() / drawn.area())
    least = min(sum(shares) / len(shares) for shares in inside.values())
    print(f"QGIS shows {len(inside)} of {len(outlines)} labels; at least {100 * least:.0f}% of each lies in its outline", flush=True)
    os._exit(len(inside) != len(outlines))  # QGIS may crash while Python frees its objects


if __name__ == "__main__":
    main()
