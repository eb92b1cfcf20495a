# yaml-language-server: $schema=../schema.json
format: 1
jurisdiction: fcc-services
market: fcc
bands: market
edition: "2020"
revision: 2
title: FCC power caps by radio service (not exposure limits)
short_title: FCC power caps (not exposure limits)
region: United States
covers: [products]
in_force: {from: 2020-04-01}
evidence: secondary
documents:
  - {title: "47 CFR 15.247(b) and (c), as of April 2020"}
  - {title: "47 CFR 22.913, as revised in 2017"}
  - {title: "47 CFR 24.232, 27.50, 90.542 and 90.635, as of April 2020; 27.50(j) and (k) from a later text"}
  - {title: "47 CFR 96.41, as of 2018"}
notes:
  - These are caps on the power of user devices. Meeting them says nothing about exposure, which fcc@2021 judges.
    An antenna has to satisfy both.
  - The figures were compared with third-party copies of the CFR. The first day in force is the month of that text, and later amendments were not checked.
  - The caps hold for each transmitter while it transmits. Duty earns no credit and nothing is added up.
  - A frequency outside the ranges of the chosen service has no cap here, and never passes.
  - A cellular band's name stands for its ranges in the United States, and gives the service. Bands are matched to rule parts by frequency.
  - Where a cap is per bandwidth, the power is taken to be spread evenly. Give the narrowest bandwidth that can carry the full power.
  - The 15.247 caps fall dB for dB above 6 dBi. The gain is that of the antenna, with no credit for cable loss.
  - Left out are base stations, 15.407, limits on peak-to-average ratio and on the spectral density of 15.247 systems, the 38 % duty limit
    for TDD at 2305-2315 MHz, and the other conditions of hopping systems.

inputs:
  f:    {fact: frequency, unit: MHz}
  P:    {fact: power, unit: W}
  ERP:  {fact: erp, unit: W}
  EIRP: {fact: eirp, unit: W}
  G:    {fact: gain}
  B:
    title: Occupied bandwidth
    option: bandwidth
    unit: MHz
    note: Give the narrowest bandwidth that can carry the full power.
  N:
    title: Number of hopping channels
    option: hopping_channels
    note: At 2.4 GHz count only channels that do not overlap.

choices:
  service:
    title: The rule part under which the radio operates
    values: [part22, part24, part27, part90, part22_and_90, part96, part15_digital, part15_hopping, part27_and_96]
    default: none
    note: >-
      Name the service, for the device or the row, or give a cellular row's band, from which it follows. Under 15.247 it is
      part15_digital or part15_hopping.
  station:
    title: The class of station at 700 MHz
    values: [handheld, mobile]
    default: handheld
    note: A hand-held station may use 3 W ERP, and a mobile or control station 30 W.
  waveform:
    title: The signal at 2305-2315 MHz
    values: [other, lte]
    default: other
    note: LTE and signals like it may use 250 mW in any 5 MHz, and others 50 mW in any 1 MHz.
  link:
    title: The use of a 15.247 system
    values: [general, point_to_point]
    default: general
    note: A system used only for a fixed point-to-point link gives up less power for antenna gain at 2.4 and 5.8 GHz.

