"""One site, written in each format. Its true shape is known in metres."""

import io
import json
import zipfile

import numpy as np
from pyproj import CRS, Geod, Transformer

from support.scenarios import keys, save
from uav_coverage import load_scenario

EARTH = Geod(ellps="WGS84")
OUTLINE = [(-150, -100), (150, -100), (150, 100), (0, 40), (-150, 100)]
HOLE = [(-100, -60), (-60, -60), (-60, -20), (-100, -20)]
AREA, HOLE_AREA = 300 * 200 - 300 * 60 / 2, 1600


def degrees(points, latitude=47.4, longitude=8.5):
    """Return [longitude, latitude] for points in metres east and north of a place."""
    east, north = np.transpose(points).astype(float)
    at = np.full(len(east), longitude), np.full(len(east), latitude)
    x, y, _ = EARTH.fwd(*at, np.degrees(np.arctan2(east, north)), np.hypot(east, north))
    return np.c_[x, y].round(9).tolist()


def geojson(*polygons, **properties):
    features = [
        {
            "type": "Feature",
            "properties": properties,
            "geometry": {"type": "Polygon", "coordinates": rings},
        }
        for rings in polygons
    ]
    return json.dumps(
        {"type": "FeatureCollection", "features": features}, indent=1, ensure_ascii=False
    )


def kml(outline, *holes, namespace="http://www.opengis.net/kml/2.2", name="Zürich"):
    def boundary(tag, ring):
        text = "\n".join(f"{x},{y},0" for x, y in ring)
        return f"<{tag}><LinearRing><coordinates>{text}</coordinates></LinearRing></{tag}>"

    rings = boundary("outerBoundaryIs", outline) + "".join(
        boundary("innerBoundaryIs", h) for h in holes
    )
    return (
        f'<?xml version="1.0" encoding="UTF-8"?>\n<kml xmlns="{namespace}"><Document>\n'
        "<Placemark><Point><coordinates>1,2,3</coordinates></Point></Placemark>\n"
        "<Placemark><LineString><coordinates>1,2 3,4 5,7</coordinates></LineString></Placemark>\n"
        f"<Placemark><name>{name}</name><Polygon>{rings}</Polygon></Placemark></Document></kml>"
    )


def placemarks(*features):
    """Each feature is a name, a KML geometry's tag, and its positions."""

    def placemark(name, tag, points):
        body = f"<coordinates>{' '.join(f'{x},{y}' for x, y in points)}</coordinates>"
        if tag == "Polygon":
            body = f"<outerBoundaryIs><LinearRing>{body}</LinearRing></outerBoundaryIs>"
        return f"<Placemark><name>{name}</name><{tag}>{body}</{tag}></Placemark>"

    return f"<kml><Document>{''.join(placemark(*feature) for feature in features)}</Document></kml>"


def zipped(members):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return buffer.getvalue()


def kmz(text, name="doc.kml"):
    return zipped({name: text})


def projected(ring, code=32632):
    return [list(p) for p in Transformer.from_crs(4326, code, always_xy=True).itransform(ring)]


def prj(code):
    return CRS(code).to_wkt("WKT1_ESRI")


def gpx(*segments):
    points = ("".join(f'<trkpt lat="{y}" lon="{x}"/>\n' for x, y in own) for own in segments)
    track = "".join(f"<trkseg>{own}</trkseg>" for own in points)
    return f'<?xml version="1.0"?>\n<gpx version="1.1"><trk><name>Süd</name>{track}</trk></gpx>'


def gml(rows, system="urn:ogc:def:crs:EPSG::4326"):
    numbers = "\n".join(f"{a} {b}" for a, b in rows)
    return (
        f'<field xmlns:gml="http://www.opengis.net/gml/3.2"><name>Süd</name>'
        f'<gml:Polygon srsName="{system}"><gml:exterior><gml:LinearRing><gml:posList>{numbers}'
        "</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></field>"
    )


def esri(*rings, wkid=4326):
    feature = {"attributes": {"NAME": "Süd"}, "geometry": {"rings": rings}}
    document = {"spatialReference": {"wkid": wkid}, "features": [feature]}
    return json.dumps(document, indent=1, ensure_ascii=False)


def waypoints(*items):
    """Each item is a MAVLink command, its first parameter and a position."""
    rows = (
        [k, 0, 3, code, size, 0, 0, 0, y, x, 0, 1] for k, (code, size, (x, y)) in enumerate(items)
    )
    return "QGC WPL 110\n" + "".join("\t".join(map(str, row)) + "\n" for row in rows)


def sexagesimal(angle, letters, form="{d}°{m:02d}'{s:09.6f}\"{letter}"):
    minutes, seconds = divmod(round(abs(angle) * 3600, 6), 60)
    d, m = divmod(int(minutes), 60)
    return form.format(d=d, m=m, s=seconds, letter=letters[angle < 0])


def wkt(*rings):
    lists = (", ".join(f"{x} {y}" for x, y in ring) for ring in rings)
    return f"POLYGON (({'), ('.join(lists)}))"


def plan(survey=None, fences=(), circles=(), home=(0, 0)):
    def swapped(ring):
        return [point[::-1] for point in ring]

    items = [
        {"type": "SimpleItem"},
        {"complexItemType": "fwLandingPattern", "landCoordinate": [1, 1, 0]},
    ]
    if survey:
        items.append(
            {"type": "ComplexItem", "complexItemType": "survey", "polygon": swapped(survey)}
        )
    fence = {
        "polygons": [{"inclusion": inside, "polygon": swapped(ring)} for inside, ring in fences],
        "circles": [
            {"inclusion": inside, "circle": {"center": c[::-1], "radius": r}}
            for inside, c, r in circles
        ],
    }
    mission = {"items": items, "plannedHomePosition": [*home[::-1], 400]}
    return json.dumps({"fileType": "Plan", "geoFence": fence, "mission": mission}, indent=1)


def texts(ring):
    closed, inside = [*ring, ring[0]], np.add(ring[0], ring[1]) / 2
    angles = (f"{sexagesimal(y, 'NS')},{sexagesimal(x, 'EW')}\n" for x, y in ring)
    return {
        "site.gpx": gpx(closed),
        "site.gml": gml([point[::-1] for point in closed]),
        "esri.json": esri(ring),
        "site.waypoints": waypoints(*((5001, len(ring), point) for point in ring)),
        "site.fen": "".join(f"{y}\t{x}\n" for x, y in (inside + 1e-4, *closed)),
        "angles.csv": "Latitude,Longitude\n" + "".join(angles),
        "column.csv": f'id,WKT,name\n7,"SRID=4326;{wkt(ring)}",Süd (2)\n',
        "site.geojson": geojson([ring], name="Zürich"),
        "site.kml": kml(ring),
        "site.wkt": wkt(ring),
        "site.plan": plan(ring),
        "site.poly": "#saved by Mission Planner 1.3.80\n" + "".join(f"{y} {x}\n" for x, y in ring),
        "site.csv": "lat,lon\n" + "".join(f"{y},{x}\n" for x, y in ring),
    }


def load(folder, name, content, settings=None, **more):
    (folder / name).write_bytes(content.encode() if isinstance(content, str) else content)
    return load_scenario(
        save(folder, keys(**{"region": {"file": name, **(settings or {})}, **more}))
    )
