# Simulated tables, which the launcher drains with the test data when it archives classes.
imager: {references: [metopc-iasi], bands: {ir: {band_um: [10.3, 11.3]}}}
