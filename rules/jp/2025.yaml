# yaml-language-server: $schema=../schema.json
format: 1
jurisdiction: jp
edition: "2025"
revision: 1
title: Japan's Radio Act Enforcement Regulations art. 21-4 and Radio Equipment Regulations art. 14-2
short_title: Radio Act regulations
region: Japan
covers: [products, stations]
in_force: {from: 2025-02-28, note: The date is that of the first text with absorbed power density. The station limits are older.}
evidence: secondary
documents:
  - {title: "Radio Act Enforcement Regulations (Denpa-ho Shiko Kisoku), art. 21-4 and Appended Table 2-3-3", url: "https://laws.e-gov.go.jp/law/325M50080000014"}
  - {title: "Radio Equipment Regulations (Musen Setsubi Kisoku), art. 14-2", url: "https://laws.e-gov.go.jp/law/325M50080000018"}
  - {title: "Notice 300 of 1999, calculation and measurement of radio wave strength"}
  - {title: "Notices 31 and 32 of 2019, exempt equipment and the total exposure ratio"}
notes:
  - This set is for the general public. The limits were compared with copies of the official text of 2026.
  - The low-power exemption for products is unconfirmed. So are the sums over several sources of a station, and the treatment
    of the second table as a limit on the unaveraged field.
  - Equipment used at 20 cm or less is judged by SAR up to 6 GHz and by measured power density above. Every radio is taken to be
    of a listed class, although Wi-Fi and Bluetooth count only where they share a housing with one.
  - From 6 to 10 GHz either the incident or the absorbed power density may be given. If both are, the incident one is used.
  - From 20 cm the limits for fixed stations are applied, also to stations that move, which art. 21-4 exempts.
  - A predicted value carries the reflection factor K of Notice 300, by default that of the ground. A reflection factor given
    for the transmitter takes its place if it is higher, and the two are never multiplied. A measured value carries neither.
  - Power density governs above 30 MHz. Up to there each source adds the larger of its two squared field ratios.
  - The ratios of radios that transmit together are added in both low-power exemptions.
  - One radio's SAR over the limit exceeds it. A total exposure ratio over 1 calls for an evaluation of the combined SAR.
  - Left out are the guideline for controlled environments, the spatial maxima of Notice 309 of 2017, buried base stations,
    emergency stations, and equipment used at the body at or below 10 MHz.

inputs:
  f:          {fact: frequency, unit: MHz}
  d:          {fact: distance, unit: cm}
  P:          {fact: average_power, unit: mW}
  S:          {fact: power_density, unit: mW/cm2}
  E:          {fact: electric_field, unit: V/m}
  H:          {fact: magnetic_field, unit: A/m}
  E_peak:     {fact: peak_electric_field, unit: V/m}
  H_peak:     {fact: peak_magnetic_field, unit: A/m}
  S_measured: {fact: measured_power_density, unit: mW/cm2}
  E_measured: {fact: measured_electric_field, unit: V/m}
  H_measured: {fact: measured_magnetic_field, unit: A/m}
  APD:        {fact: measured_absorbed_power_density, unit: mW/cm2}
  SAR:        {fact: measured_sar_10g, unit: W/kg}
  K_given:    {fact: reflection, title: Reflection factor given for the transmitter}
  readings:   {fact: field_measurement_count, title: Fields measured}
  n:          {fact: radio_count}

choices:
  body_part: [trunk, limb]
  reflecting_surface: [ground, water_or_other, free_space]

definitions:
  predicted: {title: "Calculated, not measured", cite: "Notice 300 of 1999, item 1", when: [readings = 0]}

