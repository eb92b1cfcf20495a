# yaml-language-server: $schema=../schema.json
format: 1
jurisdiction: it
edition: "2024"
revision: 1
title: Italy's DPCM of 8 July 2003, with the attention value of Law 214/2023
short_title: DPCM of 8 July 2003, 15 V/m
region: Italy
covers: [stations]
market: eu
in_force: {from: 2024-04-29}
evidence: secondary
documents:
  - {title: "DPCM of 8 July 2003, 100 kHz to 300 GHz, Gazzetta Ufficiale 199 of 2003-08-28"}
  - {title: "Law 214/2023, art. 10"}
  - {title: "Law 221/2012, art. 14"}
notes:
  - This set is for the public near fixed telecommunication and broadcast sources. The decree has no SAR limit and no exemption, so
    nothing closer than 20 cm passes. For a product, use eu@1999.
  - Annex B was compared with third parties' copies, which give no edge to either row, so the smaller value is used.
  - Above 3 GHz those copies print a magnetic field limit of 0.01 A/m. The decree of 1998 has 0.1 A/m, which agrees with 40 V/m.
    That value is used, and is unconfirmed.
  - The exposure limits hold everywhere, over any 6 minutes. The attention value holds as well in buildings used for 4 hours a day
    or more, with their balconies, terraces and yards, and the equal quality objective in busy outdoor places. It is applied unless
    the option place is set to other. Law 214/2023 sets it provisionally.
  - The attention value is an average over 24 hours. The option daily_power_factor is the mean power over a day as a fraction of that
    over the worst 6 minutes, and is 1 by default. It also scales a measured value.
  - Each source adds the largest of its ratios for the two fields and the power density. Several sources must total less than 1, as in
    the decree of 1998. Annex C of 2003 is taken to agree, which is unconfirmed.
  - Left out are the guidelines on 24-hour power factors and on absorption by walls.

inputs:
  f:     {fact: frequency, unit: MHz}
  d:     {fact: distance, unit: cm}
  S:     {fact: power_density, unit: W/m2}
  E:     {fact: electric_field, unit: V/m}
  H:     {fact: magnetic_field, unit: A/m}
  n:     {fact: radio_count}
  alpha: {option: daily_power_factor, default: 1, title: Power factor over 24 hours}

choices:
  place: [sensitive, other]

tables:
  exposure_limits:
    title: Exposure limits
    cite: DPCM of 8 July 2003, Annex B, Table 1
    columns:
      E_limit: {unit: V/m, title: Electric field strength}
      S_limit: {unit: W/m2, title: Power density}
    shared_edge: smaller
    steps:
      - {at: 3 MHz, reason: The decree sets one flat value for each range.}
      - {at: 3000 MHz, reason: The decree sets one flat value for each range.}
    rows:
      0.1 <= f <= 3:       [60, none]
      3 <= f <= 3000:      [20, 1]
      3000 <= f <= 300000: [40, 4]

  magnetic_limits:
    title: Exposure limits, magnetic field
    cite: DPCM of 8 July 2003, Annex B, Table 1
    columns:
      H_limit: {unit: A/m, title: Magnetic field strength}
    shared_edge: smaller
    steps:
      - {at: 3 MHz, reason: The decree sets one flat value for each range.}
      - {at: 3000 MHz, reason: The decree sets one flat value for each range.}
    rows:
      0.1 <= f <= 3:      0.2
      3 <= f <= 3000:     0.05
      3000 < f <= 300000: {cells: [0.1], evidence: unconfirmed}

  attention_values:
    title: Attention value and quality objective
    cite: Law 214/2023, art. 10
    columns:
      E_attention: {unit: V/m, title: Electric field strength}
      H_attention: {unit: A/m, title: Magnetic field strength}
      S_attention: {unit: W/m2, title: Power density}
    rows:
      0.1 <= f <= 300000: [15, 0.039, 0.59]

formulas:
  E_day: {title: Electric field over 24 hours, formula: E sqrt(alpha), unit: V/m, cite: "Law 221/2012, art. 14"}
  H_day: {title: Magnetic field over 24 hours, formula: H sqrt(alpha), unit: A/m, cite: "Law 221/2012, art. 14"}
  S_day: {title: Power density over 24 hours, formula: S alpha, unit: W/m2, cite: "Law 221/2012, art. 14"}

