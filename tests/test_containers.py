"""Files with several layers or folders, and the shapes that each format means: GPX, KML and KMZ, GeoPackages, TopoJSON, OpenStreetMap and GTFS."""
import gzip
import json
import shutil
import struct
import zipfile
from pathlib import Path

import harness
from harness import CASES, Reading

OSM = ("osm/town.osm", "osm/town.osm.pbf", "osm/sparse.osm.pbf", "osm/located.osm.pbf")
AUTO = "--placement", "auto"
SQUARE = [(8, 50), (8.01, 50), (8.01, 50.005), (8, 50.005), (8, 50)]


def placemark(name, geometry="<Point><coordinates>8,47</coordinates></Point>"):
    return f"<Placemark><name>{name}</name>{geometry}</Placemark>"


def place_of(row):
    return round(float(row["point_x"]), 3), round(float(row["point_y"]), 3)


def is_on_square(row):
    lon, lat = place_of(row)
    return lon in (8, 8.01) or lat in (50, 50.005)


class Layers(Reading):
    def test_the_layers_that_suit_are_taken_and_the_others_named(self):
        for path, placement, names, told in (("walk.gpx", "line", ["Ridge Walk"], "taken: tracks; and these are left out: waypoints;"),
                                             ("walk.gpx", "point", ["Start"], "taken: waypoints; and these are left out: tracks;"),
                                             ("two.gpkg", "area", ["Lake"], "left out: places;"), ("two.gpkg", "line", ["Lake"], "left out: places;"),
                                             ("two.gpkg", "point", ["Village"], "left out: lakes;")):
            self.assertEqual(self.column("name", f"layers/{path}", "--placement", placement), names)
            self.assert_told(told)
        rows = self.label("layers/walk.gpx", *AUTO)
        self.assertEqual(([(row["name"], row["source_layer"]) for row in rows], self.notices), ([("Start", "waypoints"), ("Ridge Walk", "tracks")], ""))

    def test_layers_that_suit_alike_are_merged_in_the_system_of_the_first(self):
        for layer, text, system in (("a", "id,name,beds,x,y\n1,Hut,4,8,47\n", 4326), ("b", "NAME,id,ele,x,y\nPeak,1,3000,9,46\n", 4326),
                                    ("c", "name,x,y\nBern,2600000,1200000\n", 2056)):
            self.call("ogr2ogr", "-append", "a.gpkg", self.write(f"{layer}.csv", text), "-oo", "X_POSSIBLE_NAMES=x", "-oo", "Y_POSSIBLE_NAMES=y",
                      "-a_srs", f"EPSG:{system}")
        rows = self.label("a.gpkg")
        self.assertEqual([[row[key] for key in ("id", "input_id", "name", "beds", "ele")] for row in rows],
                         [["1", "1", "Hut", "4", ""], ["2", "1", "Peak", "", "3000"], ["3", "", "Bern", "", ""]])
        self.assertEqual(place_of(rows[2]), (7.439, 46.951))
        self.assert_told("these layers are taken together: a, b, c")

    def test_placards_own_layer_is_no_input_but_is_the_start(self):
        shutil.copy(CASES / "layers" / "two.gpkg", "a.gpkg")
        first = self.label("layers/two.gpkg", *AUTO, "-o", "a.gpkg")
        self.assertEqual((self.label("a.gpkg", *AUTO), self.notices), (first, ""))
        self.assertEqual(self.label("layers/two.gpkg", *AUTO, "--start", "a.gpkg"), first)

    def test_placements_of_the_points_alone_still_match_when_all_layers_are_taken(self):
        self.label("layers/two.gpkg", *AUTO, "--layer", "places", "-o", "old.csv")
        self.assertEqual(self.column("name", "layers/two.gpkg", *AUTO, "--start", "old.csv"), ["Village", "Lake"])

    def test_a_folder_has_its_subfolders(self):
        for folder, names in (("Huts", ["Old Hut", "Upper Hut"]), ("Closed", ["Old Hut"]), ("Trip", ["High Peak", "Old Hut", "Upper Hut"])):
            self.assertEqual(sorted(self.column("Name", "layers/nested.kml", "--layer", folder)), names)
        self.assert_refused(["solve", CASES / "layers" / "nested.kml", "--layer", "Lakes"], 'no layer "Lakes"', "Peaks")

    def test_the_named_points_of_a_route_stand_in_for_waypoints(self):
        route = '<gpx version="1.1"><rte><name>Tour</name><rtept lon="8" lat="47">%s</rtept><rtept lon="9" lat="47">%s</rtept></rte></gpx>'
        self.assertEqual(self.column("name", self.write("a.gpx", route % ("<name>A</name>", "<name>B</name>"))), ["A", "B"])
        self.assertEqual(self.column("name", self.write("a.gpx", route % ("", ""))), ["Tour"])

    def test_shapefiles_in_another_folder_of_an_archive_are_named(self):
        with zipfile.ZipFile(CASES / "formats" / "u8.zip") as given:
            self.label(self.write_zip("a.zip", {f"{folder}/{name}": given.read(name) for folder in "ab" for name in given.namelist()}))
        self.assert_told("these files in it are left out: b/")


