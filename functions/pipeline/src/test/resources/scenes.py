"""Writes scenes of one world as other programs store them, with sounder footprints and Satpy's own readings."""
import json
import os
import sys
import tarfile
import warnings

import netCDF4
import numpy as np
import pyproj
import rasterio
import satpy
import satpy.modifiers.angles
import xarray as xr
from pyresample import create_area_def
from satpy.readers import utils

warnings.simplefilter('ignore')
os.chdir(sys.argv[1])
C1, C2, HEIGHT = 1.191042972e-5, 1.438776877, 35786023.0
START = np.datetime64('2023-03-01T12:00:00')
GEOD = pyproj.Geod(ellps='WGS84')
random = np.random.default_rng(3)


def world(lat, lon):
    """Kelvin: slow waves, and clouds with sharp edges that a wrong position would mix in."""
    north, east = np.radians(lat), np.radians(lon)
    x, y, z = 6371 * np.cos(north) * np.cos(east), 6371 * np.cos(north) * np.sin(east), 6371 * np.sin(north)
    cloud = np.sin(x / 31 + z / 47) * np.sin(y / 37 - z / 29) > 0.55
    return 280 + 12 * np.sin(x / 170 + y / 230 + z / 140) - 35 * cloud


def planck(wavenumber, kelvin):
    return C1 * wavenumber ** 3 / np.expm1(C2 * wavenumber / kelvin)


def sounder(name, lat, lon, zenith):
    """Each footprint is the mean of the world over a disc of 12 km."""
    wavenumber = np.arange(780, 1040, 0.5)
    radiance = 0
    for _ in range(40):
        east, north, _ = GEOD.fwd(lon, lat, random.uniform(0, 360, lat.size), 6000 * np.sqrt(random.random(lat.size)))
        radiance = radiance + planck(wavenumber, world(north, east)[:, None]) / 40
    fields = dict(latitude=lat, longitude=lon, sensor_zenith=zenith, time=np.full(lat.size, START + 40))
    xr.Dataset({'wavenumber': ('channel', wavenumber), 'observed_radiance': (('footprint', 'channel'), radiance),
                **{key: ('footprint', value) for key, value in fields.items()}}, attrs={'apodization': 'hamming'}).to_netcdf(name)


def abi(folder, sector, left, top, bias):
    x, y = (left + np.arange(260)) * 56e-6, (top - np.arange(240)) * 56e-6
    lon, lat = pyproj.Proj(proj='geos', h=HEIGHT, lon_0=-75, sweep='x', ellps='GRS80')(*np.meshgrid(x * HEIGHT, y * HEIGHT), inverse=True)
    radiance = planck(968.0, 0.07 + 0.9997 * (world(lat, lon) + bias))
    flags = np.zeros(lat.shape, 'i1')
    flags[100:103], radiance[100:103] = 2, 150
    os.makedirs(folder, exist_ok=True)
    name = f'{folder}/OR_ABI-L1b-Rad{sector}-M6C13_G16_s20230601200000_e20230601200300_c20230601201000.nc'
    with netCDF4.Dataset(name, 'w') as file:
        file.setncatts(dict(platform_ID='G16', time_coverage_start='2023-03-01T12:00:00.0Z', time_coverage_end='2023-03-01T12:00:30.0Z'))
        for axis, angles, step in ('x', x, 56e-6), ('y', y, -56e-6):
            file.createDimension(axis, angles.size)
            variable = file.createVariable(axis, 'i2', axis)
            variable.setncatts(dict(scale_factor=np.float32(step), add_offset=np.float32(angles[0]), units='rad'))
            variable[:] = angles
        variable = file.createVariable('Rad', 'i2', ('y', 'x'), fill_value=4095, zlib=True)
        variable.setncatts(dict(_Unsigned='true', scale_factor=np.float32(0.04572892), add_offset=np.float32(-1.6443),
                                units='mW m-2 sr-1 (cm-1)-1', grid_mapping='goes_imager_projection'))
        variable[:] = radiance
        file.createVariable('DQF', 'i1', ('y', 'x'))[:] = flags
        file.createVariable('goes_imager_projection', 'i4').setncatts(dict(
            grid_mapping_name='geostationary', perspective_point_height=HEIGHT, semi_major_axis=6378137.0, semi_minor_axis=6356752.31414,
            longitude_of_projection_origin=-75.0, latitude_of_projection_origin=0.0, sweep_angle_axis='x'))
        for key, value in dict(band_id=13, planck_fk1=C1 * 968 ** 3, planck_fk2=C2 * 968, planck_bc1=0.07, planck_bc2=0.9997, yaw_flip_flag=0,
                               nominal_satellite_subpoint_lat=0, nominal_satellite_subpoint_lon=-75, nominal_satellite_height=35786.023).items():
            file.createVariable(key, 'f4')[...] = value
    return name, lat, lon


def load(name, **options):
    scene = satpy.Scene([name], reader='abi_l1b')
    scene.load(['C13'], **options)
    return scene


