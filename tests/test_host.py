"""placard keeps to the files that it is given, and behaves in another program's process."""
import http.server
import json
import os
import signal
import threading
import zipfile
from pathlib import Path

import harness
from harness import BUILD, CASES, PLACARD, Reading, wait_until

WITH_GRID = 'GEOGCS["g",DATUM["d",SPHEROID["s",6377397.155,299.15],EXTENSION["PROJ4_GRIDS","%s"]],PRIMEM["Greenwich",0],UNIT["degree",0.0174532925199433]]'


def collection(crs, more=""):
    return ('{"type":"FeatureCollection","crs":%s,"features":[{"type":"Feature","properties":{"name":"a"%s},'
            '"geometry":{"type":"Polygon","crs":%s,"coordinates":[[[8,47],[9,47],[9,48],[8,47]]]}}]}' % (json.dumps(crs), more, json.dumps(crs)))


class Confinement(Reading):
    def setUp(self):
        """A server on loopback counts requests, and a FIFO would hang whoever opens it."""
        super().setUp()
        requests = self.requests = []

        class Mock(http.server.BaseHTTPRequestHandler):
            def do_GET(self):
                requests.append(self.path)
                self.send_error(404)
            do_HEAD = do_GET

            def log_message(self, *words):
                pass
        server = http.server.HTTPServer(("127.0.0.1", 0), Mock)
        threading.Thread(target=server.serve_forever, daemon=True).start()
        self.addCleanup(server.server_close)
        self.addCleanup(server.shutdown)
        self.url, self.trap = f"http://127.0.0.1:{server.server_port}/a", os.path.abspath("trap")
        os.mkfifo(self.trap)
        self.environment = {**os.environ, "no_proxy": "127.0.0.1"}

    def read_both_ways(self, name):
        self.write("towns.csv", "name,lon,lat\nA,8,47\nB,9,48\n")
        for words in ([name], ["towns.csv", "--obstacles", name]):
            done = self.call("timeout", "--signal=KILL", 10, PLACARD, "solve", *words, "--label-size", "9x9", status=None, env=self.environment)
            self.assertIn(done.returncode, (0, 1), (words, Path(name).read_bytes()[:300]))
            yield done.stderr

    def test_gdal_alone_follows_a_link_and_placard_does_not(self):
        link = {"type": "link", "properties": {"href": self.url, "type": "proj4"}}
        self.call("ogrinfo", "-so", "-al", self.write("a.geojson", collection(link)), env=self.environment)
        self.assertTrue(self.requests)
        self.requests.clear()
        for more in ("", ',"b":NaN'):  # with NaN it is not JSON, and goes to GDAL
            for said in self.read_both_ways(self.write("a.geojson", collection(link, more))):
                self.assertIn("by a link", said)
        self.assertEqual(self.requests, [])

    def test_no_other_reference_is_followed(self):
        for name in (self.url, f"/vsicurl/{self.url}", self.trap, f"+init={self.trap}:1", f"+proj=longlat +ellps=bessel +nadgrids={self.trap}"):
            for more in ("", ',"b":NaN'):
                list(self.read_both_ways(self.write("a.geojson", collection({"type": "name", "properties": {"name": name}}, more))))
        self.call("ogr2ogr", "a.shp", self.write("plain.geojson", collection(None)))
        for proj in (f"+init={self.trap}:1", f"+proj=merc +ellps=bessel +nadgrids={self.trap}"):
            self.write("a.prj", 'PROJCS["p",GEOGCS["g",DATUM["d",SPHEROID["s",6377397.155,299.15]],PRIMEM["Greenwich",0],UNIT["degree",0.0174532925199433]],'
                       f'PROJECTION["custom_proj4"],UNIT["metre",1],EXTENSION["PROJ4","{proj}"]]')
            list(self.read_both_ways("a.shp"))
        for target in (self.url, self.trap):
            point = "<Point><coordinates>8,47</coordinates></Point>"
            list(self.read_both_ways(self.write("a.kml", f'<?xml version="1.0"?><!DOCTYPE kml [<!ENTITY e SYSTEM "{target}">]><kml><Document><NetworkLink>'
                                                f'<Link><href>{target}</href></Link></NetworkLink><Placemark><name>&e;</name><styleUrl>{target}#s</styleUrl>'
                                                f'{point}<ExtendedData><SchemaData schemaUrl="{target}#s"/></ExtendedData></Placemark></Document></kml>')))
            list(self.read_both_ways(self.write("a.gpx", f'<?xml version="1.0"?><!DOCTYPE gpx SYSTEM "{target}"><gpx><wpt lat="47" lon="8"/></gpx>')))
            list(self.read_both_ways(self.write("a.gpkg", f"<OGRVRTDataSource><OGRVRTLayer name='a'><SrcDataSource>{target}</SrcDataSource></OGRVRTLayer>"
                                                "</OGRVRTDataSource>")))
        self.assertEqual(self.requests, [])

    def test_no_reference_in_an_archive_or_in_openstreetmaps_xml_is_followed(self):
        for target in (self.url, self.trap, f"file://{self.trap}", "trap", "../trap"):
            prologue = f'<!DOCTYPE a SYSTEM "{target}" [<!ENTITY e SYSTEM "{target}"><!ENTITY % p SYSTEM "{target}">%p;]>'
            osm = f'{prologue}<osm>&e;<node id="1" lon="8" lat="47"><tag k="name" v="A"/></node></osm>'
            kml = (f"<kml><Document><NetworkLink><Link><href>{target}</href></Link></NetworkLink><Placemark><name>A</name>"
                   "<Point><coordinates>8,47</coordinates></Point></Placemark></Document></kml>")
            with zipfile.ZipFile(CASES / "sheets" / "names.xlsx") as given:
                parts = {name: given.read(name).decode().replace('<?xml version="1.0"?>', prologue).replace("<t>", "<t>&e;") for name in given.namelist()}
            linked = {name: text.replace('"worksheets/sheet1.xml"', f'"{target}" TargetMode="External"') for name, text in parts.items()}
            with zipfile.ZipFile(CASES / "sheets" / "names.ods") as given:
                content = given.read("content.xml").decode().replace('<?xml version="1.0"?>', prologue).replace("Mill", "&e;Mill")
            content = content.replace("<table:table-row>", f'<table:table-source xlink:href="{target}"/><table:table-row>', 1)
            for name in (self.write("a.osm", osm), self.write_zip("a.xlsx", parts), self.write_zip("a.ods", {"content.xml": content})):
                self.assertEqual(list(self.read_both_ways(name))[0], "", name)
            for said in self.read_both_ways(self.write_zip("a.kmz", {"doc.kml": kml})):
                self.assertIn("does not follow", said)
            for said in self.read_both_ways(self.write_zip("b.xlsx", linked)):
                self.assertIn("it lacks its part", said)
        self.assertEqual(self.requests, [])

    def test_a_member_that_is_a_link_to_a_file_is_only_text(self):
        for member in ("stops.txt", "doc.kml"):
            link = zipfile.ZipInfo(member)
            link.external_attr = 0o120777 << 16
            for said in self.read_both_ways(self.write_zip("a.zip", {link: self.trap})):
                self.assertIn("a.zip:1: ", said)

    def test_the_system_of_topojson_is_no_link(self):
        topology = json.loads((CASES / "topojson" / "land.topojson").read_text())
        for crs in ({"type": "link", "properties": {"href": self.url, "type": "proj4"}}, {"type": "name", "properties": {"name": self.trap}}):
            for said in self.read_both_ways(self.write("a.json", json.dumps({**topology, "crs": crs}))):
                self.assertIn("by a link", said)
        self.assertEqual(self.requests, [])

    def test_a_coordinate_system_is_never_a_file_or_an_address(self):
        self.write("towns.csv", "name,lon,lat\nA,8,47\nB,9,48\n")
        grid = WITH_GRID % self.trap
        for crs in (self.trap, "trap", " trap", "ESRI::trap", f"DICT:{self.trap},1", f"+init={self.trap}:1", grid, self.url, f"/vsicurl_streaming/{self.url}",
                    f"+proj=merc +ellps=bessel +nadgrids={self.trap}", f'+proj=merc +ellps=bessel +nadgrids = "@a +],{self.trap}"'):
            layer = {"input": "towns.csv", "degrees": False}
            for name, top, own in (("top.json", {"crs": crs}, {}), ("layer.json", {"crs": "EPSG:3857"}, {"crs": crs})):
                self.write(name, json.dumps({"format": "placard scene", "version": 1, **top, "layers": [{**layer, **own}]}))
            for words in (["top.json"], ["layer.json"], ["towns.csv", "--crs", crs]):
                done = self.call("timeout", "--signal=KILL", 10, PLACARD, "solve", *words, "--label-size", "9x9", status=None, env=self.environment)
                self.assertIn(done.returncode, (1, 2), (crs, words))
                self.assertIn("refers to a file or an address", done.stderr)
        self.assertEqual(self.requests, [])

    def test_a_grid_that_a_layer_refers_to_is_not_opened(self):
        grid = self.write(os.path.abspath("grid"), "")
        for name in ("a.shp", "a.gpkg", "a.fgb"):
            self.call("ogr2ogr", "-a_srs", WITH_GRID % grid, name, self.write("plain.geojson", collection(None)), status=None)
        self.write("a.prj", WITH_GRID % grid)
        with zipfile.ZipFile("a.zip", "w") as archive:
            for ending in ("shp", "shx", "dbf", "prj"):
                archive.write(f"a.{ending}", f"folder/a.{ending}")
        os.replace(self.trap, grid)
        for name in ("a.shp", "a.zip", "a.gpkg", "a.fgb"):
            for said in self.read_both_ways(name):
                self.assertIn("refers to another file", said, name)

    def test_systems_with_slashes_and_named_grids_are_still_taken(self):
        self.write("towns.csv", "name,lon,lat\nA,8,47\nB,9,48\n")
        for crs in (self.call("gdalsrsinfo", "-o", "wkt2", "EPSG:32632").stdout, self.call("gdalsrsinfo", "-o", "projjson", "EPSG:2056").stdout,
                    "+proj=merc +a=6378137 +b=6378137 +nadgrids=@null", "ESRI:54009", "2056"):
            self.assertEqual(self.report("solve", "towns.csv", "--crs", crs, "--label-size", "9x9")["placed"], 2)


class Process(harness.Case):
    def test_a_fork_a_parallel_region_and_a_short_lived_thread(self):
        self.assertEqual(self.call(BUILD / "tests" / "host_program").stdout.split(), ["forked", "nested", "threaded"])

    def test_term_ends_a_run_that_waits_on_a_fifo(self):
        os.mkfifo("pipe.sol")
        self.generate("a.dat", 100)
        for words in (["pipe.sol"], ["a.dat", "--start=pipe.sol"], ["a.dat", "-o", "pipe.sol"]):
            process = self.start(PLACARD, "solve", *words)
            asleep = []
            wait_until(lambda: asleep.append(Path(f"/proc/{process.pid}/stat").read_text().split()[2]) or asleep[-15:] == ["S"] * 15, "it to wait")
            process.send_signal(signal.SIGTERM)
            self.assertEqual(process.wait(timeout=20), -signal.SIGTERM)


if __name__ == "__main__":
    harness.main("gis.so", "documents.so", "solver", "ogrinfo")
