#!/usr/bin/python3
"""O-B of one granule in vectorised NumPy: the same products as the matchup function, less its monitoring.

    numpy_omb.py GRANULE BACKGROUND OUT_FOLDER
"""
import sys

import netCDF4
import numpy as np


def read(path):
    with netCDF4.Dataset(path) as file:
        file.set_auto_mask(False)
        return {name: file[name][:] for name in file.variables}, file.apodization


def main(granule, background, out):
    (seen, apodization), (model, _) = read(granule), read(background)
    v, radiance = seen["wavenumber"], seen["observed_radiance"]
    if apodization == "none":
        v, radiance = v[2:-2], 0.23 * (radiance[:, 1:-3] + radiance[:, 3:-1]) + 0.54 * radiance[:, 2:-2]
    kelvin = np.float32(1.438776877 * v) / np.log1p(np.float32(1.191042972e-5 * v**3) / radiance)
    with netCDF4.Dataset(out + "/observed.nc", "w") as file:
        file.createDimension("footprint", len(kelvin))
        file.createDimension("channel", len(v))
        file.createVariable("wavenumber", "f8", "channel")[:] = v
        file.createVariable("brightness_temperature", "f4", ("footprint", "channel"))[:] = kelvin

    departure = kelvin - model["simulated_brightness_temperature"]
    window = np.searchsorted(v, [810, 830, 850, 870, 890])
    clear = (seen["ocean"] == 1) & (abs(seen["latitude"]) <= 60) & (seen["fov"] != 1)
    clear &= (kelvin[:, window] > 290).all(1) & (abs(departure[:, window]) < 5).all(1)
    at = {name: values[clear] for name, values in seen.items() if values.shape == clear.shape}
    sun, view = np.radians(at["solar_zenith"]), np.radians(at["sensor_zenith"])
    turn = np.radians(at["solar_azimuth"] - at["sensor_azimuth"])
    glint = np.degrees(np.arccos(np.cos(sun) * np.cos(view) - np.sin(sun) * np.sin(view) * np.cos(turn)))
    departure, kelvin = departure[clear].astype(float), kelvin[clear]
    np.save(out + "/glint.npy", np.polyfit(glint, departure[:, v >= 2400], 3))
    used = ~((glint < 40)[:, None] & (v >= 2400))
    terms = [used.astype(float), departure * used, departure**2 * used]

    groups = {"all": np.zeros(len(glint)), "fov": at["fov"], "scan_position": at["scan_position"],
              "daylight": np.digitize(at["solar_zenith"], [80, 90]), "orbit_node": at["ascending"],
              "latitude": at["latitude"] // 10 * 10}
    names = [(group, label) for group, labels in groups.items() for label in np.unique(labels)]
    members = np.array([groups[group] == label for group, label in names], float)
    cell = ((kelvin // 10).astype(int) * len(v) + np.arange(len(v))).ravel()
    count, total, squares = (
        np.vstack([members @ term, np.bincount(cell, term.ravel(), 40 * len(v)).reshape(40, -1)]) for term in terms)
    names += [("scene_temperature", 10 * b) for b in range(40)]
    with open(out + "/statistics.csv", "w") as file, np.errstate(invalid="ignore"):
        mean, rmse = total / count, np.sqrt(squares / count)
        table = np.stack([np.broadcast_to(v, count.shape), count, mean, np.sqrt(rmse**2 - mean**2), rmse], -1)
        for (group, label), rows in zip(names, table):
            rows = rows[rows[:, 1] > 0]
            file.write(f"{group},{label:.0f},%.3f,%d,%.5f,%.5f,%.5f\n" * len(rows) % tuple(rows.ravel().tolist()))


if __name__ == "__main__":
    main(*sys.argv[1:])
