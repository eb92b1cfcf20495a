# A 5G module of 30 bands, which leaves its antenna gains open. Get them with:
#   rfrules report 5g-module.yaml --rules fcc --rules fcc-services --radio lte --radio nr --out gains.pdf
name: 5G module
distance: 20 cm
transmitters:
  - {radio: lte, mode: B2, band: LTE B2, power: 23 dBm, tune_up: 1 dB}
  - {radio: lte, mode: B4, band: LTE B4, power: 23 dBm, tune_up: 1 dB}
  - {radio: lte, mode: B5, band: LTE B5, power: 23 dBm, tune_up: 1 dB}
  - {radio: lte, mode: B7, band: LTE B7, power: 23 dBm, tune_up: 1 dB}
  - {radio: lte, mode: B12, band: LTE B12, power: 23 dBm, tune_up: 1 dB}
  - {radio: lte, mode: B13, band: LTE B13, power: 23 dBm, tune_up: 1 dB}
  - {radio: lte, mode: B14, band: LTE B14, power: 23 dBm, tune_up: 1 dB}
  - {radio: lte, mode: B17, band: LTE B17, power: 23 dBm, tune_up: 1 dB}
  - {radio: lte, mode: B25, band: LTE B25, power: 23 dBm, tune_up: 1 dB}
  - {radio: lte, mode: B26, band: LTE B26, power: 23 dBm, tune_up: 1 dB}
  - {radio: lte, mode: B30, band: LTE B30, power: 22 dBm, tune_up: 1 dB, options: {bandwidth: 10 MHz}}
  - {radio: lte, mode: B38, band: LTE B38, power: 23 dBm, tune_up: 1 dB}
  - {radio: lte, mode: B41, band: LTE B41, power: 23 dBm, tune_up: 1 dB}
  - {radio: lte, mode: B48, band: LTE B48, power: 22 dBm, tune_up: 1 dB, options: {bandwidth: 10 MHz}}
  - {radio: lte, mode: B66, band: LTE B66, power: 23 dBm, tune_up: 1 dB}
  - {radio: lte, mode: B71, band: LTE B71, power: 23 dBm, tune_up: 1 dB}
  - {radio: nr, mode: n2, band: NR n2, power: 23 dBm, tune_up: 1 dB}
  - {radio: nr, mode: n5, band: NR n5, power: 23 dBm, tune_up: 1 dB}
  - {radio: nr, mode: n7, band: NR n7, power: 23 dBm, tune_up: 1 dB}
  - {radio: nr, mode: n12, band: NR n12, power: 23 dBm, tune_up: 1 dB}
  - {radio: nr, mode: n13, band: NR n13, power: 23 dBm, tune_up: 1 dB}
  - {radio: nr, mode: n14, band: NR n14, power: 23 dBm, tune_up: 1 dB}
  - {radio: nr, mode: n25, band: NR n25, power: 23 dBm, tune_up: 1 dB}
  - {radio: nr, mode: n26, band: NR n26, power: 23 dBm, tune_up: 1 dB}
  - {radio: nr, mode: n30, band: NR n30, power: 22 dBm, tune_up: 1 dB, options: {bandwidth: 10 MHz}}
  - {radio: nr, mode: n41, band: NR n41, power: 26 dBm, tune_up: 1 dB}
  - {radio: nr, mode: n48, band: NR n48, power: 22 dBm, tune_up: 1 dB, options: {bandwidth: 10 MHz}}
  - {radio: nr, mode: n66, band: NR n66, power: 23 dBm, tune_up: 1 dB}
  - {radio: nr, mode: n71, band: NR n71, power: 23 dBm, tune_up: 1 dB}
  - {radio: nr, mode: n77, band: NR n77, power: 26 dBm, tune_up: 1 dB}
simultaneous:
  # Any band by itself.
  - [lte]
  - [nr]
  # EN-DC: an LTE anchor with an NR band.
  - [{radio: lte, mode: [B2, B5, B12, B13, B14, B66]}, {radio: nr, mode: n77}]
  - [{radio: lte, mode: [B2, B66]}, {radio: nr, mode: [n5, n41, n71]}]
  - [{radio: lte, mode: [B5, B12, B13]}, {radio: nr, mode: [n2, n66]}]
