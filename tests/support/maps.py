"""Small map files, in each format."""

import io
import json
import zipfile

import shapefile
from pyproj import CRS, Transformer


def square(west, south, size=0.1):
    """Clockwise, as a shapefile's outer ring must be."""
    east, north = west + size, south + size
    return [[west, south], [west, north], [east, north], [east, south], [west, south]]


def geojson(*areas, **more):
    """Each area is its properties and then its rings."""
    features = [
        {
            "type": "Feature",
            "properties": properties,
            "geometry": {"type": "Polygon", "coordinates": rings},
        }
        for properties, *rings in areas
    ]
    return json.dumps({"type": "FeatureCollection", "features": features, **more}).encode()


def kml(*areas, folder="Areas"):
    def boundary(side, ring):
        points = " ".join(f"{x},{y},0" for x, y in ring)
        return f"<{side}><LinearRing><coordinates>\n{points}\n</coordinates></LinearRing></{side}>"

    marks = "".join(
        f"<Placemark><name>{next(iter(properties.values()))}</name><Polygon>"
        + boundary("outerBoundaryIs", outer)
        + "".join(boundary("innerBoundaryIs", hole) for hole in holes)
        + "</Polygon></Placemark>"
        for properties, outer, *holes in areas
    )
    point = "<Placemark><name>Pad</name><Point><coordinates>1,2</coordinates></Point></Placemark>"
    return (
        '<?xml version="1.0" encoding="UTF-8"?><kml xmlns="http://www.opengis.net/kml/2.2">'
        f"<Document><Folder><name>{folder}</name>{marks}{point}</Folder></Document></kml>"
    ).encode()


def zipped(files):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return buffer.getvalue()


def projected(areas, system):
    project = Transformer.from_crs(4326, system, always_xy=True).transform
    return [(p, *([project(*xy) for xy in ring] for ring in rings)) for p, *rings in areas]


def shapefile_parts(*areas, system=2263, encoding="utf-8"):
    parts = {end: io.BytesIO() for end in ("shp", "shx", "dbf")}
    with shapefile.Writer(**parts, encoding=encoding) as writer:
        for name, value in areas[0][0].items():
            writer.field(name, *(("C", 40, 0) if isinstance(value, str) else ("N", 12, 3)))
        for properties, *rings in projected(areas, system):
            writer.poly(rings)
            writer.record(**properties)
    files = {f"gis/Areas.{end.upper()}": part.getvalue() for end, part in parts.items()}
    return files | {"gis/Areas.prj": CRS(system).to_wkt("WKT1_ESRI")}
