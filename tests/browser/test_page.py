"""examples/web in headless Chromium, from loopback. `.ci/run browser` installs what it needs, and keeps the screenshots."""
import functools
import json
import os
import shutil
import sqlite3
import threading
from contextlib import closing
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path

import harness
from harness import CASES, ROOT, Case, box_of, read_rows, read_text
from web_maps import place, shifted, shown_at

harness.need_modules("numpy", "PIL")
import numpy as np  # noqa: E402
from PIL import Image, ImageDraw, ImageFont  # noqa: E402

WIDTH, HEIGHT = 900, 600
VIEWS = (1, 20, 170), (3.5, 48, 12), (5, 35, 135)  # zoom, latitude, longitude
MARKUP = {"name": "<b>bold</b> <img src=x> {name}", "lon": 135, "lat": 31, "population": 10**9}
# What a reader must see, from left to right. Arabic is in Unicode's presentation forms.
SEEN = {"القاهرة": "\ufe93\ufeae\ufeeb\ufe8e\ufed7\ufedf\ufe8d", "بيت لحم": "\ufee2\ufea4\ufedf \ufe96\ufef4\ufe91", "תל אביב-יפו": "תל אביב-יפו"[::-1]}
MORE_TEXTS = "Upper\nTown gy", "مُحَمَّد", "יְרוּשָׁלַיִם", "سلێمانی", "اسلام آباد", "مصطفى (2)", "ÅÉgjpqy", "東京 Tokyo"


class QuietHandler(SimpleHTTPRequestHandler):
    def log_message(self, *arguments):
        pass

    def do_GET(self):
        """/tiles/ZOOM/X/Y is a tile of labels.mbtiles, which counts its rows from the south."""
        if not self.path.startswith("/tiles/"):
            return super().do_GET()
        zoom, x, y = map(int, self.path.split("/")[2:])
        with closing(sqlite3.connect("labels.mbtiles")) as tiles:
            tile = tiles.execute("SELECT tile_data FROM tiles WHERE (zoom_level, tile_column, tile_row) = (?, ?, ?)", (zoom, x, 2 ** zoom - 1 - y)).fetchone()
        self.send_response(200 if tile else 204)
        if tile:
            self.send_header("Content-Encoding", "gzip")
        self.end_headers()
        self.wfile.write(tile[0] if tile else b"")


def boxes_on_screen(row, zoom, latitude, longitude):
    """With y downwards, and one for each copy of the world."""
    (x, y), (middle_x, middle_y) = place(row, zoom), place({"lon": longitude, "lat": latitude}, zoom)
    x0, y0, x1, y1 = box_of(row)
    return [shifted((x0, -y1, x1, -y0), WIDTH / 2 + x - middle_x + lap * 512 * 2 ** zoom, HEIGHT / 2 + middle_y - y) for lap in (-1, 0, 1)]


def window(box, margin):
    x0, y0, x1, y1 = (max(0, round(side)) for side in (box[0] - margin, box[1] - margin, box[2] + margin, box[3] + margin))
    return slice(y0, y1), slice(x0, x1)


def read_ink(screenshot):
    """Letters are the only grey ink."""
    pixels = np.asarray(Image.open(screenshot).convert("RGB")).astype(int)
    return (pixels.max(axis=2) < 160) & (pixels.max(axis=2) - pixels.min(axis=2) < 10)


def likeness(ink, characters):
    """The share of their ink that the picture has in common with these characters, set from left to right."""
    font = ImageFont.truetype("DejaVuSans.ttf", 200, layout_engine=ImageFont.Layout.BASIC)
    expected, x = Image.new("1", (200 * len(characters) + 100, 300)), 50
    for character in characters:
        ImageDraw.Draw(expected).text((x, 20), character, 1, font)
        x += font.getlength(character)
    drawn = Image.fromarray(ink)
    drawn = drawn.crop(drawn.getbbox())
    a, b = np.asarray(drawn), np.asarray(expected.crop(expected.getbbox()).resize(drawn.size))
    return (a & b).sum() / (a | b).sum()