checks:
  electric_field:
    title: Electric field
    cite: DPCM of 8 July 2003, Annex B, Table 1
    when: [d >= 20 cm]
    quantity: E
    limit: E_limit
    exponent: 2
    note: Inside λ/2π the electric field has to be measured.
  magnetic_field:
    title: Magnetic field
    cite: DPCM of 8 July 2003, Annex B, Table 1
    when: [d >= 20 cm]
    quantity: H
    limit: H_limit
    exponent: 2
    note: Inside λ/2π the magnetic field has to be measured.
  density:
    title: Power density
    cite: DPCM of 8 July 2003, Annex B, Table 1
    optional: true
    when: [d >= 20 cm]
    quantity: S
    limit: S_limit
  attention_e:
    title: Electric field over 24 hours
    cite: DPCM of 8 July 2003, art. 3(2)
    when: [d >= 20 cm, place = sensitive]
    quantity: E_day
    limit: E_attention
    exponent: 2
  attention_h:
    title: Magnetic field over 24 hours
    cite: DPCM of 8 July 2003, art. 3(2)
    when: [d >= 20 cm, place = sensitive]
    quantity: H_day
    limit: H_attention
    exponent: 2
  attention_density:
    title: Power density over 24 hours
    cite: DPCM of 8 July 2003, art. 3(2)
    optional: true
    when: [d >= 20 cm, place = sensitive]
    quantity: S_day
    limit: S_attention

routes:
  limits:
    title: Exposure limits
    cite: DPCM of 8 July 2003, art. 3
    kind: limit
    use: [electric_field, magnetic_field, density]
    pick: highest
  attention:
    title: Attention value and quality objective
    cite: DPCM of 8 July 2003, art. 3(2)
    kind: limit
    scope: [place = sensitive]
    use: [attention_e, attention_h, attention_density]
    pick: highest
  limits_sum:
    title: Exposure limits, several sources
    cite: DPCM of 8 July 2003, Annex C
    evidence: unconfirmed
    kind: limit
    when: [n > 1]
    use: [electric_field, magnetic_field, density]
    pick: highest
    passes: total < 1
  attention_sum:
    title: Attention value, several sources
    cite: DPCM of 8 July 2003, Annex C
    evidence: unconfirmed
    kind: limit
    when: [n > 1]
    scope: [place = sensitive]
    use: [attention_e, attention_h, attention_density]
    pick: highest
    passes: total < 1

exhibit:
  name: "DPCM of 8 July 2003 with Law 214/2023"
  symbols: {alpha: α_24h}
  requirement: >-
    The decree limits the exposure of the public near fixed telecommunication and broadcast sources. It has no rule
    for products.

examples:
  - source: Arithmetic, 1000 W meets 20 V/m at 8.660 m, where the other two limits are still exceeded
    given: {frequency: 900 MHz, eirp: 1000 W, distance: 8.660 m, options: {place: other}}
    expect: {electric_field: 1.000, density: 1.061, magnetic_field: 1.126, verdict: exceeds}
  - source: Arithmetic, 1000 W meets 0.05 A/m at 9.189 m
    given: {frequency: 900 MHz, eirp: 1000 W, distance: 9.189 m, options: {place: other}}
    expect: {magnetic_field: 1.000, verdict: compliant}
  - source: Arithmetic, 1000 W meets 15 V/m at 11.55 m
    given: {frequency: 900 MHz, eirp: 1000 W, distance: 11.55 m}
    expect: {attention_e: 1.00, verdict: exceeds}
  - source: Arithmetic, 1000 W meets 0.039 A/m at 11.78 m
    given: {frequency: 900 MHz, eirp: 1000 W, distance: 11.79 m}
    expect: {attention_h: 0.998, attention_density: 0.970, verdict: compliant}
  - source: Annex B, Table 1
    given: {frequency: 3500 MHz}
    expect: {E_limit: 40 V/m, S_limit: 4 W/m2}
