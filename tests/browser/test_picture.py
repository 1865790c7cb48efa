"""An SVG picture in headless Chromium. `.ci/run browser` installs what it needs."""
import json
import shutil
from pathlib import Path

import faces
import harness
from harness import ROOT, Case

harness.need_modules("PIL")
from PIL import ImageFont  # noqa: E402


class Picture(Case):
    def test_chromium_draws_the_faces_that_were_measured(self):
        self.placard("solve", faces.write_scene(), "-o", "map.svg")
        lengths = json.loads(self.call("node", ROOT / "tests/browser/lengths.js", shutil.which("chromium"), Path("map.svg").resolve().as_uri()).stdout)
        for number, (font, _, file) in enumerate(faces.FACES):
            for text in faces.texts_of(number):
                with self.subTest(font=font, text=text):
                    expected = ImageFont.truetype(file, 1000).getlength(text) * faces.SIZE / 1000
                    self.assertAlmostEqual(lengths[text] / expected, 1, delta=0.01)


if __name__ == "__main__":
    harness.main("chromium", "node", "gis.so", "text.so")
