"""Files as users have them: those of tests/cases, and others of their kinds."""
import json
import math
import zipfile
from pathlib import Path

import harness
from harness import CASES, Reading, read_rows


class Obstacles(Reading):
    def test_shapes_that_cannot_be_on_the_map_are_skipped(self):
        self.assertEqual(self.column("placed", "antipode/es.csv", "--obstacles", "antipode/nz.geojson"), ["1"] * 3)
        self.assertEqual(self.column("placed", "seam/in.csv", "--obstacles", "seam/far.geojson"), ["1"] * 4)
        self.assertEqual(self.column("reason", "far-shape/putm.geojson", "--obstacles", "far-shape/lakes.geojson"), ["obstacle"] * 3)

    def test_a_side_over_the_date_line_goes_the_way_that_its_format_means(self):
        def kml(*rings):
            bounds = "".join(f"<{side}BoundaryIs><LinearRing><coordinates>{ring}</coordinates></LinearRing></{side}BoundaryIs>"
                             for side, ring in zip(("outer", "inner"), rings))
            return self.write("a.kml", f"<kml><Document><Placemark><name>Zone</name><Polygon>{bounds}</Polygon></Placemark></Document></kml>")

        def hidden(obstacles):
            return "".join(row["name"] for row in self.label("a.csv", "--label-size", "1x1", "--obstacles", obstacles) if row["reason"])

        self.write("a.csv", "name,lon,lat\nA,170,-17\nB,176,-17\nC,179.9,-17\nD,-178,-17\nE,-170,-17\nF,90,-80\n")
        shell = "175,-19 -175,-19 -175,-15 175,-15 175,-19"
        self.assertEqual((hidden(kml(shell, "-177,-18 -179,-18 -179,-16 -177,-16 -177,-18")), self.notices), ("BC", ""))
        self.assertAlmostEqual(abs(float(self.column("point_x", kml(shell))[0])), 180)
        self.assertEqual(hidden(kml("0,-70 120,-70 -120,-70 0,-70")), "F")
        self.assertEqual(hidden(kml("-180,-70 180,-70 180,-90 -180,-90 -180,-70")), "F")
        self.assertEqual(hidden(self.write("b.csv", 'wkt\n"POLYGON((175 -19,-175 -19,-175 -15,175 -15,175 -19))"\n')), "AE")
        self.assert_told("b.csv:2: a side of this shape spans over 180 degrees")
        self.call("ogr2ogr", "b.geojson", "a.kml")
        self.assertEqual((hidden("b.geojson"), self.notices), ("F", ""))
        self.call("ogr2ogr", "c.geojson", kml(shell))
        self.assertEqual(hidden("c.geojson"), "AE")
        self.assert_told("c.geojson:1: a side of this shape")

    def test_sheets_and_records_are_obstacles_as_other_tables_are(self):
        self.write("a.csv", "name,lon,lat\nAlpha,8.1,47.1\nBeta,8.4,47.3\n")
        self.call("ogr2ogr", "b.xlsx", self.write("b.csv", "lon,lat\n8.105,47.101\n"))
        self.assertEqual(self.column("position", "a.csv")[0], "NE")
        for obstacles in ("b.csv", "b.xlsx", self.write("b.json", '[{"lon": 8.105, "lat": 47.101}]')):
            self.assertEqual(self.column("position", "a.csv", "--obstacles", obstacles)[0], "NW")

    def test_a_polygon_with_far_vertices_is_drawn(self):
        self.label("far-vertices/site.csv", "--size", "400x250", "--obstacles", "far-vertices/far40000.csv", "-o", "a.png")
        self.assertEqual([self.call("gdallocationinfo", "-valonly", "a.png", x, y).stdout.split() for x, y in ((390, 240), (5, 5))],
                         [["213", "230", "243"], ["255"] * 3])

    def test_obstacles_that_do_nothing_or_everything_get_a_notice(self):
        self.label("other-units/pen.csv", "--obstacles", "other-units/lake4326.geojson")
        self.assert_told("touch the frame", "--crs")
        for words in (("other-units/lake4326.geojson", "--crs", 2056), ("other-units/lakewkt.csv",)):
            self.assertEqual(self.column("position", "other-units/pen.csv", "--obstacles", *words)[1], "NW")
        self.label("all-covered/in.csv", "--obstacles", "all-covered/land.geojson")
        self.assert_told("the obstacles hide every label")