class Geometry(Reading):
    def test_a_bare_ring_a_track_and_a_model_have_coordinates(self):
        row, = self.label("geometry/ring.kml", *AUTO)
        self.assertEqual((row["placed"], place_of(row)[0]), ("1", 9))
        track = "<gx:Track><when>2024</when><gx:coord>7 46 0</gx:coord><gx:coord/><gx:coord>8 47 0</gx:coord><gx:coord>9 46 0</gx:coord></gx:Track>"
        model = "<Model><Location><longitude>6</longitude><latitude>45</latitude></Location></Model>"
        self.write("a.kml", "<kml><Document>" + placemark("A", track) + placemark("B", f"<gx:MultiTrack>{track}</gx:MultiTrack>") + placemark("C", model)
                   + "</Document></kml>")
        self.assertEqual(list(map(place_of, self.label("a.kml"))), [(8, 47), (8, 47), (6, 45)])

    def test_the_tags_say_whether_a_closed_way_is_a_line(self):
        self.assertTrue(is_on_square(self.label("geometry/loop.json", *AUTO)[0]))
        lines = [{"highway": "primary"}, {"barrier": "wall"}, {"natural": "coastline"}, {"leisure": "park", "area": "no"}]
        areas = [{"highway": "pedestrian", "area": "yes"}, {"barrier": "fence", "landuse": "farmyard"}, {"waterway": "riverbank"}, {"natural": "wood"}, {}]
        ring = [{"lon": lon, "lat": lat} for lon, lat in SQUARE]
        elements = [{"type": "way", "id": i, "geometry": ring, "tags": {"name": "A", **tags}} for i, tags in enumerate(lines + areas)]
        rows = self.label(self.write("a.json", json.dumps({"elements": elements})))
        self.assertEqual(list(map(is_on_square, rows)), [True] * len(lines) + [False] * len(areas))

    def test_a_multipolygon_of_overpass_has_its_hole(self):
        def member(role, *points):
            return {"type": "way", "role": role, "geometry": [{"lon": lon, "lat": lat} for lon, lat in points]}
        members = [member("outer", (0, 0), (9, 0), (9, 9)), member("inner", (1, 1), (6, 1), (6, 8), (1, 8), (1, 1)), member("outer", (0, 0), (0, 9), (9, 9))]
        relation = {"type": "relation", "id": 1, "bounds": {"minlon": 0, "minlat": 0, "maxlon": 9, "maxlat": 9}, "members": members,
                    "tags": {"type": "multipolygon", "name": "Lake"}}
        self.assertEqual(place_of(self.label(self.write("a.json", json.dumps({"elements": [relation]})))[0]), (7.5, 4.5))

    def test_each_hole_goes_to_the_smallest_ring_around_it(self):
        """An L, a square in its bend, and many lakes that each have an island with a pond. A label is barred from the water alone."""
        def ring(role, *points):
            return {"type": "way", "role": role, "geometry": [{"lon": x / 100, "lat": y / 100} for x, y in (*points, points[0])]}

        def square(role, x, y, reach):
            return ring(role, (x - reach, y - reach), (x + reach, y - reach), (x + reach, y + reach), (x - reach, y + reach))
        members = [square("outer", 6, 6, 3), ring("outer", (0, 0), (10, 0), (10, 2), (2, 2), (2, 10), (0, 10)), square("inner", 6, 6, 1),
                   square("inner", 1, 1, 0.8), ring("outer", (1, 11), (11, 11), (11, 0), (12, 0), (12, 12), (1, 12)), square("inner", 6, 1, 0.8)]
        places = [("land", 6, 6), ("land", 1, 1), ("land", 6, 1), ("water", 4, 4), ("water", 1, 6)]
        for x, y in ((20 + 10 * i, 10 * j) for i in range(6) for j in range(4)):
            members += [square(role, x, y, reach) for role, reach in (("inner", 1), ("outer", 4), ("inner", 3), ("outer", 2))]
            places += [("land", x, y), ("water", x + 1.5, y), ("land", x + 2.5, y), ("water", x + 3.5, y)]
        self.write("b.json", json.dumps({"elements": [{"type": "relation", "id": 1, "members": members, "tags": {"type": "multipolygon"}}]}))
        self.write("a.csv", "name,lon,lat\n" + "".join(f"{name},{x / 100},{y / 100}\n" for name, x, y in places))
        self.assertEqual(self.column("reason", "a.csv", "--obstacles", "b.json", "--label-size", "1x1"),
                         ["obstacle" if name == "water" else "" for name, _, _ in places])

    def test_a_kml_file_with_entities_says_what_is_left_out(self):
        self.write("a.kml", f'<?xml version="1.0"?>\n<!DOCTYPE kml [<!ENTITY e "Alp">]><kml><Document>{placemark("&e; Hut")}</Document></kml>')
        self.assertEqual(self.column("Name", "a.kml"), ["Alp Hut"])
        self.assert_told("a.kml:2: it declares an entity", "bare rings")
        self.label("formats/a.gpx", "--obstacles", "a.kml")
        self.assert_told("a.kml:2: it declares an entity")


