"""Writes a store of spectrometers in unsteady test chambers, by direct sums of cosines. It shares no code with radcal's simulator.

Arguments: the store's folder, the first seed and the number of instruments. It prints each instrument's name and its scenes' temperatures.
"""
import os
import sys

import netCDF4
import numpy as np

# Response and product in cm-1, step, laser in um; then the cold source, the optics, the internal blackbody, the plateaus and the scenes in K.
KINDS = [
    ((650, 1150), (700, 1100), 2.5, 1.55, 80, 285, 310, (200, 320), (220, 250, 280, 315)),
    ((1650, 2250), (1700, 2200), 2.5, 0.775, 80, 280, 300, (220, 325), (235, 260, 285, 315)),
    ((500, 1800), (600, 1500), 4, 0.6329, 77, 305, 318, (200, 333), (230, 260, 290, 320)),
    ((600, 4000), (800, 3500), 8, 0.6329, 300, 298, 573, (323, 773), (400, 500, 600, 720)),
]


def planck(wavenumber, kelvin):
    return 1.191042972e-5 * wavenumber**3 / np.expm1(1.438776877 * wavenumber / kelvin)


def write(store, seed):
    random = np.random.default_rng(seed)
    band, valid, step, laser, cold, optics, internal, plateaus, scenes = KINDS[random.integers(4)]
    wavenumber = np.arange(band[0] + step / 6, band[1], step / 3)
    place = (wavenumber - band[0]) / (band[1] - band[0])
    response = np.sin(np.pi * place) ** random.uniform(0.3, 1)
    samples = int(1e4 / (step * laser)) + 110
    path = (np.arange(samples) - samples / 2 - random.uniform(-2, 2)) * laser * 1e-4
    turn = 2 * np.pi * np.outer(path, wavenumber) + random.uniform(-0.3, 0.3) * (2 * place - 1) ** 2
    modulation, emission = random.uniform(0.8, 1), random.uniform(0.1, 1)
    seen = 1 + modulation * np.cos(turn)
    own = emission * (1 - modulation * np.cos(turn + random.uniform(0.05, 0.4)))

    def flux(kelvin, warming):
        return seen @ (response * planck(wavenumber, kelvin)) + own @ (response * planck(wavenumber, optics + warming))

    top, bend, law = flux(plateaus[1], 0).max(), random.uniform(0.02, 0.2), random.integers(3)
    linear = np.linspace(0, 1.3, 20001)
    laws = [lambda k: linear + k * linear**2, lambda k: ((1 + k * linear) ** 3 - 1) / (3 * k), lambda k: linear / (1 - k * linear)]
    k = min(np.arange(0.005, 0.34, 0.001), key=lambda k: abs(np.interp(1 - bend, linear, laws[law](k)) - 1))
    gain, drift, gradient, cycle = random.uniform([-0.02, -1, -0.003, 0.1], [0.02, 1, 0.003, 0.3]) * random.integers(2, size=4)
    period = random.uniform(1200, 3000)

    def save(function, views):
        """Each view is its type, time, stated and true temperature, the warming of the optics, and the gain."""
        os.makedirs(f"{store}/in/{function}/c{seed}")
        with netCDF4.Dataset(f"{store}/in/{function}/c{seed}/a.nc", "w") as file:
            for name, length in dict(view=len(views), detector=1, sample=samples).items():
                file.createDimension(name, length)
            counts = [700 + 2e4 * view[5] * np.interp(flux(*view[3:5]) / top, laws[law](k), linear) for view in views]
            file.createVariable("interferogram", "f4", ("view", "detector", "sample"))[:, 0] = random.normal(counts, 0.02)
            for column, (name, kind) in enumerate([("view_type", "i1"), ("time", "f8"), ("target_temperature", "f8")]):
                file.createVariable(name, kind, ("view",))[:] = [view[column] for view in views]
            file["time"].units = "seconds since 2025-01-01"
            file.setncatts(dict(band="lw", laser_wavelength_um=laser, condition="normal"))

    sources = np.linspace(*plateaus, random.integers(6, 9)).round()
    save("lab", [
        (kind, 7200 * p + 20 * kind + repeat, kelvin, kelvin + (kind == 3) * gradient * (290 - kelvin), drift * late, 1 + gain * late)
        for p, (source, late) in enumerate(zip(sources, np.linspace(0, 1, len(sources))))
        for kind, kelvin in ((1, cold), (2, internal), (3, source))
        for repeat in range(3)])
    views = [(kind, 160 * i + 15 * (kind - 1), kelvin, kelvin) for i in range(17) for kind, kelvin in ((1, cold), (2, internal))]
    views += [(0, 1040 + 160 * i, np.nan, kelvin) for i, kelvin in enumerate(scenes)]
    save("orbit", [(kind, 1e6 + time, stated, true, cycle * np.sin(2 * np.pi * time / period + seed), 0.97)
                   for kind, time, stated, true in sorted(views, key=lambda view: view[1])])
    os.makedirs(f"{store}/config", exist_ok=True)
    with open(f"{store}/config/c{seed}.yaml", "w") as file:
        file.write(f"interferometer: {{step_cm: {step}, bands: {{lw: {{wide_cm: [{band[0] - 5}, {band[1] + 5}], valid_cm: {list(valid)}}}}}}}")
    print(f"c{seed}", *scenes)


for seed in range(int(sys.argv[2]), int(sys.argv[2]) + int(sys.argv[3])):
    write(sys.argv[1], seed)
