# A watch, assessed on the wrist and next to the mouth. A sum never crosses the two.
name: Cellular watch
conditions:
  wrist:
    title: On the wrist
    distance: 0 mm
    options: {body_part: limb, below_5_mm: as_5_mm}
  mouth:
    title: Next to the mouth
    distance: 10 mm
transmitters:
  - {radio: ble, band: BLE, power: -3 dBm, gain: -2 dBi}
  - {radio: lte, band: LTE B2, power: 23 dBm, gain: -6 dBi, conditions: [wrist], measured_sar_10g: 2.6 W/kg}
  - {radio: lte, band: LTE B2, power: 23 dBm, gain: -6 dBi, conditions: [mouth], measured_sar_1g: 0.9 W/kg}
