"""Writes uploads past each limit, and a table just within them."""
import os
import sys
import zipfile
import zlib

import h5py
import numpy as np
import openpyxl

store, data = sys.argv[1:]


def path(key):
    os.makedirs(os.path.dirname(f"{store}/{key}"), exist_ok=True)
    return f"{store}/{key}"


def granule(name, views=4, detectors=1, samples=18900, chunks=True, **more):
    with h5py.File(path("in/orbit/fy4b-giirs/" + name), "w") as f:
        f.attrs.update(band="lw")
        f.create_dataset("interferogram", (views, detectors, samples), "i2", chunks=chunks, compression="gzip")
        if views > 10**6:
            f.create_dataset("view_type", (views,), "i1", chunks=True)
            return
        f["view_type"], f["sweep"], f["detector"] = np.arange(views) % 3, np.zeros(views), 1 + np.arange(detectors)
        f["target_temperature"] = f["environment_temperature"] = np.where(np.arange(views) % 3 == 2, 300, np.nan)
        f["time"], f["cos_theta"] = np.full(views, 1.7e9), np.ones((2, detectors))
        f["time"].attrs["units"] = "seconds since 1970-01-01"
        f.update(more)


granule("views", views=2 * 10**9)
granule("detectors", detectors=50_000)
granule("samples", samples=2 * 10**9)
granule("chunks", samples=400_000, chunks=(1, 1, 1))
granule("hollow", views=9000, detectors=128)
granule("nested", **{"a/" * 200 + "b": [1]})
with h5py.File(path("in/matchup/fy3e-hiras/footprints"), "w") as f:
    f["wavenumber"] = [900.0]
    for name in ("latitude", "observed_radiance"):
        f.create_dataset(name, (10**9,), "f4", chunks=True)

packer = zlib.compressobj(9, wbits=31)
member = packer.compress(bytes(1 << 26)) + packer.flush()
# Just large enough for the ratio to stop it, and not the gibibyte that any file may unpack to.
open(path("in/orbit/fy4b-giirs/bomb.gz"), "wb").write(member * 85)

header, row = open(f"{data}/in/ebb/fy2c-vissr/telemetry.csv").read().splitlines(True)[:2]
tables = dict(rows=header + "1\n" * 10**7, line="," * 3 * 10**7, words=header.replace(",", " ") + "1 " * 10**7, bytes=header + row * 10**6,
              cells=header + ("1," * 100 + "\n") * 150_000, within=header + row * 199_000)
for name, text in tables.items():
    open(path(f"in/ebb/fy2c-vissr/{name}.csv"), "w").write(text)
openpyxl.Workbook().save(path("in/ebb/fy2c-vissr/bomb.xlsx"))
with zipfile.ZipFile(path("in/ebb/fy2c-vissr/bomb.xlsx"), "a", zipfile.ZIP_DEFLATED) as book:
    book.writestr("xl/worksheets/sheet2.xml", bytes(2 * 10**8))
open(path("in/matchup/sdgsat1-tis/deep.meta.xml"), "w").write("<a>" * 100_000)
open(path("config/deep-yaml.yaml"), "w").write("ebb: " + "[" * 100_000)
open(path("in/ebb/deep-yaml/a.csv"), "w").write(header + row)