class Kmz(Reading):
    def test_the_main_file_is_read_and_others_are_named(self):
        kml = (CASES / "formats" / "a.kml").read_text()
        self.assert_like(self.write_zip("a.kmz", {"files/other.kml": "<kml/>", "__MACOSX/._map.kml": "", "map.kml": kml.encode("utf-16"), "files/a.png": ""}))
        self.assertEqual(self.notices, "placard: a.kmz: these files in it are left out: files/other.kml; to label one, unzip it\n")

    def test_links_within_the_archive_are_followed(self):
        self.assertEqual((sorted(self.column("Name", "layers/trip.kmz", *AUTO)), self.notices), (["Lake", "Village"], ""))
        self.assertEqual(self.column("Name", "layers/trip.kmz", "--placement", "area"), ["Lake"])
        self.assert_told("of its folders, these are taken: lakes; and these are left out: places")
        link = "<kml><Document><NetworkLink><Link><href>%s</href></Link></NetworkLink>%s</Document></kml>"
        circle = {"doc.kml": link % ("b.kml", placemark("A")), "b.kml": link % ("doc.kml", placemark("B"))}
        self.assertEqual(sorted(self.column("Name", self.write_zip("a.kmz", circle))), ["A", "B"])
        self.assert_refused(["solve", self.write_zip("a.kmz", {**circle, "b.kml": "<kml>\n<a>"})], "a.kmz: b.kml:2: its XML is damaged")


class TopoJson(Reading):
    def test_each_object_is_a_layer(self):
        self.assertEqual([(row["id"], row["name"], place_of(row)) for row in self.label("topojson/land.topojson")],
                         [("7", "Alpha", (8.5, 47.5)), ("9", "Beta", (10, 46))])
        self.assert_told("left out: states, rivers")
        self.assertEqual([(row["id"], place_of(row)) for row in self.label("topojson/land.topojson", "--layer", "states")],
                         [("W", (7, 47.5)), ("E", (9, 47.5))])
        rows = self.label("topojson/land.topojson", *AUTO)
        self.assertEqual([(row["feature_id"], row["source_layer"], row["placed"]) for row in rows[1:4]],
                         [("E", "states", "1"), ("7", "rivers", "1"), ("7", "towns", "1")])
        self.assertEqual(place_of(rows[2]), (8, 47))

    def test_a_code_page_is_guessed(self):
        text = (CASES / "topojson" / "land.topojson").read_text().replace("Alpha", "Zürich")
        self.assertEqual(self.column("name", self.write("a.json", text.encode("cp1252"))), ["Zürich", "Beta"])
        self.assert_told("read as Windows-1252")

    def test_damage_and_a_swollen_shape_are_refused(self):
        def topology(arcs):
            return self.write("a.json", json.dumps({"type": "Topology", "arcs": [[[i / 100, 0] for i in range(5000)]],
                                                    "objects": {"roads": {"type": "LineString", "arcs": arcs}}}))
        self.assert_refused(["solve", topology([0, -2])], 'a.json:1: this feature, in the object "roads", refers to an arc that the file does not have')
        self.assert_refused_in_little_memory(topology([0, -1] * 9000), "use each vertex over 16 times")
        self.assert_refused(["solve", self.write("a.json", '{"type":"Topology"}')], 'no "objects"')


