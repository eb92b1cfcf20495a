# yaml-language-server: $schema=../schema.json
format: 1
jurisdiction: in
edition: "2012"
revision: 1
title: India's Department of Telecommunications limits for base stations and handsets
short_title: DoT limits
region: India
covers: [products, stations]
in_force: {from: 2012-09-01}
evidence: secondary
documents:
  - {title: "Press Information Bureau, statement of 2022 on base station limits", url: "https://pib.gov.in/PressReleaseIframePage.aspx?PRID=1848739"}
  - {title: "Press Information Bureau, statement on the SAR of mobile handsets", url: "https://pib.gov.in/newsite/PrintRelease.aspx?relid=87268"}
notes:
  - This set is for the general public. The figures were compared with government statements and press reports, not with the
    Department's orders or a TEC standard.
  - Base stations are held to one tenth of the power density of ICNIRP 1998, from 400 MHz. Lower frequencies are not covered.
    The statements give no edge to either row, so the smaller value is used. The field limits above 2 GHz are unconfirmed.
  - Since 2025 a 5G base station may reach 5 W/m² in place of 1 W/m². Set the option network to 5g for such a transmitter.
    Up to 2 GHz the general limit is kept.
  - Power density governs, averaged over the duty. A field that was measured must also meet its own limit. The averaging time and
    the sums over several sources, also at a site that mixes 5G with other networks, are unconfirmed.
  - Closer than 20 cm, a radio is held to the handset limit of 1.6 W/kg over 1 g, which is applied from 400 MHz to 6 GHz. One
    radio's SAR over the limit exceeds it. A sum of SAR values is only a screen.
  - Left out are any limit for limbs, any limit on pulses and any low-power exemption, so nothing is exempt.

inputs:
  f:          {fact: frequency, unit: MHz}
  d:          {fact: distance, unit: cm}
  S:          {fact: power_density, unit: W/m2}
  E_measured: {fact: measured_electric_field, unit: V/m}
  H_measured: {fact: measured_magnetic_field, unit: A/m}
  SAR:        {fact: measured_sar_1g, unit: W/kg}
  n:          {fact: radio_count}

choices:
  network: [other, 5g]

tables:
  density_limits:
    title: Base station limits, power density
    cite: DoT base station limits of 2012-09-01
    columns:
      S_limit: {unit: W/m2, title: Power density}
    shared_edge: smaller
    steps:
      - {at: 2000 MHz, reason: The higher limit for 5G replaces only the figure of 1 W/m².}
    rows:
      400 <= f <= 2000: f/2000
      2000 <= f <= 300000:
        network = other: 1
        network = 5g: {cells: [5], cite: DoT limit for 5G base stations of 2025}

  field_limits:
    title: Base station limits, fields
    cite: DoT base station limits of 2012-09-01
    columns:
      E_limit: {unit: V/m, title: Electric field strength}
      H_limit: {unit: A/m, title: Magnetic field strength}
    shared_edge: smaller
    rows:
      400 <= f <= 2000: [0.434 f^0.5, 0.0011 f^0.5]
      2000 <= f <= 300000:
        network = other: {cells: [19.29, 0.05], evidence: unconfirmed}
        network = 5g: none

  summation:
    title: Sources whose ratios are added
    cite: DoT base station limits of 2012-09-01
    columns:
      sources: {unit: "1", title: Number of sources}
    rows:
      n <= 1: n
      n > 1:  {cells: [n], evidence: unconfirmed}

checks:
  density:
    title: Power density
    cite: DoT base station limits
    when: [d >= 20 cm]
    quantity: S
    limit: S_limit
  measured_e:
    title: Measured electric field
    cite: DoT base station limits
    optional: true
    when: [d >= 20 cm]
    quantity: E_measured
    limit: E_limit
    exponent: 2
  measured_h:
    title: Measured magnetic field
    cite: DoT base station limits
    optional: true
    when: [d >= 20 cm]
    quantity: H_measured
    limit: H_limit
    exponent: 2
  sar:
    title: Measured SAR
    cite: DoT handset limit of 2012-09-01
    when: [d < 20 cm, 400 MHz <= f <= 6 GHz]
    quantity: SAR
    limit: 1.6 W/kg
    note: Near the body, compliance is shown by a SAR measurement over 1 g.

routes:
  limits:
    title: Base station limits
    cite: DoT base station limits
    kind: limit
    when: [sources >= 1]
    use: [density, measured_e, measured_h]
    pick: highest
  sar_limit:
    title: SAR limit, each radio
    cite: DoT handset limit of 2012-09-01
    kind: limit
    scope: [d < 20 cm]
    use: [sar]
    combine: max
  evaluated_sum:
    title: Sum of SAR and field ratios
    cite: DoT limits for handsets and base stations
    kind: screening
    when: [sources >= 1]
    replaces: [limits, sar_limit]
    use: [sar, density, measured_e, measured_h]
    pick: highest
    note: A sum over 1 is no failure, as the SAR peaks may lie apart. The radios then need a SAR evaluation while they transmit together.

exhibit:
  standards:
    - "Department of Telecommunications, exposure limits for base stations and mobile handsets"
  requirement: >-
    The Department of Telecommunications (DoT) limits the exposure of the general public to base stations and
    handsets.
  terms:
    network: {other: networks other than 5G, 5g: 5G networks}

examples:
  - source: Arithmetic on the row from 400 to 2000 MHz
    given: {frequency: 900 MHz}
    expect: {E_limit: 13.02 V/m, H_limit: 0.033 A/m, S_limit: 0.45 W/m2, sources: 1}
  - source: Arithmetic on the row from 400 to 2000 MHz
    given: {frequency: 1800 MHz}
    expect: {E_limit: 18.41 V/m, H_limit: 0.04667 A/m, S_limit: 0.90 W/m2}
  - source: Arithmetic, 1000 W meets 0.45 W/m² at 13.30 m
    given: {frequency: 900 MHz, eirp: 1000 W, distance: 13.30 m}
    expect: {density: 1.000, verdict: compliant}
  - source: Arithmetic, 1000 W meets 1 W/m² at 8.921 m
    given: {frequency: 3500 MHz, eirp: 1000 W, distance: 8.921 m}
    expect: {density: 1.000}
  - source: Arithmetic, 1000 W meets 5 W/m² at 3.989 m
    given: {frequency: 3500 MHz, eirp: 1000 W, distance: 3.989 m, options: {network: 5g}}
    expect: {density: 1.000}
  - source: Arithmetic, 1.2/1.6
    given: {frequency: 1800 MHz, power: 200 mW, gain: 0 dBi, distance: 5 mm, measured_sar_1g: 1.2 W/kg}
    expect: {sar: 0.750, verdict: compliant}