class Page(Case):
    def setUp(self):
        super().setUp()
        for name in ("index.html", "node_modules"):
            os.symlink(ROOT / "examples" / "web" / name, name)
        server = ThreadingHTTPServer(("127.0.0.1", 0), functools.partial(QuietHandler, directory=os.getcwd()))
        threading.Thread(target=server.serve_forever, daemon=True).start()
        self.addCleanup(server.server_close)
        self.addCleanup(server.shutdown)
        self.address = f"http://127.0.0.1:{server.server_port}"

    def look(self, name, views, scale=1, page="index.html"):
        views = ["/".join(map(str, view)) for view in views]
        lines = self.call("node", ROOT / "tests/browser/look.js", shutil.which("chromium"), f"{self.address}/{page}", name, scale, *views).stdout
        for screenshot in Path().glob(f"{name}-*.png"):
            shutil.copy(screenshot, harness.BUILD)
        return [json.loads(line) for line in lines.splitlines()]

    def write_page_of_tiles(self):
        with closing(sqlite3.connect("labels.mbtiles")) as tiles:
            metadata = dict(tiles.execute("SELECT name, value FROM metadata"))
        source = f'type: "vector", tiles: ["{self.address}/tiles/{{z}}/{{x}}/{{y}}"], bounds: [{metadata["bounds"]}], maxzoom: {metadata["maxzoom"]}'
        page = read_text("index.html").replace('type: "geojson", data: "labels.geojson", maxzoom: 22', source)
        self.assertIn(source, page)
        return self.write("tiles.html", page.replace('source: "labels"', 'source: "labels", "source-layer": "labels"'))

    def assert_view(self, view, rows, seen, screenshot):
        """All ink lies in the promised boxes, and each of those has its share."""
        ink = read_ink(screenshot)
        stray, whole = ink.copy(), set()
        for row in shown_at(rows, view[0]):
            for box in boxes_on_screen(row, *view):
                stray[window(box, 2)] = False
                if min(box) >= 0 and box[2] <= WIDTH and box[3] <= HEIGHT:
                    whole.add(int(row["id"]))
                    self.assertGreater(ink[window(box, 0)].mean(), 0.03, row["name"])
        self.assertGreater(len(whole), 50)
        self.assertEqual((stray.sum(), seen["errors"], seen["markup"]), (0, [], 0))
        self.assertLessEqual(whole, {label["id"] for label in seen["labels"]})
        self.assertLessEqual({(label["id"], label["text"]) for label in seen["labels"]}, {(int(row["id"]), row["name"]) for row in shown_at(rows, view[0])})

    def label_the_world(self, *words):
        features = json.loads(read_text(ROOT / "examples/world/places.geojson.gz"))["features"]
        self.write_rows("in.csv", [MARKUP, *({**each["properties"], **dict(zip(("lon", "lat"), each["geometry"]["coordinates"]))} for each in features)])
        self.placard("solve", "in.csv", "--zoom", "0-8", "--priority", "population", "--font", "DejaVu Sans", *words,
                     "-o", "labels.geojson", "-o", "labels.csv")

    def test_maplibre_draws_the_promised_labels_on_the_promised_sides(self):
        self.label_the_world()
        seen = self.look("view", VIEWS)
        for number, view in enumerate(VIEWS):
            with self.subTest(view):
                self.assert_view(view, read_rows("labels.csv"), seen[number], f"view-{number}.png")
        self.assertIn({"id": 1, "text": MARKUP["name"]}, seen[-1]["labels"])

    def test_centred_labels_are_drawn_on_their_points(self):
        self.label_the_world("--positions", "C,E")
        rows = read_rows("labels.csv")
        self.assertLessEqual({"center", "left"}, {row["anchor"] for row in shown_at(rows, VIEWS[1][0])})
        (seen,) = self.look("centred", VIEWS[1:2])
        self.assert_view(VIEWS[1], rows, seen, "centred-0.png")

    def test_arabic_and_hebrew_are_joined_and_in_order_and_no_text_passes_its_box(self):
        """Hindi and Thai are left out, since the tests have no font for them."""
        scale, view = 4, (3, 0, 10)
        rows = [row for row in read_rows(CASES / "tiles/scripts.csv") if not "\u0900" <= row["name"][0] <= "\u0e7f"]
        self.write_rows("in.csv", rows + [{"name": text, "lon": 20, "lat": 18 - 4 * number} for number, text in enumerate(MORE_TEXTS)])
        self.placard("solve", "in.csv", "--zoom", "0-4", "--font", "DejaVu Sans", "-o", "labels.geojson", "-o", "labels.csv")
        (seen,) = self.look("scripts", [view], scale)
        self.assertEqual((len(seen["labels"]), seen["errors"]), (16, []))
        ink = read_ink("scripts-0.png")
        stray = ink.copy()
        for row in read_rows("labels.csv"):
            box = [scale * side for side in boxes_on_screen(row, *view)[1]]
            stray[window(box, scale / 2)] = False
            if row["name"] in SEEN:
                self.assertGreater(likeness(ink[window(box, 2 * scale)], SEEN[row["name"]]), 0.6, row["name"])
        self.assertEqual(stray.sum(), 0)

    def test_maplibre_draws_the_same_from_tiles(self):
        self.label_the_world("-o", "labels.mbtiles")
        view = VIEWS[1]
        (seen,) = self.look("tiles", [view], page=self.write_page_of_tiles())
        self.assert_view(view, read_rows("labels.csv"), seen, "tiles-0.png")

    def test_labels_on_the_edges_of_the_world_and_of_the_bounds_are_drawn(self):
        for name, points, view in (("edges", "Isle,179.99,-17\nPole,0,-90\nWest,-180,30\n", (0.3, 0, 0)), ("meridian", "Greenwich,0,51.48\n", (3, 51, 0))):
            self.placard("solve", self.write("in.csv", "name,lon,lat\n" + points), "--zoom", "0-4", "-o", "labels.geojson", "-o", "labels.mbtiles")
            for page in "index.html", self.write_page_of_tiles():
                with self.subTest(name, page=page):
                    (seen,) = self.look(name, [view], page=page)
                    self.assertEqual(({label["text"] for label in seen["labels"]}, seen["errors"]), ({row["name"] for row in read_rows("in.csv")}, []))


if __name__ == "__main__":
    harness.main("chromium", "node", "gis.so", "text.so", "tiles.so")
