"""Writes one set of blackbody scenes in each agency's layout. Footprint f is at 295 + f/100 K, and its background 0.25 K colder."""
import os
import sys
import zipfile

import h5py
import netCDF4
import numpy as np
import xarray

root = sys.argv[1]


def path(instrument, name):
    os.makedirs(f"{root}/in/matchup/{instrument}", exist_ok=True)
    return f"{root}/in/matchup/{instrument}/{name}"


def grid(first, count, step=0.625):
    return first + step * np.arange(count)


def kelvin(shape):
    return 295 + np.arange(np.prod(shape)).reshape(shape)[..., None] / 100


def planck(v, shape):
    return (1.191042972e-5 * v**3 / np.expm1(1.438776877 * v / kelvin(shape))).astype("f4")


def hiras(name, channel_third=False):
    shape = (2, 28, 9)
    with h5py.File(path("fy3e-hiras", name), "w") as f:
        for band, v in dict(LW=grid(648.75, 834), MW1=grid(1167.5, 1207), MW2=grid(1919.375, 1012)).items():
            f[f"Data/WL_{band}"] = v.astype("f4")
            f[f"Data/ES_Real{band}"] = planck(v, shape).swapaxes(2, 3) if channel_third else planck(v, shape)
        f["Geolocation/Latitude"] = np.linspace(10, 11, 504).reshape(shape).astype("f4")
        f["Geolocation/Longitude"] = np.full(shape, 179.9, "f4")
        for angle, value in dict(Sensor_Zenith=1000, Sensor_Azimuth=0, Solar_Zenith=8500, Solar_Azimuth=9000).items():
            f.create_dataset("Geolocation/" + angle, data=np.full(shape, value, "i2")).attrs.update(Slope=np.float32([0.01]), Intercept=[0.0])
        f["Geolocation/Daycnt"] = np.full((2, 40), 8024, "u2")
        f["Geolocation/Mscnt"] = np.full((2, 40), 18 * 3600_000, "u4")
        f["Geolocation/LandSeaMask"] = np.where(np.arange(504).reshape(shape) < 9, 1, 3).astype("u1")
    return path("fy3e-hiras", name + ".background.nc")


simulated = np.broadcast_to(kelvin((504,)) - 0.25, (504, 3041))
with h5py.File(hiras("FY3E_HIRAS_GRAN_L1_20211221_0600_014KM_V0.HDF"), "w") as f:
    f["RADIANCE/BT"] = simulated.ravel()
numbers = np.arange(1, 3042, 4)
xarray.Dataset(dict(Brightness_Temperature=(("n_Profiles", "n_Channels"), simulated[:, numbers - 1]), Sensor_Channel=("n_Channels", numbers))).to_netcdf(hiras("crtm.HDF", True))
hiras("FY3E_HIRAS_GRAN_L1_20211221_1800_014KM_V0.HDF")

with h5py.File(path("fy4b-giirs", "FY4B-_GIIRS-_N_REGC_1050E_L1-_IRD-_MULT_NUL_20211221060000_20211221060010_012KM_001V1.HDF"), "w") as f:
    f.attrs.update({"Observing Beginning Date": np.bytes_("2021-12-21"), "Observing Beginning Time": np.bytes_("06:00:00")})
    f["Data/WN_LW"], f["Data/ES_RealLW"] = grid(678.75, 725), planck(grid(678.75, 725), (128,))
    f["Data/WN_MW"], f["Data/ES_RealMW"] = grid(1648.75, 965), planck(grid(1648.75, 965), (128,)).T
    f["Geolocation/Latitude_LW"], f["Geolocation/Longitude_LW"] = np.r_[9999.0, np.full(127, 20.0)], np.full(128, 120.0)

v, along = grid(645, 8461, 0.25), ("along_track", "across_track")
divisor = 10.0 ** np.floor(np.log10(3e9 / planck(v, (1,))[0]) + 3)
name = path("metopc-iasi", "W_XX-EUMETSAT-Darmstadt,HYPERSPECT+SOUNDING,MetOpC+IASI_C_EUMP_20211221055900_16000_eps_o_l1.nc")
xarray.Dataset(dict(
    lat=(along, np.full((2, 8), 5.0)), lon=(along, np.full((2, 8), 150.0)), time=("along_track", [21600, 21608]),
    wavenumber=("spectral", 100 * v, dict(units="m-1")), scale_factor=("spectral", divisor),
    spectral_radiance=(along + ("spectral",), np.round(planck(v, (2, 8)) * divisor / 1e5).astype("i4")),
    **{f"{who}_{angle}_angle": (along, np.full((2, 8), 60.0)) for who in ("solar", "satellite") for angle in ("zenith", "azimuth")},
)).to_netcdf(name)
xarray.Dataset(dict(wavenumber=("channel", v), simulated_brightness_temperature=(("footprint", "channel"), kelvin((16,)) - 0.25 + 0 * v))).to_netcdf(name + ".background.nc")

with netCDF4.Dataset(path("fy3e-hiras", "ioda.nc4"), "w") as f:
    f.createDimension("Location", 6), f.createDimension("Channel", 6)
    for key, values in dict(latitude=3.0, longitude=4.0, sensorZenithAngle=5.0).items():
        f.createVariable("MetaData/" + key, "f4", "Location")[:] = values
    f.createVariable("MetaData/dateTime", "i8", "Location").units = "seconds since 1970-01-01T00:00:00Z"
    f["MetaData/dateTime"][:] = 1640066400
    f.createVariable("MetaData/sensorCentralWavenumber", "f4", "Channel")[:] = 100 * np.array([900, 810, 830, 850, 870, 890])
    for group, values in dict(ObsValue=kelvin((6,)), hofx=kelvin((6,)) + 0.15, ObsBias=0.4).items():
        f.createVariable(group + "/brightnessTemperature", "f4", ("Channel", "Location"), fill_value=-3.3688e38)[:] = (values + np.zeros((6, 6))).T
    f["hofx/brightnessTemperature"][1, 5] = np.ma.masked

# ERA5 round the globe: temperature is smooth across the date line, and rises 1 K an hour.
longitude, latitude, hours = np.arange(-180, 180, 2.0), np.arange(40, -41, -2.0), np.array([5, 8])
field = 270 + hours[:, None, None] + 0.2 * latitude[:, None] + 10 * np.sin(np.radians(9 * longitude))
axes = dict(valid_time=("valid_time", 1640044800 + 3600 * hours, dict(units="seconds since 1970-01-01")), latitude=latitude, longitude=longitude)
xarray.Dataset(dict(t=(("valid_time", "pressure_level", "latitude", "longitude"), np.stack([field, field - 20], 1))), dict(axes, pressure_level=[1000.0, 500.0])).to_netcdf(f"{root}/levels.nc")
mixed = np.full((2, 2) + field.shape[1:], np.nan)
mixed[0, 0], mixed[1, 1] = field
xarray.Dataset(dict(skt=(("valid_time", "expver", "latitude", "longitude"), mixed)), dict(axes, expver=[1, 5])).to_netcdf(f"{root}/surface.nc")
with zipfile.ZipFile(f"{root}/era5.zip", "w", zipfile.ZIP_DEFLATED) as archive:
    archive.write(f"{root}/levels.nc", "data_0.nc"), archive.write(f"{root}/surface.nc", "data_1.nc")
xarray.Dataset(dict(something=("x", [1.0]))).to_netcdf(path("fy3e-hiras", "unknown.nc"))