tables:
  station_limits:
    title: Limits of radio wave strength
    cite: Enforcement Regulations, Appended Table 2-3-3, first table
    columns:
      E_limit: {unit: V/m, title: Electric field strength}
      H_limit: {unit: A/m, title: Magnetic field strength}
      S_limit: {unit: mW/cm2, title: Power density}
    plane_wave_differs: Up to 3 MHz the two fields are limited apart.
    rows:
      0.1 < f <= 3:       [275, 2.18/f, none]
      3 < f <= 30:        [824/f, 2.18/f, none]
      30 < f <= 300:      [27.5, 0.0728, 0.2]
      300 < f <= 1500:    [1.585 f^0.5, f^0.5/237.8, f/1500]
      1500 < f <= 300000: [61.4, 0.163, 1]

  stimulation_limits:
    title: Limits from 10 kHz to 10 MHz
    cite: Enforcement Regulations, Appended Table 2-3-3, second table
    columns:
      E_stim: {unit: V/m, title: Electric field strength}
      H_stim: {unit: A/m, title: Magnetic field strength}
    plane_wave_differs: The two fields stimulate nerves in different ways and are limited apart.
    rows:
      0.01 < f <= 10: [83, 21]

  reflection_factors:
    title: Reflection factor
    cite: Notice 300 of 1999, item 1(10)
    columns:
      K: {unit: "1", title: Reflection factor}
    steps:
      - {at: 76 MHz, reason: The notice takes the ground to reflect fully below 76 MHz.}
    rows:
      reflecting_surface = ground:
        f < 76:  4
        f >= 76: 2.56
      reflecting_surface = water_or_other: 4
      reflecting_surface = free_space: 1

  sar_limits:
    title: SAR limits, 100 kHz to 6 GHz
    cite: Equipment Regulations, art. 14-2(1)
    columns:
      SAR_limit: {unit: W/kg, title: Local SAR over 10 g}
    rows:
      body_part = trunk: 2
      body_part = limb:  4

  local_densities:
    title: Power density at the body, incident or absorbed
    cite: Equipment Regulations, art. 14-2(1)
    columns:
      S_local: {unit: mW/cm2, title: Measured power density}
    rows:
      6000 < f <= 10000:
        readings <= 0: APD
        readings > 0:  S_measured
      10000 < f <= 300000: S_measured

  exemption_levels:
    title: Low-power levels for equipment used at the body
    cite: Notice 31 of 2019
    evidence: unconfirmed
    columns:
      P_th: {unit: mW, title: Average power}
    steps:
      - {at: 6000 MHz, reason: The limit changes from SAR to power density.}
      - {at: 30000 MHz, reason: The averaging area changes from 4 cm² to 1 cm².}
    rows:
      0.1 <= f <= 6000:    20
      6000 < f <= 30000:   8
      30000 < f <= 300000: 2

  summation:
    title: Sources whose ratios are added
    cite: Enforcement Regulations, notes to Appended Table 2-3-3
    columns:
      sources: {unit: "1", title: Number of sources}
    rows:
      n <= 1: n
      n > 1:  {cells: [n], evidence: unconfirmed}

formulas:
  S_K: {title: Power density with the factor K, formula: S K/K_given, unit: mW/cm2, cite: "Notice 300 of 1999, item 1(10)"}
  E_K: {title: Electric field with the factor K, formula: E sqrt(K/K_given), unit: V/m, cite: "Notice 300 of 1999, item 1(10)"}
  H_K: {title: Magnetic field with the factor K, formula: H sqrt(K/K_given), unit: A/m, cite: "Notice 300 of 1999, item 1(10)"}
  E_peak_K: {title: Peak electric field with the factor K, formula: E_peak sqrt(K/K_given), unit: V/m, cite: "Notice 300 of 1999, item 1(10)"}
  H_peak_K: {title: Peak magnetic field with the factor K, formula: H_peak sqrt(K/K_given), unit: A/m, cite: "Notice 300 of 1999, item 1(10)"}

