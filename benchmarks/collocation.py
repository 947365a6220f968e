#!/usr/bin/python3
"""Collocates a full disk of ABI with 20,000 footprints, by radcal in 512 MB of heap and by pyresample, in turn.

Needs Debian's python3-pyresample and python3-netcdf4.
"""
import json
import shutil
import sys
import tempfile
from pathlib import Path

import netCDF4
import numpy as np
from pyresample import geometry, kd_tree

from compare import in_turn, radcal, ratio, timed

SIDE, STEP, HEIGHT = 5424, 56e-6, 35786023.0
C1, C2, CENTRE = 1.191042972e-5, 1.438776877, 968.0
SCENE, GRANULE = "in/matchup/goes16-abi/disk.nc", "in/matchup/metopc-iasi/granule.nc"
EDGE = SIDE * STEP * HEIGHT / 2
DISK = geometry.AreaDefinition("disk", "", "", dict(proj="geos", h=HEIGHT, lon_0=-75, sweep="x", ellps="GRS80"), SIDE, SIDE, (-EDGE, -EDGE, EDGE, EDGE))


def planck(wavenumber, kelvin):
    return C1 * wavenumber ** 3 / np.expm1(C2 * wavenumber / kelvin)


def kelvin(line, column):
    return 270 + 25 * np.sin(line / 170) * np.cos(column / 230)


def write(store):
    random = np.random.default_rng(1)
    for key in SCENE, GRANULE:
        (store / key).parent.mkdir(parents=True)
    with netCDF4.Dataset(store / SCENE, "w") as file:
        file.setncatts(dict(platform_ID="G16", time_coverage_start="2023-03-01T12:00:00Z", time_coverage_end="2023-03-01T12:09:30Z"))
        for axis, sign in ("x", 1), ("y", -1):
            file.createDimension(axis, SIDE)
            file.createVariable(axis, "f4", axis).units = "rad"
            file[axis][:] = sign * STEP * (np.arange(SIDE) - (SIDE - 1) / 2)
        file.createVariable("Rad", "i2", ("y", "x"), zlib=True, complevel=1, chunksizes=(226, 226)).setncatts(
            dict(scale_factor=0.0457, add_offset=-1.64, units="mW m-2 sr-1 (cm-1)-1"))
        file["Rad"][:] = planck(CENTRE, kelvin(*np.ogrid[:SIDE, :SIDE]) + random.normal(0.4, 0.1, (SIDE, SIDE)))
        file.createVariable("DQF", "i1", ("y", "x"), zlib=True, complevel=1, chunksizes=(226, 226))[:] = 0
        file.createVariable("goes_imager_projection", "i4").setncatts(dict(
            grid_mapping_name="geostationary", perspective_point_height=HEIGHT, longitude_of_projection_origin=-75.0, sweep_angle_axis="x"))
        for name, value in dict(band_id=13, planck_fk1=C1 * CENTRE ** 3, planck_fk2=C2 * CENTRE, planck_bc1=0, planck_bc2=1).items():
            file.createVariable(name, "f4")[...] = value
    line, column = random.uniform(1200, 4200, (2, 20_000))
    longitude, latitude = DISK.get_lonlat_from_array_coordinates(column, line)
    arc = np.arccos(np.cos(np.radians(latitude)) * np.cos(np.radians(longitude + 75)))
    wavenumber = np.arange(940, 1000, 0.25)
    with netCDF4.Dataset(store / GRANULE, "w") as file:
        file.apodization = "hamming"
        file.createDimension("footprint", line.size)
        file.createDimension("channel", wavenumber.size)
        file.createVariable("wavenumber", "f8", "channel")[:] = wavenumber
        file.createVariable("observed_radiance", "f4", ("footprint", "channel"))[:] = planck(wavenumber, kelvin(line, column)[:, None])
        for name, values in dict(latitude=latitude, longitude=longitude, time=570 * line / SIDE,
                                 sensor_zenith=np.degrees(np.arctan2(np.sin(arc), np.cos(arc) - 6378 / 42164))).items():
            file.createVariable(name, "f8", "footprint")[:] = values
        file["time"].units = "seconds since 2023-03-01 12:00:00"


def baseline(store):
    """The mean of the pixels within 6 km of each footprint, with no check of time, path or surroundings."""
    with netCDF4.Dataset(store / SCENE) as scene, netCDF4.Dataset(store / GRANULE) as granule:
        footprints = geometry.SwathDefinition(granule["longitude"][:].data, granule["latitude"][:].data)
        mean = kd_tree.resample_custom(DISK, scene["Rad"][:].data, footprints, 6000, np.ones_like, neighbours=36, reduce_data=False)
        seen = C2 * CENTRE / np.log1p(C1 * CENTRE ** 3 / mean)
        reference = C2 * CENTRE / np.log1p(C1 * CENTRE ** 3 / granule["observed_radiance"][:, 112])
        assert abs(np.mean(seen - reference) - 0.4) < 0.01


def main():
    with tempfile.TemporaryDirectory() as folder:
        store = Path(folder)
        write(store)

        def ours():
            for made in "state", "monitor", "coefficients", "products":
                shutil.rmtree(store / made, ignore_errors=True)
            return radcal("drain", "--store", store, heap="512m")

        t = in_turn(3, pyresample=lambda: timed(sys.executable, __file__, store), radcal=ours)
        band = json.loads((store / "products" / SCENE[3:] / "result.json").read_text())["references"]["metopc-iasi"]["bands"]["C13"]
        assert band["count"] > 19_000 and abs(band["bias_k"] - 0.4) < 0.01, band
        ratio("pyresample over radcal", t["pyresample"] / t["radcal"])


if __name__ == "__main__":
    baseline(Path(sys.argv[1])) if len(sys.argv) > 1 else main()