class Guesses(Reading):
    def test_pins_and_priorities(self):
        self.assertEqual(self.column("position", "pin-north/in.csv", "--pin", "pin"), ["N", "N", "S"])
        self.assertEqual(self.column("placed", "lowest-first/star.csv", "--x", "ra", "--y", "dec", "--priority", "-mag"), ["1", "0", "1"])

    def test_names_match_as_whole_words(self):
        rows = self.label("longevity/lonlat.csv", "--x", "longevity", "--y", "population")
        self.assertEqual(rows[3]["page_y"], self.label("longevity/lonlat.csv", "--x", 2, "--y", 3, "--degrees=false")[3]["page_y"])
        for across, upward in (("stop_lon", "stop_lat"), ("@lon", "@lat"), ("pickupLongitude", "pickupLatitude"), ("LONG_DD", "LAT_DD")):
            self.assert_like(self.write("a.csv", f"stop_name,plateau,{upward},{across}\nAlpha,1,47.1,8.1\nBeta,2,47.3,8.4\n"))
            self.assert_told(f'from "{across}" and "{upward}"; --x and --y', '"stop_name"; --text')

    def test_sizes_scales_and_systems_that_may_be_wrong_get_a_notice(self):
        self.label("attributes/wh.csv")
        self.assert_told('"Width" and "Height"', "--measure")
        self.assertLess(max(float(row["y1"]) - float(row["y0"]) for row in self.label("attributes/wh.csv", "--measure")), 14)
        words = ("two-scales/volcano.csv", "--x", "log2FC", "--y", "neglog10p", "--text", "gene")
        self.label(*words)
        self.assert_told("33 by 940", "--stretch")
        across = [float(x) for x in self.column("page_x", *words, "--stretch")]
        self.assertEqual((min(across), max(across), self.notices), (30, 1570, ""))
        self.label("no-prj/noprj.shp")
        self.assert_told("--degrees")

    def test_a_choice_among_columns_is_told(self):
        self.assertEqual(self.column("page_x", self.write("a.csv", '"X","name","x","y"\n1,"A",50,5\n2,"B",10,6\n')), ["1570", "30"])
        self.assert_told('from "x" and "y"; --x')
        self.placard("solve", "a.csv", "--start", "out.csv", "-o", "again.csv")
        self.assert_same_bytes("out.csv", "again.csv")
        for header, row, told in (("name,lon,lat,lon,lat", "A,7,46,1,2", "; --x and --y"), ("lon,lat,place,name:en", "7,46,town,Thun", '"place"; --text'),
                                  (",lon,lat,station", "0,7,46,Bern", '"station"; --text'), ("country_name,city_name,lon,lat", "CH,Bern,7,46", '"city_name"'),
                                  ("id,lon,lat,x0,y0,x1,y1", "1,7,46,6,45,8,47", "candidate boxes; to label their points, give --x")):
            self.label(self.write("a.csv", f"{header}\n{row}\n"))
            self.assert_told(told)

    def test_an_extent_beside_coordinates_is_no_candidate(self):
        for first in ("name", "id"):
            self.write("a.csv", f"{first},lon,lat,xmin,ymin,xmax,ymax\nAlpha,8.1,47.1,8,47,8.2,47.2\nBeta,8.4,47.3,8.3,47.2,8.5,47.4\n")
            self.assert_like("a.csv", "--label-size", "30x8")
            self.assert_told("a.csv:1: the rows are taken for points")
        self.assertEqual(self.column("x0", self.write("a.csv", "id,lon,lat,xmin,ymin,xmax,ymax\na,8,47,1,2,3,4\na,8,47,5,6,7,8\n")), ["1"])

    def test_degrees_under_other_names_get_a_notice(self):
        for header, words in (("X,Y,name", ()), ("x,y,name", ("--crs", 2056)), ("8.2,47.2,Gamma", ("--x", 1, "--y", 2, "--text", 3))):
            self.label(self.write("a.csv", f"{header}\n8.1,47.1,Alpha\n8.4,47.3,Beta\n"), *words)
            self.assert_told("give --degrees")
        self.label(self.write("a.csv", "x,y,name\n8.1,47.1,Alpha\n8.4,47.3,Beta\n"))
        self.assertEqual(self.notices, "")

    def test_a_text_or_a_row_that_may_be_none_is_told(self):
        for content, told in (("name,x,y\n#N/A,1,1\n", "a.txt:2: #N/A is taken as a label"), ("name,x,y\nA,1,1\nNaN,2,2\n", "a.txt:3: NaN is taken"),
                              ('[{"name": {"en": "A"}, "x": 1, "y": 1}]', '{"en":"A"} is taken'), ("# wells\nname,x,y\nA,1,1\n#B,2,2\n", "a.txt:4: this row")):
            self.label(self.write("a.txt", content))
            self.assert_told(told)

    def test_a_bare_na_is_missing_only_among_quoted_names(self):
        self.assertEqual(self.column("placed", "missing-text/in.csv"), list("10010"))
        self.assertEqual(self.column("placed", self.write("a.csv", 'name,x,y\nNA,1,1\nZA,5,5\n"a, b",9,9\n')), list("111"))
        self.assert_told("a.csv:2: NA is taken as a label")

    def test_an_area_is_labelled_in_its_largest_part(self):
        row = self.label("islet/in.geojson")[0]
        self.assertEqual((row["point_x"], row["point_y"]), ("11.5", "50"))

    def test_an_extent_sets_the_frame_also_across_the_date_line(self):
        self.write("a.csv", "name,lon,lat\nSuva,178.4,-18.1\nApia,-171.8,-13.8\nOslo,10.7,59.9\n")
        rows = self.label("a.csv", "--extent", "170,-25,-165,-10")
        self.assertEqual([row["reason"] for row in rows], ["", "", "outside the extent"])
        self.assertTrue(0 < float(rows[0]["page_x"]) < 800 < float(rows[1]["page_x"]) < 1600)
        rows = self.label(self.write("b.csv", "name,x,y\nA,10,10\nB,90,5\n"), "--extent", "0,0,40,20", "--size", "400x200")
        self.assertEqual([(row["page_x"], row["page_y"]) for row in rows], [("100", "100"), ("", "")])
        self.assert_refused(["solve", "a.csv", "--extent", "1,2,3"], "X0,Y0,X1,Y1", status=2)

    def test_north_is_up_whichever_way_the_axes_point(self):
        for crs, lon, lat in (("EPSG:2053", 29, -26), ("EPSG:5513", 15, 50), ("EPSG:31467", 9, 50)):
            middle, north, east = self.label(self.write("a.csv", f"name,lon,lat\nM,{lon},{lat}\nN,{lon},{lat + 1}\nE,{lon + 1},{lat}\n"), "--crs", crs)
            bearings = [math.degrees(math.atan2(*(float(row[key]) - float(middle[key]) for key in ("page_x", "page_y")))) for row in (north, east)]
            self.assertTrue(abs(bearings[0]) < 10 and abs(bearings[1] - 90) < 10, (crs, bearings))