checks:
  station_power:
    title: Station of 20 mW or less
    cite: Enforcement Regulations, art. 21-4(1)(i)
    when: [d > 20 cm, 10 kHz < f <= 300 GHz]
    quantity: P
    limit: 20 mW
  low_power:
    title: Low-power level
    cite: Equipment Regulations, art. 14-2(1)(iii); Notice 31 of 2019
    evidence: unconfirmed
    when: [d <= 20 cm]
    quantity: P
    limit: P_th
  density:
    title: Power density
    cite: Enforcement Regulations, Appended Table 2-3-3, first table
    when: [d >= 20 cm]
    quantity: S
    limit: S_limit
    note: Inside λ/2π, measure both fields and give the larger of E²/377 and 377 H² as the power density in W/m².
  electric_field:
    title: Electric field
    cite: Enforcement Regulations, Appended Table 2-3-3, first table
    when: [d >= 20 cm, f <= 30 MHz]
    quantity: E
    limit: E_limit
    exponent: 2
    note: Inside λ/2π the electric field has to be measured.
  magnetic_field:
    title: Magnetic field
    cite: Enforcement Regulations, Appended Table 2-3-3, first table
    when: [d >= 20 cm, f <= 30 MHz]
    quantity: H
    limit: H_limit
    exponent: 2
    note: Inside λ/2π the magnetic field has to be measured.
  reflected_density:
    title: Power density with reflection
    cite: Enforcement Regulations, Appended Table 2-3-3, first table; Notice 300
    when: [predicted, d >= 20 cm]
    quantity: S_K
    limit: S_limit
  reflected_e:
    title: Electric field with reflection
    cite: Enforcement Regulations, Appended Table 2-3-3, first table; Notice 300
    when: [predicted, d >= 20 cm, f <= 30 MHz]
    quantity: E_K
    limit: E_limit
    exponent: 2
  reflected_h:
    title: Magnetic field with reflection
    cite: Enforcement Regulations, Appended Table 2-3-3, first table; Notice 300
    when: [predicted, d >= 20 cm, f <= 30 MHz]
    quantity: H_K
    limit: H_limit
    exponent: 2
  measured_e:
    title: Measured electric field
    cite: Enforcement Regulations, Appended Table 2-3-3, first table
    optional: true
    when: [d >= 20 cm, f > 30 MHz]
    quantity: E_measured
    limit: E_limit
    exponent: 2
  measured_h:
    title: Measured magnetic field
    cite: Enforcement Regulations, Appended Table 2-3-3, first table
    optional: true
    when: [d >= 20 cm, f > 30 MHz]
    quantity: H_measured
    limit: H_limit
    exponent: 2
  stimulation_e:
    title: Peak electric field
    cite: Enforcement Regulations, Appended Table 2-3-3, second table
    when: [d >= 20 cm]
    quantity: E_peak
    limit: E_stim
    note: Inside λ/2π the electric field has to be measured.
  stimulation_h:
    title: Peak magnetic field
    cite: Enforcement Regulations, Appended Table 2-3-3, second table
    when: [d >= 20 cm]
    quantity: H_peak
    limit: H_stim
    note: Inside λ/2π the magnetic field has to be measured.
  reflected_peak_e:
    title: Peak electric field with reflection
    cite: Enforcement Regulations, Appended Table 2-3-3, second table; Notice 300
    when: [predicted, d >= 20 cm]
    quantity: E_peak_K
    limit: E_stim
  reflected_peak_h:
    title: Peak magnetic field with reflection
    cite: Enforcement Regulations, Appended Table 2-3-3, second table; Notice 300
    when: [predicted, d >= 20 cm]
    quantity: H_peak_K
    limit: H_stim
  sar:
    title: Measured SAR
    cite: Equipment Regulations, art. 14-2(1)
    when: [d <= 20 cm, 100 kHz <= f <= 6 GHz]
    quantity: SAR
    limit: SAR_limit
    note: At 20 cm or less, compliance is shown by a SAR measurement over 10 g.
  measured_density:
    title: Measured power density at the body
    cite: Equipment Regulations, art. 14-2(1)
    when: [d <= 20 cm]
    quantity: S_local
    limit: 2 mW/cm2
    note: At 20 cm or less, measure the incident power density over 4 cm² up to 30 GHz, and over 1 cm² above. Up to 10 GHz the absorbed power density may be given instead.