tables:
  caps:
    title: Power caps by service
    cite: 47 CFR parts 15, 22, 24, 27, 90 and 96
    columns:
      ERP_cap:  {unit: W, title: ERP cap}
      EIRP_cap: {unit: W, title: EIRP cap}
      P_cap:    {unit: W, title: Conducted power cap}
    steps:
      - {at: 698 MHz, reason: Mobile stations get 30 W only above the 600 MHz band.}
      - {at: 3550 MHz, reason: Part 96 begins.}
      - {at: 3700 MHz, reason: Part 96 ends.}
    rows:
      service = part22:
        cite: 47 CFR 22.913(a)(5)
        824 <= f <= 849: [7, none, none]
      service = part24:
        cite: 47 CFR 24.232(c)
        1850 <= f <= 1915: [none, 2, none]
      service = part27:
        663 <= f < 698: {cells: [3, none, none], cite: 47 CFR 27.50(c)(10)}
        698 <= f <= 716:
          cite: 47 CFR 27.50(c)(9) and (10)
          station = handheld: [3, none, none]
          station = mobile:   [30, none, none]
        716 < f < 777: [none, none, none]
        777 <= f <= 787:
          cite: 47 CFR 27.50(b)(9) and (10)
          station = handheld: [3, none, none]
          station = mobile:   [30, none, none]
        787 < f < 1695: [none, none, none]
        1695 <= f <= 1780: {cells: [none, 1, none], cite: 47 CFR 27.50(d)(4)}
        1780 < f < 2305: [none, none, none]
        2305 <= f <= 2315:
          cite: 47 CFR 27.50(a)(3)
          waveform = other: [none, "0.05 max(B, 1)", none]
          waveform = lte:   [none, "0.25 max(B/5, 1)", none]
        2315 < f < 2496: [none, none, none]
        2496 <= f <= 2690: {cells: [none, 2, 2], cite: 47 CFR 27.50(h)(2)}
        2690 < f < 3450: [none, none, none]
        3450 <= f <= 3550: {cells: [none, 1, none], cite: 47 CFR 27.50(k)(3)}
        3550 < f < 3700: [none, none, none]
        3700 <= f <= 3980: {cells: [none, 1, none], cite: 47 CFR 27.50(j)(3)}
      service = part90:
        788 <= f <= 798:
          cite: 47 CFR 90.542(a)(6) and (7)
          station = handheld: [3, none, none]
          station = mobile:   [30, none, none]
        798 < f < 814: [none, none, none]
        814 <= f <= 824: {cells: [none, none, 100], cite: 47 CFR 90.635(b)}
      service = part22_and_90:
        cite: 47 CFR 90.635(b) and 22.913(a)(5)
        814 <= f < 824:  [none, none, 100]
        824 <= f <= 849: [7, none, none]
      service = part96:
        cite: 47 CFR 96.41(b)
        3550 <= f <= 3700: [none, "10^((23 - 30)/10) max(B/10, 1)", none]
      service = part27_and_96:
        3450 <= f < 3550:  {cells: [none, 1, none], cite: 47 CFR 27.50(k)(3)}
        3550 <= f <= 3700: {cells: [none, "10^((23 - 30)/10) max(B/10, 1)", none], cite: 47 CFR 96.41(b)}
        3700 < f <= 3980:  {cells: [none, 1, none], cite: 47 CFR 27.50(j)(3)}
      service = part15_digital:
        cite: 47 CFR 15.247(b)(3) and (4)
        902 <= f <= 928:     [none, none, 1 k]
        928 < f < 2400:      [none, none, none]
        2400 <= f <= 2483.5: [none, none, 1 k]
        2483.5 < f < 5725:   [none, none, none]
        5725 <= f <= 5850:   [none, none, 1 k]
      service = part15_hopping:
        cite: 47 CFR 15.247(b)(1), (2) and (4)
        902 <= f <= 928:     [none, none, P_hop_900 k]
        928 < f < 2400:      [none, none, none]
        2400 <= f <= 2483.5: [none, none, P_hop_2400 k]
        2483.5 < f < 5725:   [none, none, none]
        5725 <= f <= 5850:   [none, none, 1 k]

  hopping_caps:
    title: Caps of hopping systems up to 6 dBi
    cite: 47 CFR 15.247(b)(1) and (2)
    columns:
      P_hop_900:  {unit: W, title: Cap at 902-928 MHz}
      P_hop_2400: {unit: W, title: Cap at 2400-2483.5 MHz}
    steps:
      - {at: 50, reason: The cap at 900 MHz rises from 50 channels.}
      - {at: 75, reason: The cap at 2.4 GHz rises from 75 channels.}
    rows:
      N < 25:       [none, 0.125]
      25 <= N < 50: [0.25, 0.125]
      50 <= N < 75: [1, 0.125]
      N >= 75:      [1, 1]

  gain_reduction:
    title: Reduction for antenna gain above 6 dBi
    cite: 47 CFR 15.247(b)(4)
    columns:
      k: {unit: "1", title: Factor on the cap}
    steps:
      - {at: 2400 MHz, reason: Each band has its own relief for point-to-point links.}
      - {at: 5725 MHz, reason: Each band has its own relief for point-to-point links.}
    rows:
      link = general: min(1, 10^0.6/G)
      link = point_to_point:
        cite: 47 CFR 15.247(b)(4) and (c)(1)
        f < 2400:         min(1, 10^0.6/G)
        2400 <= f < 5725: min(1, 10^0.6/G)^(1/3)
        f >= 5725:        1

checks:
  erp_cap:
    title: ERP cap
    cite: 47 CFR 22.913, 27.50 and 90.542
    quantity: ERP
    limit: ERP_cap
  eirp_cap:
    title: EIRP cap
    cite: 47 CFR 24.232, 27.50 and 96.41
    quantity: EIRP
    limit: EIRP_cap
  power_cap:
    title: Conducted power cap
    cite: 47 CFR 15.247, 27.50(h)(2) and 90.635
    quantity: P
    limit: P_cap

routes:
  power_caps:
    title: Power caps (not exposure)
    cite: 47 CFR parts 15, 22, 24, 27, 90 and 96
    kind: limit
    use: [erp_cap, eirp_cap, power_cap]
    pick: highest
    combine: max

exhibit:
  name: FCC service power limits
  requirement: >-
    The rules of each radio service limit the transmitted power. These limits are separate from those on RF exposure.

examples:
  - source: A filed exhibit for a multi-radio module, which allows 7 dBi in band 4
    given: {frequency: 1710-1755 MHz, power: 23 dBm, gain: 7 dBi, distance: 20 cm, options: {service: part27}}
    expect: {eirp_cap: 1.000, verdict: compliant}
  - source: 47 CFR 27.50(c)(10)
    given: {frequency: 707 MHz, options: {service: part27}}
    expect: {ERP_cap: 3.00 W, EIRP_cap: none, P_cap: none}
  - source: Arithmetic, twice 23 dBm
    given: {frequency: 3600 MHz, options: {service: part96, bandwidth: 20 MHz}}
    expect: {EIRP_cap: 0.399 W}
  - source: Arithmetic, 0.25 W less 3 dB
    given: {frequency: 915 MHz, power: 20 dBm, gain: 9 dBi, options: {service: part15_hopping, hopping_channels: 25}}
    expect: {P_cap: 0.1253 W}
  - source: Arithmetic, 1 W less 6 dB for 18 dB of gain above 6 dBi
    given: {frequency: 2437 MHz, power: 20 dBm, gain: 24 dBi, options: {service: part15_digital, link: point_to_point}}
    expect: {P_cap: 0.2512 W}
  - source: Arithmetic, 30 dBm against the 1 W of 27.50(j)(3) and (k)(3)
    given: {band: n77, power: 27.5 dBm, gain: 2.5 dBi}
    expect: {eirp_cap: 1.000, verdict: compliant}
  - source: A frequency can belong to several services, so none is assumed
    given: {frequency: 824-849 MHz, power: 23 dBm, gain: 0 dBi, distance: 20 cm}
    expect: {verdict: evaluation_required}