class Tables(Reading):
    def test_tables_from_r(self):
        words = ("--x", "log2FoldChange", "--y", "nlp", "-o", "a.svg")
        self.assertEqual(self.column("placed", "tables/de3.csv", *words), ["1", "1"])
        self.assertIn(">GENC<", Path("a.svg").read_text())
        self.assertEqual(self.column("placed", "tables/de.csv", *words), list("10101"))
        self.assert_told('de.csv:5: column "nlp" is "Inf"', "de.csv:3, 5")
        for gap in " \t,":
            self.assert_like(self.write("a.txt", '"lon" "lat"\n"Alpha" 8.1 47.1\n"Beta" 8.4 47.3\n'.replace(" ", gap)))

    def test_a_table_without_a_header(self):
        self.assertEqual(self.column("column_2", "tables/XX.txt", "--x", 6, "--y", 5, "--text", 2), ["Alpha", "Beta"])
        self.assert_refused(["solve", CASES / "tables" / "XX.txt"], "no header", "--x 3")
        self.assertEqual(self.column("column_1", self.write("a.csv", "Bern,NA,\nThun,7,46\n"), "--x", 2, "--y", 3, "--text", 1), ["Bern", "Thun"])
        self.assert_told("a.csv:1: this is taken for a row")

    def test_a_mark_before_the_header_is_no_column_unless_it_has_cells(self):
        for gap in " \t":
            self.assert_like(self.write("a.txt", "# name lon lat height\nAlpha 8.1 47.1 5\nBeta 8.4 47.3 6\n".replace(" ", gap)))
            self.assert_like(self.write("a.txt", "# name lon lat\n1 Alpha 8.1 47.1\n2 Beta 8.4 47.3\n".replace(" ", gap)))
        self.assert_like(self.write("a.txt", "# name lon lat note\n7 Alpha 8.1 47.1\n8 Beta 8.4 47.3 new\n".replace(" ", "\t")))
        self.assert_like(self.write("a.txt", "# name lon lat note\n1 Alpha 8.1 47.1\n2 Beta 8.4 47.3\n".replace(" ", "\t")))

    def test_hemispheres_in_the_header_or_in_columns_of_their_own(self):
        signed = self.label(self.write("a.csv", "name,lat,lon\nLima,-12,-77\nQuito,-0.2,-78.5\nCali,3.4,-76.5\n"))
        for content in ("EW,NS,name,lat,lon\nW,South,Lima,12,77\nW,s,Quito,0.2,78.5\nW,,Cali,3.4,76.5\n",
                        "name,lat,NS,lon,EW\nLima,12,S,77,W\nQuito,0.2,S,78.5,W\nCali,3.4,N,76.5,W\n",
                        "name,Latitude (°S),Longitude [deg West]\nLima,12,77\nQuito,0.2,78.5\nCali,-3.4,76.5\n",
                        "name,lat (N/S),lon (W)\nLima,-12,-77\nQuito,-0.2,-78.5\nCali,3.4,-76.5\n"):
            rows = self.label(self.write("a.csv", content))
            self.assertEqual([(row["page_x"], row["page_y"]) for row in rows], [(row["page_x"], row["page_y"]) for row in signed])
            self.assertEqual(bool(self.notices), "N/S" not in content)
            self.placard("solve", "a.csv", "--start", "out.csv", "-o", "again.csv")
            self.assert_same_bytes("out.csv", "again.csv")

    def test_what_only_looks_like_a_hemisphere_changes_nothing(self):
        for across, upward, more in (("lon (W is negative)", "lat (S is negative)", "a,b"), ("lon (O/W)", "lat (d:m:s)", "bank,side"),
                                     ("lon(s)", "lat(s)", "pin,b"), ("lon (S-42)", "lat (U.S.)", "a,b")):
            self.assert_like(self.write("a.csv", f"name,{across},{upward},{more}\nAlpha,8.1,47.1,S,west\nBeta,8.4,47.3,N,east\n"))
            self.assertEqual(self.notices, "")

    def test_obstacles_have_hemispheres_too(self):
        self.write("a.csv", "name,lon,lat\nAlpha,-8.4,47.1\nBeta,-8.1,47.3\n")
        self.assertEqual(self.column("position", "a.csv", "--obstacles", self.write("b.csv", "lat,lon,EW\n47.101,8.395,W\n"))[0], "NW")

    def test_a_right_ascension_is_in_hours(self):
        self.assert_like(self.write("a.csv", "name,RAJ2000,Dec\nAlpha,00 32 24,+47 06\nBeta,0:33:36,47:18\n"), "--x", 2, "--y", 3, "--degrees")
        self.assert_told('"RAJ2000" is taken for hours')
        self.assert_like(self.write("a.csv", "name,ra,dec\nAlpha,8.1,47.1\nBeta,8.4,47.3\n"), "--x", 2, "--y", 3, "--degrees")
        self.assert_told("if it is in hours")

    def test_a_comma_in_another_column_changes_no_number_in_silence(self):
        rows = [{"name": "A", "x": 0, "y": 0, "mass": 1.125, "lines": "1,5"}, {"name": "B", "x": 9, "y": 9, "mass": 2, "lines": "7"}]
        self.assertEqual(self.report("solve", self.write("a.json", json.dumps(rows)), "--weight", "mass")["value"], 3.125)
        self.label(self.write_rows("a.csv", rows), "--weight", "mass")
        self.assert_told('a.csv:2: a point in "mass"', "--decimal point")

    def test_a_short_row_between_blanks_is_told(self):
        self.label(self.write("a.txt", "name  height lon lat mass\nThun  560    7.6 46.7 1\nSpiez        7.7 46.6 12\n"))
        self.assert_told("a.txt:3: this row is short")

    def test_marks_for_missing_numbers(self):
        self.write("a.csv", "name,lon,lat,size,must\nA,7,46,#DIV/0!,FALSCH\nB,-999,-999,..,\nC,7,46,1,\nD,8,47,-,WAHR\n")
        rows = self.label("a.csv", "--priority", "size", "--require", "must", "--positions", 2, "--label-size", "900x9")
        self.assertEqual([row["reason"] for row in rows], ["blocked", "no coordinates", "", ""])
        self.assert_told('a.csv:3: column "lon" is "-999"', "a.csv:2: the column of --priority is blank here, and in 2 more")
        self.assertEqual(self.column("placed", self.write("a.csv", "name,lon,lat\nA,7,46\nB,-99,-99\n")), ["1", "0"])
        self.assert_refused(["solve", self.write("a.csv", "name,lon,lat\nA,600000,200000\n")], "a.csv:2", "--degrees=false")

    def test_these_need_no_option(self):
        self.assertEqual(self.column("reason", "tables/overpass.csv"), ["", "", "no text", "no coordinates"])
        self.assertEqual(self.column("placed", "tables/dms.csv"), ["1", "1"])
        self.assertEqual(self.column("name", "tables/quote2.csv")[1:5], ['Ile de l" Est', "Gamma", '"Eagle" Rock', "Zeta"])
        self.assert_like("tables/wkt.csv")
        self.assert_like(self.write("a.csv", "name,spot\nAlpha,Point(8.1 47.1)\nBeta,SRID=4326;MULTIPOINT((8.4 47.3))\n"))

    def test_angles_in_their_usual_spellings(self):
        for alpha, beta in (("47°6'N;8°6'E", "47°18′0″N;8°24′0″E"), ("N 47 6;E 8 06.0", "47:18:00;+8:24:00"), ("47d6m0s;8,1°E", "47º18'00''n;0h33m36s"),
                            ("47-06-00N;8-06E", "47-18-00.0 N;008-24-00E")):
            self.assert_like(self.write("a.csv", f"name;lat;lon\nAlpha;{alpha}\nBeta;{beta}\n"))
        south_west = self.label(self.write("a.csv", "name,lat,lon\nA,0°30'S,0°30'W\nB,-0:30,–0.5\nC,1,1\n"))
        self.assertEqual([(row["page_x"], row["page_y"]) for row in south_west[:2]], [(south_west[0]["page_x"], "30")] * 2)
        self.assert_refused(["solve", self.write("a.csv", "name,lat,lon\nA,8°E,47°N\n")], "a.csv:2", "swapped")

    def test_unusable_rows_are_reported_and_an_unusable_column_refused(self):
        rows = self.label(self.write("a.csv", "name,x,y,mass\n,m,m,kg\nA,1,1,1\nB,#DIV/0!,2,1\nC,3,3,1\nD,4,NaN,1\nE,5,5,1\n"), "--weight", "mass")
        self.assertEqual([row["placed"] for row in rows], list("010101"))
        self.assert_told("a.csv:2, 4, 6: 3 rows have no coordinates")
        self.assert_refused(["solve", self.write("a.csv", "name,x,y\nA,left,1\nB,right,2\nC,3,3\n")], 'a.csv:2: column "x" is "left"', "most of the column")


