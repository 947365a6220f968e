"""Rewrites a sample campaign and granule as other hardware would give them: FORM CAMPAIGN GRANULE OUT."""
import os
import sys

import numpy as np
import xarray

campaign, granule, out = sys.argv[1:4]
sources = {"lab": campaign, "orbit": granule}
random = np.random.default_rng(12)


def counts(data, values):
    return data.assign(interferogram=(data.interferogram.dims, np.asarray(values, "f4")))


def negated(data):
    return counts(data, -data.interferogram.values).assign(dc_level=-data.dc_level)


def ac_only(data):
    return data.drop_vars("dc_level").assign_attrs(modulation_efficiency=0.93)


def rolled(data):
    shifts = random.integers(-8, 9, data.sizes["view"])
    return counts(data, [np.roll(view, shift, axis=-1) for view, shift in zip(data.interferogram.values, shifts)])


def coarse(data, step):
    """Every step-th sample, still above the Nyquist rate of the band."""
    return data.isel(sample=slice(None, None, step)).assign_attrs(laser_wavelength_um=data.laser_wavelength_um * step)


def warm_cold(data, kelvin=220):
    """A campaign whose coolest source is a warm one."""
    data = data.isel(view=(data.target_temperature >= kelvin).values)
    return data.assign(view_type=data.view_type.where(data.target_temperature > kelvin, 1))


def only(data, low):
    return data.isel(view=((data.view_type == 1) | (data.target_temperature >= low)).values)


def mislabelled(data):
    errors = np.repeat(random.normal(0, 2, data.sizes["view"] // 2), 2)
    return data.assign(target_temperature=data.target_temperature + errors * (data.view_type == 3))


def same(data):
    return data


FORMS = {
    "negated": (negated, negated),
    "negated-ac": (lambda d: ac_only(negated(d)), lambda d: ac_only(negated(d))),
    "rolled": (rolled, rolled),
    "free-running": (rolled, rolled),
    "coarse": (lambda d: coarse(d, 4), lambda d: coarse(d, 4)),
    "narrow": (same, same),
    "warm-cold": (warm_cold, same),
    "plain": (same, lambda d: d.isel(view=(d.sweep == 0).values).drop_vars(["sweep", "detector", "cos_theta", "environment_temperature"])),
    "single-sided": (lambda d: d.isel(sample=slice(9300, None)),) * 2,
    "undersampled": (lambda d: coarse(d, 8),) * 2,
    "decimated": (lambda d: d.isel(sample=slice(None, None, 8)),) * 2,
    "celsius": (lambda d: d.assign(target_temperature=d.target_temperature - 273.15),) * 2,
    "cold-celsius": (lambda d: d.assign(
        target_temperature=d.target_temperature.where(d.view_type != 1, 35.26),
        environment_temperature=d.environment_temperature.where(d.view_type != 1, 300)),) * 2,
    "short-span": (lambda d: only(d, 300), None),
    "open-fit": (mislabelled, None),
}
for name, changes in FORMS.items():
    for (function, source), change in zip(sources.items(), changes):
        if change:
            os.makedirs(f"{out}/{function}/{name}")
            change(xarray.open_dataset(source, decode_times=False).load()).to_netcdf(f"{out}/{function}/{name}/a.nc")
