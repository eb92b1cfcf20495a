# yaml-language-server: $schema=../schema.json
format: 1
jurisdiction: kr
edition: "2023"
revision: 1
title: South Korea's Electromagnetic Wave Human Protection Standards with Notice 2023-12
short_title: Human Protection Standards
region: South Korea
covers: [products, stations]
in_force: {from: 2023-06-30}
evidence: secondary
documents:
  - {title: "Electromagnetic Wave Human Protection Standards, Notice 2015-18, under art. 47-2(1) of the Radio Waves Act"}
  - {title: "Equipment subject to measurement of field strength and SAR, Notice 2023-12"}
  - {title: "Measurement standard for field strength, Notice 2021-37"}
notes:
  - The scope was compared with a copy of Notice 2023-12, the SAR limits with the Radio Research Agency's own summary, and the
    field limits with a third party's copy. The articles of the Standards are those of Notice 2015-18, which has been superseded.
  - Portable equipment needs a SAR test if its antenna supply power is above 20 mW and it is used within 20 cm. Exactly 20 cm is
    within. The notice does not say that the power is averaged, so no credit is given for duty. It has no sum over radios.
  - Every radio is taken to be of one of the 18 listed classes. Nothing is exempt below 10 MHz, where wireless chargers and
    induction appliances have duties of their own, or for workers.
  - From 20 cm the whole-body limits are applied, whether or not the station has a duty to measure them.
  - Fields are averaged over the duty. The averaging time, the sums over several sources, and the use of the whole-body power density
    at the body above 10 GHz are unconfirmed.
  - Power density governs from 10 MHz. In the near field, both fields may be measured in its place.
  - One radio's SAR over the limit exceeds it. A sum of SAR values is only a screen, as the peaks may lie apart.
  - Left out are the workers' field limits of Annex 2, any limit on pulses, the power thresholds for stations and whole-body SAR.

inputs:
  f:          {fact: frequency, unit: MHz}
  d:          {fact: distance, unit: cm}
  P:          {fact: power, unit: mW, title: Antenna supply power}
  S:          {fact: power_density, unit: W/m2}
  E:          {fact: electric_field, unit: V/m}
  H:          {fact: magnetic_field, unit: A/m}
  S_measured: {fact: measured_power_density, unit: W/m2}
  E_measured: {fact: measured_electric_field, unit: V/m}
  H_measured: {fact: measured_magnetic_field, unit: A/m}
  SAR_1g:     {fact: measured_sar_1g, unit: W/kg}
  SAR_10g:    {fact: measured_sar_10g, unit: W/kg}
  n:          {fact: radio_count}

choices:
  population:
    values: [general, occupational]
    note: For workers this set has the SAR limits alone.
  body_part: [trunk, limb]

tables:
  field_limits:
    title: Whole-body limits for the public
    cite: Human Protection Standards, art. 3 and Annex 1
    columns:
      E_limit: {unit: V/m, title: Electric field strength}
      H_limit: {unit: A/m, title: Magnetic field strength}
      B_limit: {unit: uT, title: Magnetic flux density}
      S_limit: {unit: W/m2, title: Power density}
    plane_wave_differs: Below 10 MHz the two fields couple to the body differently and are limited apart.
    rows:
      population = general:
        0.003 <= f < 0.15:  [87, 5, 6.25, none]
        0.15 <= f < 1:      [87, 0.73/f, 0.92/f, none]
        1 <= f < 10:        [87/f^0.5, 0.73/f, 0.92/f, none]
        10 <= f < 400:      [28, 0.073, 0.092, 2]
        400 <= f < 2000:    [1.375 f^0.5, 0.0037 f^0.5, 0.0046 f^0.5, f/200]
        2000 <= f < 300000: [61, 0.16, 0.20, 10]
      population = occupational: none

  sar_limits:
    title: SAR limits, 100 kHz to 10 GHz
    cite: Human Protection Standards, art. 4 and Annex 3
    columns:
      SAR:       {unit: W/kg, title: "Measured SAR, over 1 g in the head and trunk and 10 g in a limb"}
      SAR_limit: {unit: W/kg, title: Local SAR}
    rows:
      population = general:
        body_part = trunk: [SAR_1g, 1.6]
        body_part = limb:  [SAR_10g, 4]
      population = occupational:
        body_part = trunk: [SAR_1g, 8]
        body_part = limb:  [SAR_10g, 20]

  summation:
    title: Sources whose ratios are added
    cite: Human Protection Standards, notes to the annexes
    columns:
      sources: {unit: "1", title: Number of sources}
    rows:
      n <= 1: n
      n > 1:  {cells: [n], evidence: unconfirmed}