class Formats(Reading):
    def test_an_empty_file_is_no_empty_map(self):
        for name in ("a.json", "a.geojson", "a.kml", "a.gpx", "a.txt"):
            self.assert_refused(["solve", self.write(name, " \n")], f"{name}:1: the file is empty")

    def test_formats_of_gps_units_the_web_and_spreadsheets(self):
        for name in ("a.gpx", "a.kml", "overpass.json"):
            self.assert_like(f"formats/{name}")
        self.assertEqual(self.column("NAME", "formats/u8.zip"), ["Tromsø", "Bodø", "Vadsø"])
        self.write("a.csv", "name,lon,lat\nAlpha,8.1,47.1\nBeta,8.4,47.3\n")
        for name in ("a.fgb", "a.geojsonl", "a.geojson", "a.gpkg", "a.shp"):
            self.call("ogr2ogr", name, "a.csv", "-oo", "X_POSSIBLE_NAMES=lon", "-oo", "Y_POSSIBLE_NAMES=lat",
                      "-a_srs", "EPSG:4326", "-lco", "SPATIAL_INDEX=NO")
            self.assert_like(name)
        for name in ("a.xlsx", "a.ods"):
            self.call("ogr2ogr", name, "a.csv", "-oo", "AUTODETECT_TYPE=YES")
            self.assert_like(name)
        self.assert_like(self.write("wide.geojson", Path("a.geojson").read_text().encode("utf-16")))
        with zipfile.ZipFile("a.zip", "w") as archive:
            for ending in ("shp", "shx", "dbf", "prj"):
                archive.write(f"a.{ending}", f"folder/a.{ending}")
        self.assert_like("a.zip")
        for name in ("a.csv", "a.geojson", "a.gpkg", "a.zip", "a.xlsx", CASES / "formats" / "a.gpx"):
            with open(name, "rb") as file:
                self.assert_like("-", stdin=file)
        self.assertEqual(self.report("solve", "-", input=Path(self.generate("a.dat", 50)).read_text())["points"], 50)

    def test_a_sheet_may_have_a_title_or_no_header(self):
        for ending in ("xlsx", "ods"):
            self.call("ogr2ogr", f"a.{ending}", self.write("a.csv", 'Our ""towns"",as of,today\nname,lon,lat\nAlpha,8.1,47.1\n"Be""ta",8.4,47.3\n'))
            self.assert_like(f"a.{ending}")
            self.assert_told(f"a.{ending}:2: this is the header")
            self.assertEqual(read_rows("out.csv")[1]["name"], 'Be"ta')
            self.call("ogr2ogr", f"b.{ending}", self.write("b.csv", "Alpha,8.1,47.1\nBeta,8.4,47.3\n"), "-oo", "HEADERS=YES")
            self.assert_like(f"b.{ending}", "--x", 2, "--y", 3, "--text", 1, "--degrees")

    def test_blanks_in_the_coordinates_of_kml(self):
        self.assert_like(self.write("a.kml", (CASES / "formats" / "a.kml").read_text().replace("8.1,", "\n 8.1, ").replace("8.4,", "8.4 ,\n")))
        for line in ("7,46,0, 8,47,0, 9,46,0", "7,46, 8,47, 9,46", "7, 46 8, 47  9 , 46", "7, 46, 0, 8, 47, 0,\n9, 46, 0"):
            row, = self.label(self.write("a.kml", f'<kml><Document><Placemark><ExtendedData><Data name="NAME"><value>Aare</value></Data></ExtendedData>'
                                                  f"<LineString><coordinates>{line}</coordinates></LineString></Placemark></Document></kml>"))
            self.assertEqual((row["point_x"], row["point_y"], row["placed"]), ("8", "47", "1"), line)

    def test_a_track_is_labelled_and_not_its_points(self):
        points = "".join(f'<trkpt lat="47" lon="{lon}"/>' for lon in (7, 8, 9))
        self.assertEqual(self.column("name", self.write("a.gpx", f'<gpx version="1.1"><trk><name>Hike</name><trkseg>{points}</trkseg></trk></gpx>')), ["Hike"])

    def test_ways_and_relations_of_overpass(self):
        ring = [{"lon": lon, "lat": lat} for lon, lat in ((7, 46), (9, 46), (9, 48), (7, 48), (7, 46))]
        elements = [{"type": "node", "id": 11, "lon": 6, "lat": 45, "tags": {"name": "A", "id": "z"}},
                    {"type": "way", "id": 12, "geometry": [ring[2], None, *ring], "tags": {"name": "B"}},
                    {"type": "relation", "id": 13, "bounds": {"minlon": 1, "minlat": 2, "maxlon": 3, "maxlat": 6}, "tags": {"name": "C"}}]
        rows = self.label(self.write("a.json", json.dumps({"elements": elements})))
        self.assertEqual([[row[key] for key in ("id", "point_x", "point_y", "tag_id")] for row in rows],
                         [["11", "6", "45", "z"], ["12", "8", "47", ""], ["13", "2", "4", ""]])

    def test_a_format_that_is_not_read_is_named(self):
        for name, start, advice in (("a.csv", b"\xd0\xcf\x11\xe0..", "Excel 97"), ("a", b"PAR1...", "Parquet"), ("a.xml", b"<?xml?><gml>", "XML other"),
                                    ("a.pbf", b"\x1a\x05tile", "vector tile"), ("a.dbf", b"", "name the .shp")):
            self.assert_refused(["solve", self.write(name, start)], f"{name}:1: this is", advice)

    def test_an_id_may_be_a_primary_key(self):
        self.call("ogr2ogr", "a.gpkg", CASES / "edits" / "g0.geojson", "-preserve_fid", "-lco", "FID=ogc_fid")
        self.assertEqual(self.column("id", "a.gpkg", "--id", "ogc_fid")[:2], ["0", "1"])

    def test_encodings(self):
        self.assertEqual(self.column("name", "encodings/he.csv", "--encoding", "WINDOWS-1255"), ["חיפה", "ירושלים"])
        self.assertEqual(self.column("name", "encodings/ru.shp", "--encoding", "WINDOWS-1251"), ["Москва", "Тула"])
        self.label("values/ffff.csv", "-o", "a.pdf")
        self.assertIn("a\ufffd", self.call("pdftotext", "a.pdf", "-").stdout)

    def test_values_and_systems_survive(self):
        given = json.loads((CASES / "values" / "types.geojson").read_text())["features"]
        self.label("values/types.geojson", "-o", "o.geojson")
        for old, new in zip(given, json.loads(Path("o.geojson").read_text())["features"]):
            self.assertLessEqual(old["properties"].items(), new["properties"].items())
        self.label("values/ids.csv", "-o", "o.gpkg")
        self.assertEqual(self.column("id", "o.gpkg"), ["1.1", "1.10", "1.20"])
        self.assertEqual(self.label("values/d.csv", "-o", "o.geojson"), self.label("values/d.csv", "--start", "o.geojson"))
        self.label("geopackage/cust.gpkg", "-o", "o.geojson")
        self.assertEqual(self.column("placed", "o.geojson"), ["1"] * 3)

    def test_an_edit_keeps_ids_and_view(self):
        for before, after in (("g0.geojson", "gadd.geojson"), ("e0.csv", "eext.csv")):
            old = {row["id"]: row for row in self.label(f"edits/{before}", "--size", "600x400", "-o", "a.csv")}
            kept = [(old[row["id"]], row) for row in self.label(f"edits/{after}", "--size", "600x400", "--start", "a.csv") if row["id"] in old]
            self.assertEqual((old["0"]["name"], len(kept)), ("Place0", 120))
            for first, second in kept:
                self.assertEqual((first["name"], first["position"]), (second["name"], second["position"]))
                self.assertAlmostEqual(float(first["page_x"]), float(second["page_x"]), delta=0.01)


if __name__ == "__main__":
    harness.main("gis.so", "documents.so", "text.so", "ogr2ogr", "pdftotext")
