"""Prints the faces that Qt 6 gives for the text styles on standard input, by the steps of QGIS's QgsTextFormat::readXml.

Debian has no QGIS for Qt 6. This is a program of its own, since one process cannot load both Qts.
"""
import json
import sys

from PyQt6.QtGui import QFont, QFontDatabase, QGuiApplication, QRawFont


def face_of(style):
    family, name = style["fontFamily"], style.get("namedStyle", "")
    font = QFont(family, 10, int(style["fontWeight"]), style["fontItalic"] == "1")
    if name in QFontDatabase.styles(family) and name != QFontDatabase.styleString(font):
        font = QFontDatabase.font(family, name, 10)
    font.setStretch(int(style.get("stretchFactor", 100)))
    return QRawFont.fromFont(font).styleName()


application = QGuiApplication(["qt6_faces", "-platform", "offscreen"])
print(json.dumps([face_of(style) for style in json.load(sys.stdin)]))
