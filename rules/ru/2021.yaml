# yaml-language-server: $schema=../schema.json
format: 1
jurisdiction: ru
edition: "2021"
revision: 1
title: Russia's sanitary limits for radio-frequency fields (SanPiN 1.2.3685-21)
short_title: SanPiN 1.2.3685-21
region: Russia
covers: [stations, workers]
in_force: {from: 2021-03-01, note: The date is unconfirmed.}
evidence: secondary
documents:
  - {title: "SanPiN 1.2.3685-21, hygienic standards for environmental factors"}
  - {title: "Regional planning code that reproduces the public limits, Table 131", url: "https://docs.cntd.ru/document/428544016"}
notes:
  - The public limits were compared with three regional planning codes that reproduce them, not with the federal text. Its number
    and date are unconfirmed, and so is the sum over several sources.
  - This set has no limit for handsets and no exemption, so nothing closer than 20 cm passes.
  - The electric field governs up to 300 MHz, and power density above. The public limit is 25 µW/cm² in place of 10 µW/cm² where
    the option antenna_motion is scanning.
  - The table names no averaging time, so no credit is given for duty. Set the option averaging to mean to take it.
  - Two of the three codes give broadcasting at 48.5 to 108 and 174 to 230 MHz a limit of its own. That is left out, and 3 V/m is applied.
  - Workers have a dose for each shift, here spread evenly over the option shift, of 8 hours or more. These figures are unconfirmed.
    Shorter exposures are not covered, as the ceilings that hold whatever the time are left out.
  - Also left out are the rules of the Eurasian Economic Union and the prescribed methods of calculation.

inputs:
  f:      {fact: frequency, unit: MHz}
  d:      {fact: distance, unit: cm}
  S:      {fact: power_density, unit: uW/cm2}
  E:      {fact: electric_field, unit: V/m}
  H:      {fact: magnetic_field, unit: A/m}
  S_peak: {fact: peak_power_density, unit: uW/cm2, title: Power density while transmitting}
  E_peak: {fact: peak_electric_field, unit: V/m, title: Electric field while transmitting}
  H_peak: {fact: peak_magnetic_field, unit: A/m, title: Magnetic field while transmitting}
  duty:   {fact: duty, unit: "%"}
  n:      {fact: radio_count}
  t:      {option: shift, unit: h, default: 8, title: Exposure in a shift}

choices:
  population: [general, occupational]
  antenna_motion: [fixed, scanning]
  averaging: [peak, mean]

tables:
  permissible_levels:
    title: Maximum permissible levels
    cite: SanPiN, levels for the public
    columns:
      E_limit: {unit: V/m, title: Electric field strength}
      H_limit: {unit: A/m, title: Magnetic field strength}
      S_limit: {unit: uW/cm2, title: Power density}
    plane_wave_differs: The two fields have doses of their own.
    steps:
      - {at: 0.3 MHz, reason: Each range has one flat value.}
      - {at: 3 MHz, reason: Each range has one flat value.}
      - {at: 30 MHz, reason: Each range has one flat value.}
    rows:
      population = general:
        0.03 < f <= 0.3: [25, none, none]
        0.3 < f <= 3:    [15, none, none]
        3 < f <= 30:     [10, none, none]
        30 < f <= 300:   [3, none, none]
        300 < f <= 300000:
          antenna_motion = fixed:    [none, none, 10]
          antenna_motion = scanning: [none, none, 25]
      population = occupational:
        cite: SanPiN, energy exposure of workers in a shift
        evidence: unconfirmed
        t < 8: none
        t >= 8:
          0.03 < f <= 3:     [sqrt(20000/t), sqrt(200/t), none]
          3 < f <= 30:       [sqrt(7000/t), none, none]
          30 < f <= 50:      [sqrt(800/t), sqrt(0.72/t), none]
          50 < f <= 300:     [sqrt(800/t), none, none]
          300 < f <= 300000: [none, none, 200/t]

  summation:
    title: Sources whose ratios are added
    cite: SanPiN, exposure to several sources
    columns:
      sources: {unit: "1", title: Number of sources}
    rows:
      n <= 1: n
      n > 1:  {cells: [n], evidence: unconfirmed}

checks:
  density:
    title: Power density
    cite: SanPiN, maximum permissible levels
    when: [d >= 20 cm]
    quantity: S
    limit: S_limit
  electric_field:
    title: Electric field
    cite: SanPiN, maximum permissible levels
    when: [d >= 20 cm]
    quantity: E
    limit: E_limit
    exponent: 2
    note: Inside λ/2π the electric field has to be measured.
  magnetic_field:
    title: Magnetic field
    cite: SanPiN, maximum permissible levels
    when: [d >= 20 cm]
    quantity: H
    limit: H_limit
    exponent: 2
    note: Inside λ/2π the magnetic field has to be measured.
  peak_density:
    title: Power density while transmitting
    cite: SanPiN, maximum permissible levels
    when: [d >= 20 cm, averaging = peak, duty < 100 %]
    quantity: S_peak
    limit: S_limit
  peak_e:
    title: Electric field while transmitting
    cite: SanPiN, maximum permissible levels
    when: [d >= 20 cm, averaging = peak, duty < 100 %]
    quantity: E_peak
    limit: E_limit
    exponent: 2
  peak_h:
    title: Magnetic field while transmitting
    cite: SanPiN, maximum permissible levels
    when: [d >= 20 cm, averaging = peak, duty < 100 %]
    quantity: H_peak
    limit: H_limit
    exponent: 2

routes:
  limits:
    title: Maximum permissible levels
    cite: SanPiN, maximum permissible levels
    kind: limit
    when: [sources >= 1]
    use: [density, electric_field, magnetic_field, peak_density, peak_e, peak_h]
    pick: highest

exhibit:
  standards:
    - "SanPiN 1.2.3685-21, hygienic standards for environmental factors"
  requirement: >-
    SanPiN 1.2.3685-21 sets maximum permissible levels of radio-frequency fields.
  terms:
    population: {general: general public, occupational: occupational exposure}

examples:
  - source: Arithmetic, 1 W meets 10 µW/cm² at 0.892 m
    given: {frequency: 2450 MHz, eirp: 1 W, distance: 0.8921 m}
    expect: {density: 1.000, sources: 1, verdict: compliant}
  - source: Arithmetic, 100 W meets 3 V/m at 18.26 m
    given: {frequency: 145 MHz, eirp: 100 W, distance: 18.26 m}
    expect: {electric_field: 1.000, verdict: compliant}
  - source: The public table, in which 300 MHz belongs to the lower row
    given: {frequency: 300 MHz}
    expect: {E_limit: 3 V/m, S_limit: none}
  - source: Arithmetic, √(20000/8)
    given: {frequency: 1 MHz, options: {population: occupational}}
    expect: {E_limit: 50.0 V/m, H_limit: 5.00 A/m}
  - source: Arithmetic, √(7000/8)
    given: {frequency: 14 MHz, options: {population: occupational}}
    expect: {E_limit: 29.58 V/m}
  - source: Arithmetic, 200/8
    given: {frequency: 2450 MHz, options: {population: occupational}}
    expect: {S_limit: 25.0 uW/cm2}
