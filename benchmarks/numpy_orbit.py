#!/usr/bin/python3
"""The paper's in-orbit correction in NumPy and SciPy, as the yardstick for speed.

    numpy_orbit.py GRANULE MU.json OUT.nc

It works in single precision on all cores, with the transform length rounded to whole samples. It checks nothing, states no
uncertainty, and needs dc_level.
"""
import ctypes
import json
import os
import sys
from multiprocessing.pool import ThreadPool

# A fair rival does not lose its time to idle BLAS threads, or to glibc handing memory back after every array.
os.environ["OPENBLAS_NUM_THREADS"] = "1"
TRIM_THRESHOLD, MMAP_THRESHOLD = -1, -3
libc = ctypes.CDLL(None)
libc.mallopt(TRIM_THRESHOLD, 2**30)
libc.mallopt(MMAP_THRESHOLD, 2**30)

import netCDF4
import numpy as np
import scipy.fft

SPACING = 0.625
BANDS = {"lw": (640, 680, 1130, 1170), "mw": (1600, 1650, 2250, 2300)}
SCENE, COLD, HOT = 0, 1, 2
HALF, FINER = 64, 100


class Granule:
    def __init__(self, path):
        with netCDF4.Dataset(path) as file:
            file.set_auto_mask(False)
            vars(self).update({name: variable[:] for name, variable in file.variables.items()})
            edges = np.rint(np.array(BANDS[file.band]) / SPACING).astype(int)
            self.laser_cm = 1e-4 * file.laser_wavelength_um
        self.wide = slice(edges[0], edges[3] + 1)
        self.valid = slice(edges[1], edges[2] + 1)
        v = SPACING * np.arange(1, edges[3] + 1)
        black = np.interp(v, self.emissivity_wavenumber, self.emissivity)
        own, reflected = (
            1.191042972e-5 * v**3 / np.expm1(1.438776877 * v / kelvin[self.view_type == HOT].mean())
            for kelvin in (self.target_temperature, self.environment_temperature))
        self.source = np.r_[0, black * own + (1 - black) * reflected]

    def totals(self, kind, sweep, detector, samples=slice(None)):
        views = np.flatnonzero((self.view_type == kind) & (self.sweep == sweep))
        return self.interferogram[views, detector, samples] + self.dc_level[views, detector, None]


def between_samples(record, middle):
    return FINER * scipy.fft.irfft(scipy.fft.rfft(record[middle - HALF:middle + HALF]), 2 * HALF * FINER)


def scenes(granule, detector, sweep, mu):
    cold, hot = (granule.totals(kind, sweep, detector).mean(axis=0) for kind in (COLD, HOT))
    burst = int(np.argmax(hot - cold))
    length = round(1 / (SPACING * granule.laser_cm * granule.cos_theta[sweep, detector]))
    window = slice(burst - length // 2, burst - length // 2 + length)
    net = between_samples(hot - cold, burst)
    zero = np.float32(between_samples(cold, burst)[net.argmax()])
    signal = np.abs(scipy.fft.rfft((hot - cold)[window])[granule.wide])
    received = 2 * signal.sum() / (signal / granule.source[granule.wide]).sum()
    # The root that the paper's iteration converges to.
    a1 = 2 * received / (1 + np.sqrt(1 + 4 * mu * received)) / net.max()
    counts = np.concatenate([[cold[window], hot[window]], granule.totals(SCENE, sweep, detector, window)])
    counts -= zero
    counts += np.float32(mu * a1) * counts * counts
    spectra = scipy.fft.rfft(counts)[:, granule.valid]
    return ((spectra[2:] - spectra[0]) / (spectra[1] - spectra[0])).real * granule.source[granule.valid]


def main(path, coefficients, product):
    granule = Granule(path)
    with open(coefficients) as file:
        mus = {one["detector"]: one["mu"] for one in json.load(file)["detectors"]}
    sweeps = granule.sweep[granule.view_type == SCENE]
    wavenumbers = SPACING * np.arange(granule.valid.start, granule.valid.stop)
    radiance = np.empty((len(sweeps), len(granule.detector), len(wavenumbers)), "f4")

    def fill(detector):
        for sweep in np.unique(sweeps):
            radiance[sweeps == sweep, detector] = scenes(granule, detector, sweep, mus[granule.detector[detector]])

    with ThreadPool() as threads:
        threads.map(fill, range(len(granule.detector)), chunksize=1)
    with netCDF4.Dataset(product, "w") as file:
        axes = [file.createDimension(*axis).name for axis in zip(("scene", "detector", "wavenumber"), radiance.shape)]
        file.createVariable("wavenumber", "f8", axes[2:])[:] = wavenumbers
        file.createVariable("radiance", "f4", axes)[:] = radiance


if __name__ == "__main__":
    main(*sys.argv[1:])
