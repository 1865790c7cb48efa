"""examples/web in headless Chromium, from loopback. `.ci/run browser` installs what it needs, and keeps the screenshots."""
import functools
import json
import os
import shutil
import threading
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path

import harness
from harness import ROOT, Case, box_of, read_rows, read_text
from web_maps import place, shifted, shown_at

harness.need_modules("numpy", "PIL")
import numpy as np  # noqa: E402
from PIL import Image  # noqa: E402

WIDTH, HEIGHT = 900, 600
VIEWS = (1, 20, 170), (3.5, 48, 12), (5, 35, 135)  # zoom, latitude, longitude
MARKUP = {"name": "<b>bold</b> <img src=x> {name}", "lon": 135, "lat": 31, "population": 10**9}


class QuietHandler(SimpleHTTPRequestHandler):
    def log_message(self, *arguments):
        pass


def boxes_on_screen(row, zoom, latitude, longitude):
    """With y downwards, and one for each copy of the world."""
    (x, y), (middle_x, middle_y) = place(row, zoom), place({"lon": longitude, "lat": latitude}, zoom)
    x0, y0, x1, y1 = box_of(row)
    return [shifted((x0, -y1, x1, -y0), WIDTH / 2 + x - middle_x + lap * 512 * 2 ** zoom, HEIGHT / 2 + middle_y - y) for lap in (-1, 0, 1)]


def window(box, margin):
    x0, y0, x1, y1 = (max(0, round(side)) for side in (box[0] - margin, box[1] - margin, box[2] + margin, box[3] + margin))
    return slice(y0, y1), slice(x0, x1)


class Page(Case):
    def serve(self):
        for name in ("index.html", "node_modules"):
            os.symlink(ROOT / "examples" / "web" / name, name)
        server = ThreadingHTTPServer(("127.0.0.1", 0), functools.partial(QuietHandler, directory=os.getcwd()))
        threading.Thread(target=server.serve_forever, daemon=True).start()
        self.addCleanup(server.server_close)
        self.addCleanup(server.shutdown)
        return f"http://127.0.0.1:{server.server_port}/index.html"

    def assert_view(self, view, rows, seen, screenshot):
        """Letters are the only grey ink. All of it lies in the promised boxes, and each of those has its share."""
        pixels = np.asarray(Image.open(screenshot).convert("RGB")).astype(int)
        ink = (pixels.max(axis=2) < 160) & (pixels.max(axis=2) - pixels.min(axis=2) < 10)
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

    def test_maplibre_draws_the_promised_labels_on_the_promised_sides(self):
        features = json.loads(read_text(ROOT / "examples/world/places.geojson.gz"))["features"]
        self.write_rows("in.csv", [MARKUP, *({**each["properties"], **dict(zip(("lon", "lat"), each["geometry"]["coordinates"]))} for each in features)])
        self.placard("solve", "in.csv", "--zoom", "0-8", "--priority", "population", "--font", "DejaVu Sans", "-o", "labels.geojson", "-o", "labels.csv")
        lines = self.call("node", ROOT / "tests/browser/look.js", shutil.which("chromium"), self.serve(), *("/".join(map(str, view)) for view in VIEWS)).stdout
        seen = [json.loads(line) for line in lines.splitlines()]
        for screenshot in Path().glob("view-*.png"):
            shutil.copy(screenshot, harness.BUILD)
        for number, view in enumerate(VIEWS):
            with self.subTest(view):
                self.assert_view(view, read_rows("labels.csv"), seen[number], f"view-{number}.png")
        self.assertIn({"id": 1, "text": MARKUP["name"]}, seen[-1]["labels"])


if __name__ == "__main__":
    harness.main("chromium", "node", "text.so")
