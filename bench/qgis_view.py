#!/usr/bin/python3
"""Opens a scene's GeoPackage in QGIS, offscreen, and measures how far each label stands from the outline that placard gave it.

It needs the Python that QGIS is installed for; on Debian, the package python3-qgis.
"""
import argparse
import importlib
import json
import math
import os
from typing import Any

os.environ["QT_QPA_PLATFORM"] = "offscreen"
core: Any = importlib.import_module("qgis.core")
qt_core: Any = importlib.import_module("qgis.PyQt.QtCore")
qt_gui: Any = importlib.import_module("qgis.PyQt.QtGui")
WIDTH = 4000  # pixels; QGIS rounds a font's size to whole ones
PALEST_INK = 200  # of 255


def open_project(layer: Any, crs: str, units: str) -> Any:
    project = core.QgsProject.instance()
    project.addMapLayer(layer)
    project.setCrs(core.QgsCoordinateReferenceSystem(crs) if crs else layer.crs())
    project.setEllipsoid("EPSG:7030")
    project.setDistanceUnits(core.QgsUnitTypes.decodeDistanceUnit(units)[0])
    return project


def read_outlines(layer: Any, project: Any) -> dict[int, Any]:
    """In the project's coordinate system."""
    outlines = {feature.id(): feature.geometry() for feature in layer.getFeatures() if feature.hasGeometry()}
    for outline in outlines.values():
        outline.transform(core.QgsCoordinateTransform(layer.crs(), project.crs(), project))
    return outlines


def draw_outlines(image: Any, outlines: list[Any], settings: Any, pen: Any, brush: Any) -> Any:
    """On a copy of the image."""
    image = image.copy()
    painter = qt_gui.QPainter(image)
    painter.setPen(pen)
    painter.setBrush(brush)
    for outline in outlines:
        painter.drawPolygon(qt_gui.QPolygonF([settings.mapToPixel().transform(corner.x(), corner.y()).toQPointF() for corner in outline.vertices()]))
    painter.end()
    return image


def count_ink(image: Any) -> int:
    grey = image.convertToFormat(qt_gui.QImage.Format.Format_Grayscale8)
    return len(grey.constBits().asstring(grey.sizeInBytes()).translate(None, bytes(range(PALEST_INK + 1, 256))))


def render(layer: Any, project: Any, outlines: list[Any], picture: str) -> tuple[list[Any], float, float]:
    """Where QGIS puts each straight label, or each letter of a bent one; the size of a pixel; and the share of all ink that is in outlines."""
    extent = core.QgsGeometry.collectGeometry(outlines).boundingBox()
    extent.grow(extent.width() / 50)
    settings = core.QgsMapSettings()
    settings.setLayers([layer])
    settings.setDestinationCrs(project.crs())
    settings.setEllipsoid(project.ellipsoid())
    settings.setOutputSize(qt_core.QSize(WIDTH, round(WIDTH * extent.height() / extent.width())))
    settings.setExtent(extent)
    context = project.createExpressionContext()
    context.appendScope(core.QgsExpressionContextUtils.mapSettingsScope(settings))
    settings.setExpressionContext(context)
    job = core.QgsMapRendererSequentialJob(settings)
    job.start()
    job.waitForFinished()
    image, white = job.renderedImage(), qt_gui.QColor("white")
    draw_outlines(image, outlines, settings, qt_gui.QColor("red"), qt_gui.QBrush()).save(picture)
    stray = count_ink(draw_outlines(image, outlines, settings, white, white))
    return job.takeLabelingResults().allLabels(), settings.mapUnitsPerPixel(), 1 - stray / max(count_ink(image), 1)


def describe(positions: list[Any], outline: Any, pixel: float) -> dict[str, Any]:
    """`inside` is the share of the label that lies in its outline, and `length` how much of the outline's length it takes."""
    drawn = [position.labelGeometry for position in positions]
    inside = sum(part.intersection(outline.buffer(pixel, 2)).area() for part in drawn) / sum(part.area() for part in drawn)
    corners = [(corner.x(), corner.y()) for corner in outline.vertices()]
    middle_line = outline.length() / 2 - math.dist(corners[0], corners[-2])
    face = qt_gui.QRawFont.fromFont(positions[0].labelFont)
    return {"text": positions[0].labelText, "bent": len(corners) > 5, "face": face.styleName(), "inside": inside,
            "length": sum(position.width for position in positions) / middle_line}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("package")
    parser.add_argument("picture", help="a .png file for what QGIS draws, with the outlines in red")
    parser.add_argument("--units", default="meters", choices=("meters", "km", "feet", "mi"), help="in which the project measures")
    parser.add_argument("--crs", help="the project's coordinate system; by default the layer's")
    parser.add_argument("--json", action="store_true", help="print the figures of each label")
    options = parser.parse_args()
    application = core.QgsApplication([], False)
    application.initQgis()
    layer = core.QgsVectorLayer(options.package + "|layername=labels", "labels", "ogr")
    project = open_project(layer, options.crs, options.units)
    outlines = read_outlines(layer, project)
    positions, pixel, ink = render(layer, project, list(outlines.values()), options.picture)
    parts: dict[int, list[Any]] = {}
    for position in positions:
        parts.setdefault(position.featureId, []).append(position)
    labels = [describe(own, outlines[feature], pixel) for feature, own in sorted(parts.items())]
    least = min((label["inside"] for label in labels), default=0)
    summary = f"QGIS shows {len(labels)} of {len(outlines)} labels; at least {100 * least:.0f}% of each lies in its outline, and {100 * ink:.1f}% of all ink"
    print(json.dumps({"labels": labels, "ink": ink}) if options.json else summary, flush=True)
    os._exit(len(labels) != len(outlines))  # QGIS may crash while Python frees its objects


if __name__ == "__main__":
    main()
