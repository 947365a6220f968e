<?xml version="1.0" encoding="UTF-8"?>
<ProductMetaData><SatelliteID>KX10</SatelliteID><SensorID>TIS</SensorID><RollSatelliteAngle>0</RollSatelliteAngle><CenterTime>2022-11-15T03:00:00</CenterTime></ProductMetaData>