class OpenStreetMap(Reading):
    def test_named_nodes_ways_and_areas_in_xml_and_each_kind_of_pbf(self):
        for path in (*OSM, self.write("a.osm.gz", gzip.compress((CASES / OSM[0]).read_bytes()))):
            town, mill, street, park, lake = rows = self.label(path, *AUTO)
            self.assertEqual([(row["id"], row["name"], row["placed"]) for row in rows], [
                ("node/20", "Zürich & Co", "1"), ("node/22", "Mill", "1"), ("way/1", "Loop Street", "1"), ("way/5", "Park", "1"), ("relation/1", "Lake", "1")])
            self.assertEqual((town["point_x"], town["point_y"], town["population"], mill["tag_id"]), ("8.0151234", "47.0123456", "2162", "m"))
            self.assertGreater(float(town["x1"]) - float(town["x0"]), 30)  # its tag width is 3
            self.assertEqual((place_of(street), place_of(park)), ((8.01, 47.005), (8.005, 47.015)))
            self.assertTrue(8.033 < place_of(lake)[0] < 8.04)  # beside its island
            self.assert_told('without the tag "name" are left out, 1 in all', "such as routes, are left out, 1 in all")

    def test_layers_another_tag_and_a_pipe(self):
        with open(CASES / OSM[1], "rb") as file:
            self.assertEqual(self.column("name", "-", stdin=file), ["Zürich & Co", "Mill"])
        self.assert_told("left out: lines, areas")
        self.assertEqual(self.column("name", OSM[1], "--placement", "area"), ["Park", "Lake"])
        self.assertEqual(self.column("id", OSM[1], "--text", "amenity"), ["node/21"])
        self.assert_refused(["solve", CASES / OSM[1], "--text", "name:fr"], 'no node, way or area with the tag "name:fr"')

    def test_the_xml_of_josm_and_of_overpass(self):
        name = '<tag k="name" v="A"/>'
        self.write("a.xml", f'<osm><way id="-1"><nd ref="-3"/><nd ref="-4"/><nd ref="-2"/><nd ref="99"/>{name}</way><node id="-2" lon="9" lat="46"/>'
                            f'<node id="-3" lon="7" lat="46"/><node id="-4" lon="8" lat="47"/><node id="5" action="delete" lon="1" lat="1">{name}</node>'
                            f'<way id="6"><nd lon="1" lat="1"/><nd lon="2" lat="3"/><nd lon="3" lat="1"/>{name}</way>'
                            f'<relation id="7"><center lon="4" lat="5"/>{name}</relation></osm>')
        self.assertEqual([(row["id"], place_of(row)) for row in self.label("a.xml", "--layer", "lines")], [("way/-1", (8, 47)), ("way/6", (2, 3))])
        self.assertEqual(list(map(place_of, self.label("a.xml"))), [(4, 5)])

    def test_a_rare_tag_gets_a_column_only_if_it_is_named(self):
        rare = '<tag k="ele" v="3"/><tag k="note" v="x"/>'
        nodes = "".join(f'<node id="{i}" lon="{i / 9}" lat="1"><tag k="name" v="A"/>{"" if i else rare}</node>' for i in range(1001))
        self.write("a.osm", f"<osm>{nodes}</osm>")
        row = self.label("a.osm", "--priority", "ele", "--label-size", "1x1")[0]
        self.assertEqual((row["ele"], "note" in row), ("3", False))
        self.assert_told("get no column, 1 in all")

    def test_damage_is_named_and_limits_hold(self):
        whole = (CASES / OSM[1]).read_bytes()
        for name, content, cause in (("a.pbf", whole[:-9], "is damaged or cut short"), ("a.pbf", whole[:-9] + bytes(9), "a.pbf: the block at byte"),
                                     ("a.osm", '<osm>\n<node id="1" lon="8" lat="147"/></osm>', 'a.osm:2: lat is "147"'),
                                     ("a.osm", "<osm>\n\n<remark>runtime error: timed out</remark></osm>", "a.osm:3: Overpass reports"),
                                     ("a.osm", b"<osm>\n\xfc</osm>", "a.osm:2: this line is not UTF-8"),
                                     ("a.osm", "<osmChange/>", "starts with <osmChange>")):
            self.assert_refused(["solve", self.write(name, content)], cause)
        blob = b"\x10\x80\x80\x80\x10\x1a\x00"  # declares 32 MB
        header = b"\x0a\x07OSMData\x18" + bytes([len(blob)])
        self.assert_refused_in_little_memory(self.write("a.pbf", whole + (struct.pack(">I", len(header)) + header + blob) * 9), "unpacks past the limit")
        for root in ("osm", "kml", "gpx"):
            self.assert_refused_in_little_memory(self.write(f"a.{root}", f"<{root}>" + "<a>" * 100000), f"a.{root}:1: its XML nests deeper")