checks:
  low_power:
    title: Antenna supply power
    cite: Notice 2023-12, arts. 1(3) and 2
    when: [population = general, 10 MHz <= f < 300 GHz]
    quantity: P
    limit: 20 mW
  density:
    title: Power density
    cite: Human Protection Standards, Annex 1
    when: [d >= 20 cm]
    quantity: S
    limit: S_limit
    note: Inside λ/2π, measure both fields.
  electric_field:
    title: Electric field
    cite: Human Protection Standards, Annex 1
    when: [d >= 20 cm, f < 10 MHz]
    quantity: E
    limit: E_limit
    exponent: 2
    note: Inside λ/2π the electric field has to be measured.
  magnetic_field:
    title: Magnetic field
    cite: Human Protection Standards, Annex 1
    when: [d >= 20 cm, f < 10 MHz]
    quantity: H
    limit: H_limit
    exponent: 2
    note: Inside λ/2π the magnetic field has to be measured.
  measured_e:
    title: Measured electric field
    cite: Human Protection Standards, Annex 1
    optional: true
    when: [d >= 20 cm, f >= 10 MHz]
    quantity: E_measured
    limit: E_limit
    exponent: 2
  measured_h:
    title: Measured magnetic field
    cite: Human Protection Standards, Annex 1
    optional: true
    when: [d >= 20 cm, f >= 10 MHz]
    quantity: H_measured
    limit: H_limit
    exponent: 2
  near_e:
    title: Electric field, of two measured
    cite: Notice 2021-37, art. 9
    when: [d >= 20 cm]
    quantity: E_measured
    limit: E_limit
    exponent: 2
  near_h:
    title: Magnetic field, of two measured
    cite: Notice 2021-37, art. 9
    when: [d >= 20 cm]
    quantity: H_measured
    limit: H_limit
    exponent: 2
  measured_density:
    title: Measured power density at the body
    cite: Notice 2023-12, art. 1(3)
    evidence: unconfirmed
    when: [d < 20 cm, f > 10 GHz]
    quantity: S_measured
    limit: S_limit
    note: Within 20 cm above 10 GHz, compliance is shown by a power density measurement.
  sar:
    title: Measured SAR
    cite: Human Protection Standards, Annex 3
    when: [d <= 20 cm, 100 kHz <= f <= 10 GHz]
    quantity: SAR
    limit: SAR_limit
    note: Within 20 cm, measure SAR over 1 g for the head and trunk, or over 10 g for a limb.

routes:
  low_power:
    title: Outside the duty to measure, at 20 mW or less
    cite: Notice 2023-12, arts. 1(3) and 2
    kind: exemption
    replaces: [limits, sar_limit]
    use: [low_power]
    combine: max
  limits:
    title: Whole-body limits
    cite: Human Protection Standards, art. 3
    kind: limit
    when: [sources >= 1]
    use: [density, electric_field, magnetic_field, measured_density, measured_e, measured_h]
    pick: highest
  sar_limit:
    title: SAR limit, each radio
    cite: Human Protection Standards, art. 4
    kind: limit
    scope: [d <= 20 cm, 100 kHz <= f <= 10 GHz]
    use: [sar]
    combine: max
  evaluated_sum:
    title: Sum of SAR and field ratios
    cite: Human Protection Standards, arts. 3 and 4
    kind: screening
    when: [sources >= 1]
    replaces: [limits, sar_limit]
    use: [sar, measured_density, density, electric_field, magnetic_field, measured_e, measured_h]
    pick: highest
    note: A sum over 1 is no failure, as the SAR peaks may lie apart. The radios then need a SAR evaluation while they transmit together.
  both_fields:
    title: Both fields measured
    cite: Notice 2021-37, art. 9
    kind: screening
    when: [sources >= 1]
    replaces: [limits]
    use: [near_e, near_h]
    pick: highest

exhibit:
  requirement: >-
    The Electromagnetic Wave Human Protection Standards set the exposure limits, and Notice 2023-12 names the
    equipment that must be measured.
  terms:
    population: {general: general public, occupational: occupational exposure}
    body_part: {trunk: head and trunk, limb: limbs}

examples:
  - source: Arithmetic on the row from 1 to 10 MHz
    given: {frequency: 7.1 MHz}
    expect: {E_limit: 32.65 V/m, H_limit: 0.1028 A/m, S_limit: none, sources: 1}
  - source: Annex 1, in which 400 MHz belongs to the upper row
    given: {frequency: 400 MHz}
    expect: {E_limit: 27.5 V/m, H_limit: 0.074 A/m, S_limit: 2.00 W/m2}
  - source: Arithmetic on the row from 400 to 2000 MHz
    given: {frequency: 920 MHz}
    expect: {E_limit: 41.71 V/m, H_limit: 0.1122 A/m, B_limit: 0.1395 uT, S_limit: 4.60 W/m2}
  - source: Annex 1, in which 2000 MHz belongs to the upper row
    given: {frequency: 2000 MHz}
    expect: {E_limit: 61.0 V/m, H_limit: 0.160 A/m, S_limit: 10.0 W/m2}
  - source: Notice 2023-12, art. 2, which begins above 20 mW
    given: {frequency: 2450 MHz, power: 20 mW, gain: 3 dBi, distance: 5 mm}
    expect: {low_power: 1.000, verdict: exempt}
  - source: Arithmetic, 1.2/1.6
    given: {frequency: 1950 MHz, power: 200 mW, gain: 0 dBi, distance: 5 mm, measured_sar_1g: 1.2 W/kg}
    expect: {sar: 0.750, verdict: compliant}
