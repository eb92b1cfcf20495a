# yaml-language-server: $schema=../schema.json
format: 1
jurisdiction: cn
edition: "2014"
revision: 1
title: China's GB 8702-2014, Controlling limits for electromagnetic environment
short_title: GB 8702-2014
region: China
covers: [stations]
in_force: {from: 2015-01-01, note: The date is unconfirmed.}
evidence: secondary
documents:
  - {title: "GB 8702-2014, Controlling limits for electromagnetic environment", url: "https://www.mee.gov.cn/ywgz/fgbz/bz/bzwb/hxxhj/dcfsbz/201410/t20141022_290449.htm"}
  - {title: "HJ/T 10.3-1996, environmental impact assessment of electromagnetic radiation"}
notes:
  - This set is for the public near a station. The standard leaves out a user's exposure to wireless terminals, so nothing closer
    than 20 cm passes. Terminals fall under GB 21288-2022, which is not covered.
  - The figures were compared with a third party's copy in which the exponents are illegible. They are taken as 1/2, under which the
    rows join, and the field limits that have one are unconfirmed. The copy gives no edge to either row, so the smaller value is used.
  - Values are rms over any 6 minutes. In the far field power density governs, and a field that was measured must also meet its own
    limit. In the near field, both fields are measured.
  - The sum over several sources and the limit on pulses are unconfirmed.
  - The limits are for all sources at a place. With the option share set to one_project, a project may take one fifth of the power
    density, as is common under HJ/T 10.3-1996. The approving authority may set another share.
  - Left out are frequencies below 100 kHz and the exemptions from management in clause 5, so nothing is exempt.

inputs:
  f:          {fact: frequency, unit: MHz}
  d:          {fact: distance, unit: cm}
  duty:       {fact: duty, unit: "%"}
  S:          {fact: power_density, unit: W/m2}
  S_peak:     {fact: peak_power_density, unit: W/m2, title: Power density within a pulse}
  E_measured: {fact: measured_electric_field, unit: V/m}
  H_measured: {fact: measured_magnetic_field, unit: A/m}
  n:          {fact: radio_count}

choices:
  share: [all_sources, one_project]

tables:
  density_limits:
    title: Public exposure limits, power density
    cite: GB 8702-2014, clause 4
    columns:
      S_limit: {unit: W/m2, title: Equivalent plane wave power density}
    shared_edge: smaller
    rows:
      0.1 <= f <= 3:        4
      3 <= f <= 30:         12/f
      30 <= f <= 3000:      0.4
      3000 <= f <= 15000:   f/7500
      15000 <= f <= 300000: 2

  field_limits:
    title: Public exposure limits, fields
    cite: GB 8702-2014, clause 4
    columns:
      E_limit: {unit: V/m, title: Electric field strength}
      H_limit: {unit: A/m, title: Magnetic field strength}
      B_limit: {unit: uT, title: Magnetic flux density}
    shared_edge: smaller
    rows:
      0.1 <= f <= 3:        [40, 0.1, 0.12]
      3 <= f <= 30:         {cells: [67/f^0.5, 0.17/f^0.5, 0.21/f^0.5], evidence: unconfirmed}
      30 <= f <= 3000:      [12, 0.032, 0.04]
      3000 <= f <= 15000:   {cells: [0.22 f^0.5, 0.00059 f^0.5, 0.00074 f^0.5], evidence: unconfirmed}
      15000 <= f <= 300000: [27, 0.073, 0.092]

  summation:
    title: Sources whose ratios are added
    cite: GB 8702-2014, clause 4
    columns:
      sources: {unit: "1", title: Number of sources}
    rows:
      n <= 1: n
      n > 1:  {cells: [n], evidence: unconfirmed}

formulas:
  S_pulse_limit: {title: Limit within a pulse, formula: 1000 S_limit, unit: W/m2, cite: "GB 8702-2014, clause 4", evidence: unconfirmed}

checks:
  density:
    title: Power density
    cite: GB 8702-2014, clause 4
    when: [d >= 20 cm]
    quantity: S
    limit: S_limit
    note: Inside λ/2π, measure both fields.
  measured_e:
    title: Measured electric field
    cite: GB 8702-2014, clause 4
    optional: true
    when: [d >= 20 cm]
    quantity: E_measured
    limit: E_limit
    exponent: 2
  measured_h:
    title: Measured magnetic field
    cite: GB 8702-2014, clause 4
    optional: true
    when: [d >= 20 cm]
    quantity: H_measured
    limit: H_limit
    exponent: 2
  near_e:
    title: Electric field, of two measured
    cite: GB 8702-2014, clause 4
    when: [d >= 20 cm]
    quantity: E_measured
    limit: E_limit
    exponent: 2
  near_h:
    title: Magnetic field, of two measured
    cite: GB 8702-2014, clause 4
    when: [d >= 20 cm]
    quantity: H_measured
    limit: H_limit
    exponent: 2
  pulse:
    title: Power density in a pulse
    cite: GB 8702-2014, clause 4
    evidence: unconfirmed
    when: [d >= 20 cm]
    quantity: S_peak
    limit: S_pulse_limit

routes:
  limits:
    title: Public exposure limits
    cite: GB 8702-2014, clause 4
    kind: limit
    when: [sources >= 1]
    use: [density, measured_e, measured_h]
    pick: highest
  project_share:
    title: Share of one project
    cite: HJ/T 10.3-1996
    kind: limit
    when: [share = one_project, sources >= 1]
    use: [density, measured_e, measured_h]
    pick: highest
    passes: total <= 0.2
  pulse_limit:
    title: Peak within a pulse
    cite: GB 8702-2014, clause 4
    evidence: unconfirmed
    kind: limit
    scope: [duty < 0.1 %]
    use: [pulse]
    combine: max
    note: At a duty of 0.1 % or more, the limit on the average is the stricter.
  both_fields:
    title: Both fields measured
    cite: GB 8702-2014, clause 4
    kind: screening
    when: [sources >= 1]
    replaces: [limits]
    use: [near_e, near_h]
    pick: highest

exhibit:
  requirement: >-
    GB 8702-2014 limits the exposure of the public near a station. It does not cover the user of a wireless terminal.

examples:
  - source: Arithmetic on the row from 3 to 30 MHz
    given: {frequency: 13.56 MHz}
    expect: {E_limit: 18.19 V/m, H_limit: 0.04617 A/m, S_limit: 0.8850 W/m2, sources: 1}
  - source: Arithmetic on the row from 3 to 15 GHz
    given: {frequency: 3500 MHz}
    expect: {E_limit: 13.02 V/m, H_limit: 0.03490 A/m, B_limit: 0.04378 uT, S_limit: 0.4667 W/m2}
  - source: Arithmetic on the row from 3 to 15 GHz
    given: {frequency: 5800 MHz}
    expect: {E_limit: 16.75 V/m, H_limit: 0.04493 A/m, S_limit: 0.7733 W/m2}
  - source: Arithmetic, 100 W meets 0.4 W/m² at 4.460 m
    given: {frequency: 900 MHz, eirp: 100 W, distance: 4.461 m}
    expect: {density: 1.000, verdict: compliant}
  - source: Arithmetic, 100 W meets 0.08 W/m² at 9.974 m
    given: {frequency: 900 MHz, eirp: 100 W, distance: 9.97 m, options: {share: one_project}}
    expect: {density: 0.2001, verdict: exceeds}
