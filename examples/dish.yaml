# A point-to-point link with a 0.6 m dish. As a point source it would give 12.33 mW/cm² at 1 m.
name: 18 GHz link
distance: 1 m
transmitters:
  - {radio: link, frequency: 17.7-19.7 GHz, power: 23 dBm, gain: 38.9 dBi, aperture: 0.6 m}
