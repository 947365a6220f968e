"""Writes FILE.txt for each AGRI file: Satpy's temperature and place at some pixels, and its known offset there."""
import os
import sys

import h5py
import numpy
import pyproj
import satpy

STEP = numpy.radians(2 ** 16 / 10233137) * (42164000 - 6378137)

for path in sys.argv[1:]:
    scene = satpy.Scene([path], reader=f"agri_{os.path.basename(path)[:4].lower()}_l1")
    scene.load(["C13"])
    kelvin, area = scene["C13"].values, scene["C13"].attrs["area"]
    with h5py.File(path) as file:
        first = numpy.ravel([file.attrs["Begin Line Number"], file.attrs["Begin Pixel Number"]])
    # Older releases put a region in the disk's corner, and stretch n - 1 pixels over n (docs/reference/validation.md).
    old = abs(area.pixel_size_x / STEP - 1) > 1e-5
    with open(path + ".txt", "w") as out:
        for at in (numpy.random.default_rng(1).uniform(0.02, 0.98, (60, 2)) * kelvin.shape).astype(int):
            if old and first.any():
                place = pyproj.Proj(area.crs)(*((at + first - 1373.5) * (-STEP, STEP))[::-1], inverse=True)
            else:
                place = area.get_lonlat(*at)
            known = (0.5, 1) + (at + 0.5) * 2747 / 2748 - at if old and not first.any() else (0, 0)
            print(*at, kelvin[tuple(at)], *place, *known, file=out)