class Feeds(Reading):
    def test_the_stations_and_stops_of_a_feed(self):
        self.assert_like("formats/feed.zip")
        self.assertEqual([(row["id"], row["stop_name"]) for row in self.label("formats/feed.zip")], [("S1", "Alpha"), ("007", "Beta, Post")])
        self.assertEqual(self.notices.count("\n"), 1)
        self.assert_told("rows with a parent_station are left out, 5 in all")

    def test_a_feed_is_an_obstacle_although_its_nodes_have_no_coordinates(self):
        self.write("a.csv", "name,lon,lat\nAlpha,8.095,47.099\nBeta,8.3,47.3\n")
        self.assertEqual([self.column("position", "a.csv", *words)[0] for words in ([], ["--obstacles", "formats/feed.zip"])], ["NE", "NW"])

    def test_a_stop_stays_if_its_station_is_missing_and_messages_have_its_line(self):
        stops = "stop_id,stop_name,stop_lat,stop_lon,parent_station\na,Alpha,47.1,8.1,\nb,Gate,47.1,8.1,a\nc,Beta,%s,8.4,z\n"
        self.assert_like(self.write_zip("a.zip", {"feed/stops.txt": stops % 47.3}))
        self.assert_refused(["solve", self.write_zip("a.zip", {"stops.txt": stops % 147})], 'a.zip:4: column "stop_lat" is "147"')


class Obstacles(Reading):
    def test_each_format_is_an_obstacle(self):
        self.write("a.csv", "name,lon,lat\nAlpha,8.1,47.1\nBeta,8.4,47.3\n")
        self.assertEqual(self.column("position", "a.csv")[0], "NE")
        ring = "<LinearRing><coordinates>8.105,47.101 8.106,47.101 8.106,47.1011 8.105,47.101</coordinates></LinearRing>"
        point = {"type": "Point", "coordinates": [8.105, 47.101]}
        for obstacles in (self.write_zip("b.kmz", {"doc.kml": f"<kml><Document>{placemark('', ring)}</Document></kml>"}),
                          self.write_zip("b.zip", {"stops.txt": "stop_id,stop_lat,stop_lon\na,47.101,8.105\n"}),
                          self.write("b.topojson", json.dumps({"type": "Topology", "arcs": [], "objects": {"a": point}})),
                          self.write("b.json", json.dumps({"elements": [{"type": "node", "id": 1, "lon": 8.105, "lat": 47.101}]})),
                          self.write("b.osm", '<osm><node id="1" lon="8.105" lat="47.101"><tag k="natural" v="tree"/></node></osm>')):
            self.assertEqual(self.column("position", "a.csv", "--obstacles", obstacles)[0], "NW", obstacles)
        self.assertEqual(self.column("reason", self.write("a.csv", "name,lon,lat\nA,8.005,47.015\nB,8.027,47.01\nC,8.1,47.1\n"), "--obstacles", OSM[1],
                                     "--label-size", "9x9"), ["obstacle", "", ""])  # in the park, and on the island

    def test_a_drawn_layer_has_the_elements_without_a_name_too(self):
        self.write("a.osm", '<osm><way id="1"><nd lon="8" lat="47"/><nd lon="9" lat="48"/><tag k="highway" v="path"/></way></osm>')
        layers = [{"input": str(CASES / "formats" / "a.gpx")}, {"input": "a.osm", "text": None, "stroke": "#123456"}]
        self.label(self.write("a.json", json.dumps({"format": "placard scene", "version": 1, "layers": layers})), "-o", "a.svg")
        self.assertIn("#123456", Path("a.svg").read_text())


if __name__ == "__main__":
    harness.main("documents.so", "gis.so", "text.so", "ogr2ogr")
