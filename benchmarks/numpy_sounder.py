#!/usr/bin/python3
"""A sounder's decimated records to radiance in NumPy, as the yardstick for speed.

    numpy_sounder.py GRANULE MU.json OUT.nc

The transform and the inverse of the self-apodisation are one complex matrix for each detector, so BLAS does nearly all the work,
in single precision on all cores. A second matrix gives the slope for the Doppler shift. It calibrates against each sweep's mean
views, checks nothing and states no uncertainty. The band and the polarisation are those of `radcal simulate cris`.
"""
import json
import sys

import netCDF4
import numpy as np
import scipy.linalg

STEP, WIDE, VALID = 0.625, (620, 1140), (680, 1080)
PRODUCT, AXIS, MODULATION, LIGHT = 0.002, -70, 0.92, 299792458
SCENE, COLD, HOT = 0, 1, 2


def planck(v, kelvin):
    return 1.191042972e-5 * v**3 / np.expm1(1.438776877 * v / kelvin)


def self_apodisation(v, angle, radius):
    """The matrix of the field, from eight Gauss nodes across the disc."""
    nodes = np.cos(np.pi * np.arange(1, 9) / 9)
    weights = (1 - nodes**2) / (1 - nodes**2).sum()
    cosines = np.cos(np.radians(angle + radius * nodes))
    shifts = cosines / (weights @ cosines) - 1
    channels = (v / STEP).astype("f4")
    apart = channels[:, None] - channels
    signs = 1 - 2 * (apart % 2)
    matrix = np.zeros_like(apart)
    for weight, shift in zip(weights, shifts):
        moved = (channels * (shift or 1e-12)).astype("f4")
        matrix -= (weight * np.sin(np.pi * moved) / np.pi).astype("f4") / (apart - moved)
    return matrix * signs


def main(path, coefficients, product):
    with netCDF4.Dataset(path) as file:
        file.set_auto_mask(False)
        g = {name: variable[:] for name, variable in file.variables.items()}
        spacing = 1e-4 * file.laser_wavelength_um * file.decimation
    with open(coefficients) as file:
        mus = {one["detector"]: one["mu"] for one in json.load(file)["detectors"]}
    v = STEP * np.arange(round(WIDE[0] / STEP), round(WIDE[1] / STEP) + 1)
    valid = (v >= VALID[0]) & (v <= VALID[1])
    kind, sweeps = g["view_type"], g["sweep"]
    scenes = kind == SCENE
    share = PRODUCT * np.cos(2 * np.radians(g["scan_angle"] - AXIS))
    mirror = planck(v[valid], g["mirror_temperature"].mean())
    black = np.interp(v[valid], g["emissivity_wavenumber"], g["emissivity"])
    sent = black * planck(v[valid], g["target_temperature"][kind == HOT].mean()) + (1 - black) * planck(v[valid], g["environment_temperature"][kind == HOT].mean())
    upper, lower = sent + share[kind == HOT].mean() * (sent - mirror), -share[kind == COLD].mean() * mirror
    radiance = np.empty((scenes.sum(), len(g["detector"]), valid.sum()), "f4")
    inverses = {}
    for d, number in enumerate(g["detector"]):
        records = np.ascontiguousarray(g["interferogram"][:, d]).view("c8")[..., 0]
        field = g["field_angle"][d], g["field_radius"][d]
        if field not in inverses:
            power = abs(records[kind == HOT].mean(axis=0) - records[kind == COLD].mean(axis=0)) ** 2
            step = spacing * g["cos_theta"][0, d]
            x = step * (np.arange(power.size) - power @ np.arange(power.size) / power.sum())
            turns = (2 * np.pi * (np.outer(v, x) % 1)).astype("f4")
            window = np.clip((0.5 / STEP - abs(x)) / step + 0.5, 0, 1).astype("f4")
            inverse = scipy.linalg.inv(self_apodisation(v, *field))[valid]
            inverses[field] = (inverse @ np.cos(turns) - 1j * (inverse @ np.sin(turns))) * window, x.astype("f4")
        matrix, x = inverses[field]
        spectra = records @ matrix.T
        slopes = (records[scenes] * x) @ matrix.T
        spectra[scenes] += slopes * np.outer(g["doppler_velocity"][scenes].astype("f4"), (-2j * np.pi * v[valid] / LIGHT).astype("c8"))
        for sweep in np.unique(sweeps):
            own = sweeps == sweep
            level = g["dc_level"][:, d] - g["dc_level"][own & (kind == COLD), d].mean()
            signal = abs(spectra[own & (kind == HOT)].mean(axis=0) - spectra[own & (kind == COLD)].mean(axis=0))
            half = 2 * signal.sum() / (signal / sent).sum() / (1 + MODULATION)
            curvature = (np.sqrt(1 + 4 * mus[number] * half) - 1) / (2 * level[own & (kind == HOT)].mean())
            gain = (1 + 2 * curvature * level).astype("f4")[:, None]
            cold, hot = ((spectra[own & (kind == one)] * gain[own & (kind == one)]).mean(axis=0) for one in (COLD, HOT))
            seen = ((spectra[own & scenes] * gain[own & scenes] - cold) * ((upper - lower) / (hot - cold)).astype("c8")).real + lower.astype("f4")
            t = share[own & scenes, None].astype("f4")
            radiance[own[scenes], d] = (seen + t * mirror.astype("f4")) / (1 + t)
    with netCDF4.Dataset(product, "w") as file:
        axes = [file.createDimension(*axis).name for axis in zip(("scene", "detector", "wavenumber"), radiance.shape)]
        file.createVariable("wavenumber", "f8", axes[2:])[:] = v[valid]
        file.createVariable("radiance", "f4", axes)[:] = radiance


if __name__ == "__main__":
    main(*sys.argv[1:])