if len(sys.argv) > 2:
    with netCDF4.Dataset(sys.argv[3]) as ours:
        factors = {'C13': {key: float(ours[key][0, 0]) for key in ('slope', 'offset')}}
    # Not every version's ABI reader takes user_calibration, so the two functions behind that option are called here.
    kelvin = lambda radiance: (C2 * 968 / np.log1p(C1 * 968 ** 3 / radiance) - 0.07) / 0.9997
    own = load(sys.argv[2], calibration='radiance')['C13']
    assert abs(kelvin(own.values) - load(sys.argv[2])['C13'].values).max() < 1e-4
    corrected = own.copy(data=kelvin(utils.apply_rad_correction(own.values, *utils.get_user_calibration_factors('C13', factors))))
    lon, lat = corrected.area.get_lonlats()
    with xr.open_dataset(sys.argv[4]) as applied:
        radiance = applied.Rad.values
        print(json.dumps(dict(mean=float(np.nanmean(kelvin(own.values + 0 * radiance))), satpy=float(np.median(corrected.values - world(lat, lon))), apart=float(np.nanmax(abs(kelvin(radiance) - corrected.values))),
                              flagged=int(np.isnan(radiance).sum()),
                              metres=float(np.max(GEOD.inv(lon, lat, applied.longitude.values, applied.latitude.values)[2])))))
    sys.exit()

# Two sectors off the axes, where the sweep's direction moves a pixel by kilometres.
first, lat, lon = abi('goes16-abi', 'M1', 700, 900, 0.4)
abi('sector', 'M2', 790, 960, -0.3)
line, column = random.integers(0, 240, 900), random.integers(0, 260, 900)
zenith = 90 - satpy.modifiers.angles.get_observer_look(np.array(-75.), np.array(0.), np.array(HEIGHT / 1000), START, lon, lat, 0)[1]
os.makedirs('metopc-iasi')
sounder('metopc-iasi/geo.nc', lat[line, column] + 0.004, lon[line, column], zenith[line, column])
scene = load(first)
scene['C13'][100:103] = np.nan
for name in 'geos', 'map', 'polar', 'landsat8-tirs':
    os.makedirs(name)
scene.save_datasets(writer='cf', filename='geos/scene.nc', include_lonlats=False)
area = create_area_def('map', 4326, resolution=0.03, area_extent=(lon.min(), lat.min(), lon.max(), lat.max()))
scene.resample(area, resampler='nearest', radius_of_influence=3000).save_datasets(writer='cf', filename='map/scene.nc')

# A swath over the pole and the date line, in radiance per micron and with a time by line.
lon, lat = pyproj.Proj(proj='stere', lat_0=90, lon_0=33, ellps='WGS84')(
    *np.meshgrid(np.sinh(np.linspace(-1, 1, 400)) * 3e5, np.linspace(-4e5, 3e5, 450)), inverse=True)
band = np.linspace(1e4 / 11.3, 1e4 / 10.3, 21)
radiance = np.trapz(planck(band, world(lat, lon)[..., None] - 0.7), band) / 1000
swath = ('scan', 'pixel')
xr.Dataset({'channel_4': (swath, radiance, {'units': 'W m-2 sr-1 um-1'}), 'vza': (swath, np.full(lat.shape, 10.0))},
           {'lat': (swath, lat), 'lon': (swath, lon % 360), 'scan_time': ('scan', START + np.arange(450) // 5)}).to_netcdf('polar/scene.nc')
line, column = random.integers(0, 450, 900), random.integers(0, 400, 900)
sounder('metopc-iasi/pole.nc', lat[line, column], lon[line, column], np.where(np.arange(900) < 800, 10.0, 40.0))

# A Landsat bundle of 200 m pixels within the first sector.
lon0, lat0 = load(first)['C13'].area.get_lonlat(170, 130)
zone = 32600 + int((lon0 + 180) // 6) + 1
utm = pyproj.Transformer.from_crs(zone, 4326, always_xy=True)
east, north = utm.transform(lon0, lat0, direction='INVERSE')
lon, lat = utm.transform(*np.meshgrid(east + 200 * (np.arange(900) - 449.5), north - 200 * (np.arange(900) - 449.5)))
stem = 'LC08_L1TP_001047_20230301_20230302_02_T1'
with tarfile.open(f'landsat8-tirs/{stem}.tar', 'w') as bundle:
    for part, values in ('B10', (774.8853 / np.expm1(1321.0789 / (world(lat, lon) + 1)) - 0.1) / 3.342e-4), ('VZA', 0 * lat + 100 * zenith[170, 130]):
        with rasterio.open(f'{stem}_{part}.TIF', 'w', 'GTiff', 900, 900, 1, f'EPSG:{zone}', rasterio.Affine(200, 0, east - 9e4, 0, -200, north + 9e4),
                           'uint16', tiled=True, compress='deflate') as file:
            file.write(np.round(values), 1)
    with open(stem + '_MTL.txt', 'w') as file:
        file.write('SPACECRAFT_ID = "LANDSAT_8"\nDATE_ACQUIRED = 2023-03-01\nSCENE_CENTER_TIME = "12:02:00.1234560Z"\nRADIANCE_MULT_BAND_10 = 3.3420E-04\n'
                   'RADIANCE_ADD_BAND_10 = 0.10000\nK1_CONSTANT_BAND_10 = 774.8853\nK2_CONSTANT_BAND_10 = 1321.0789\n')
    for part in 'B10.TIF', 'VZA.TIF', 'MTL.txt':
        bundle.add(f'{stem}_{part}')