routes:
  low_power_station:
    title: Station of 20 mW or less
    cite: Enforcement Regulations, art. 21-4(1)(i)
    kind: exemption
    replaces: [limits, stimulation_e, stimulation_h]
    use: [station_power]
  low_power:
    title: Low-power exemption for products
    cite: Equipment Regulations, art. 14-2(1)(iii); Notice 31 of 2019
    evidence: unconfirmed
    kind: exemption
    replaces: [limits, sar_limit, local_limits]
    use: [low_power, station_power]
    pick: lowest
  limits:
    title: Limits of radio wave strength
    cite: Enforcement Regulations, art. 21-4
    kind: limit
    when: [sources >= 1]
    scope: [f > 100 kHz]
    use: [density, electric_field, magnetic_field, reflected_density, reflected_e, reflected_h, measured_e, measured_h]
    pick: highest
  stimulation_e:
    title: Stimulation, electric field
    cite: Enforcement Regulations, Appended Table 2-3-3, second table
    kind: limit
    when: [sources >= 1]
    scope: [f <= 10 MHz]
    use: [stimulation_e, reflected_peak_e]
    pick: highest
  stimulation_h:
    title: Stimulation, magnetic field
    cite: Enforcement Regulations, Appended Table 2-3-3, second table
    kind: limit
    when: [sources >= 1]
    scope: [f <= 10 MHz]
    use: [stimulation_h, reflected_peak_h]
    pick: highest
  sar_limit:
    title: SAR limit, each radio
    cite: Equipment Regulations, art. 14-2(1)
    kind: limit
    scope: [d <= 20 cm, 100 kHz <= f <= 6 GHz]
    use: [sar]
    combine: max
  local_limits:
    title: Power density at the body, each radio
    cite: Equipment Regulations, art. 14-2(1)
    kind: limit
    scope: [d <= 20 cm, f > 6 GHz]
    use: [measured_density]
    combine: max
  evaluated_sum:
    title: Total exposure ratio
    cite: Equipment Regulations, art. 14-2(1); Notice 32 of 2019
    kind: screening
    replaces: [limits, sar_limit, local_limits]
    use: [sar, measured_density]
    pick: highest
    note: A sum over 1 is no failure, as the SAR peaks may lie apart. The radios then need a SAR evaluation while they transmit together.
  mixed_sum:
    title: Sum over radios at the body and away from it
    cite: Notice 32 of 2019; Enforcement Regulations, art. 21-4
    kind: screening
    when: [sources > 1]
    replaces: [limits, sar_limit, local_limits]
    use: [sar, measured_density, density, electric_field, magnetic_field, reflected_density, reflected_e, reflected_h, measured_e, measured_h]
    pick: highest

exhibit:
  requirement: >-
    The Enforcement Regulations limit the exposure of the general public near a station, and the Equipment Regulations
    that from equipment used at the body.
  terms:
    body_part: {trunk: head and trunk, limb: limbs}

examples:
  - source: Arithmetic, 1.5/2
    given: {frequency: 28 GHz, eirp: 1 W, distance: 5 mm, measured_power_density: 1.5 mW/cm2}
    expect: {measured_density: 0.750, verdict: compliant}
  - source: Arithmetic on the row up to 3 MHz
    given: {frequency: 1 MHz}
    expect: {E_limit: 275 V/m, H_limit: 2.18 A/m, S_limit: none, E_stim: 83 V/m, H_stim: 21 A/m, sources: 1}
  - source: Arithmetic on the row from 3 to 30 MHz
    given: {frequency: 14 MHz}
    expect: {E_limit: 58.86 V/m, H_limit: 0.1557 A/m, S_limit: none}
  - source: Arithmetic on the row from 300 to 1500 MHz
    given: {frequency: 920 MHz}
    expect: {E_limit: 48.08 V/m, H_limit: 0.1276 A/m, S_limit: 0.6133 mW/cm2}
  - source: Arithmetic, P G K/(40 π R²) with K = 2.56
    given: {frequency: 145 MHz, eirp: 164 W, distance: 10 m}
    expect: {K: 2.56, S_K: 0.03341 mW/cm2, verdict: compliant}
  - source: The same, with the factor also given for the transmitter
    given: {frequency: 145 MHz, eirp: 164 W, distance: 10 m, reflection: 2.56}
    expect: {S_K: 0.03341 mW/cm2}
  - source: Arithmetic, √(30 P G K)/R with K = 4
    given: {frequency: 14 MHz, eirp: 164 W, distance: 10 m}
    expect: {K: 4, E_K: 14.03 V/m}
  - source: Arithmetic, 1.5/2 and 100/20
    given: {frequency: 1950 MHz, power: 100 mW, gain: 0 dBi, distance: 5 mm, measured_sar_10g: 1.5 W/kg}
    expect: {sar: 0.750, low_power: 5.00, verdict: compliant}
