#!/usr/bin/python3
"""How many of the Swiss places QGIS labels, and a check that it chose among the boxes of instances/swiss-places-qgis.csv.gz.

It needs the Python that QGIS is installed for; on Debian, the package python3-qgis.
"""
import csv
import gzip
import importlib
import os
from pathlib import Path
from typing import Any

INSTANCES = Path(__file__).resolve().parent.parent / "instances"
POSITIONS = "TR,TL,BR,BL,R,L,T,B"
DESCENT = 4  # QGIS stands a label's baseline on its point, so the first box starts this far below it
LAYER_SIZE = 500  # QGIS gives the points of a larger layer fewer than eight positions
Box = tuple[float, ...]

os.environ["QT_QPA_PLATFORM"] = "offscreen"
core: Any = importlib.import_module("qgis.core")
qt: Any = importlib.import_module("qgis.PyQt.Qt")


def read_places() -> list[tuple[str, list[Box]]]:
    with gzip.open(INSTANCES / "swiss-places-qgis.csv.gz", "rt") as file:
        boxes = [tuple(float(row[side]) for side in ("x0", "y0", "x1", "y1")) for row in csv.DictReader(file)]
    with (INSTANCES / "swiss-places.csv").open(encoding="utf-8") as places:
        return [(row["name"], boxes[8 * i:8 * i + 8]) for i, row in enumerate(csv.DictReader(places))]


def label_settings() -> Any:
    text = core.QgsTextFormat()
    text.setFont(qt.QFont("DejaVu Sans"))
    text.setSize(10)
    text.setSizeUnit(core.QgsUnitTypes.RenderPixels)
    settings = core.QgsPalLayerSettings()
    settings.fieldName = "name"
    settings.placement = core.QgsPalLayerSettings.OrderedPositionsAroundPoint
    settings.dataDefinedProperties().setProperty(core.QgsPalLayerSettings.PredefinedPositionOrder, core.QgsProperty.fromValue(POSITIONS))
    settings.obstacleSettings().setIsObstacle(False)
    settings.setFormat(text)
    return settings


def make_layer(places: list[tuple[str, list[Box]]]) -> Any:
    layer = core.QgsVectorLayer("Point?crs=EPSG:3857&field=name:string", "places", "memory")
    for name, boxes in places:
        feature = core.QgsFeature(layer.fields())
        feature["name"] = name
        feature.setGeometry(core.QgsGeometry.fromPointXY(core.QgsPointXY(boxes[0][0], boxes[0][1] + DESCENT)))
        layer.dataProvider().addFeature(feature)
    layer.setLabeling(core.QgsVectorLayerSimpleLabeling(label_settings()))
    layer.setLabelsEnabled(True)
    return layer


def placed_boxes(layers: list[Any]) -> dict[int, Box]:
    """By the place's number from 0. A map unit is a pixel."""
    page = core.QgsRectangle(0, 0, 1600, 1000)
    settings = core.QgsMapSettings()
    settings.setLayers(layers)
    settings.setDestinationCrs(layers[0].crs())
    settings.setOutputSize(qt.QSize(1600, 1000))
    settings.setExtent(page)
    job = core.QgsMapRendererSequentialJob(settings)
    job.start()
    job.waitForFinished()
    results = job.takeLabelingResults()
    first = {layer.id(): i * LAYER_SIZE for i, layer in enumerate(layers)}
    rectangles = {first[label.layerID] + label.featureId - 1: label.labelRect for label in results.labelsWithinRect(page)}
    return {place: (box.xMinimum(), box.yMinimum(), box.xMaximum(), box.yMaximum()) for place, box in rectangles.items()}


def main() -> None:
    application = core.QgsApplication([], False)
    application.initQgis()
    places = read_places()
    placed = placed_boxes([make_layer(places[first:first + LAYER_SIZE]) for first in range(0, len(places), LAYER_SIZE)])
    known = sum(any(max(abs(a - b) for a, b in zip(box, other)) < 0.01 for other in places[place][1]) for place, box in placed.items())
    print(f"QGIS {core.Qgis.QGIS_VERSION} places {len(placed)} of {len(places)} labels; {known} of them are boxes of the file")


if __name__ == "__main__":
    main()
