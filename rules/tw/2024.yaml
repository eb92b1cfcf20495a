# yaml-language-server: $schema=../schema.json
format: 1
jurisdiction: tw
edition: "2024"
revision: 1
title: Taiwan's NCC regulations for base stations of public telecommunications networks
short_title: NCC base station regulations
region: Taiwan
covers: [stations]
in_force: {from: 2024-08-21, note: The date is that of the consolidated text. The limits are older.}
evidence: secondary
documents:
  - {title: "Regulations for base stations of public telecommunications networks (K0060113), art. 20", url: "https://law.moj.gov.tw/LawClass/LawAll.aspx?pcode=K0060113"}
  - {title: "Regulations for base stations of mobile communications networks (K0060089), art. 19, text of 2020-04-20"}
notes:
  - This set is for the public near base stations. LP0002 and the SAR limit for handsets are not covered, so nothing closer than
    20 cm passes.
  - Art. 20 caps the e.i.r.p. and refers to the environment ministry's guideline for the power density. The levels are those that the
    older art. 19 spells out. Both articles were compared with a copy of the official text, and the guideline was not.
  - Art. 19 names no lowest or highest frequency. Its levels are applied from 10 MHz to 300 GHz.
  - Power density is averaged over the duty, and the e.i.r.p. is not. The averaging time and the sum over several sources are
    unconfirmed. A measured field counts as a plane wave.
  - Left out are the guideline's limits on fields and pulses. Nothing is exempt.

inputs:
  f:    {fact: frequency, unit: MHz}
  d:    {fact: distance, unit: cm}
  S:    {fact: power_density, unit: mW/cm2}
  EIRP: {fact: eirp, unit: W}
  n:    {fact: radio_count}

tables:
  density_limits:
    title: Power density limits
    cite: K0060089, art. 19
    columns:
      S_limit: {unit: mW/cm2, title: Power density}
    rows:
      10 <= f < 400:      0.2
      400 <= f <= 2000:   0.0005 f
      2000 < f <= 300000: 1.0

  summation:
    title: Sources whose ratios are added
    cite: K0060113, art. 20
    columns:
      sources: {unit: "1", title: Number of sources}
    rows:
      n <= 1: n
      n > 1:  {cells: [n], evidence: unconfirmed}

checks:
  density:
    title: Power density
    cite: K0060113, art. 20
    when: [d >= 20 cm]
    quantity: S
    limit: S_limit
    note: Inside λ/2π, measure both fields.
  eirp:
    title: E.i.r.p.
    cite: K0060113, art. 20
    quantity: EIRP
    limit: 57 dBm

routes:
  limits:
    title: Power density limits
    cite: K0060113, art. 20
    kind: limit
    when: [sources >= 1]
    use: [density]
  eirp_limit:
    title: Maximum e.i.r.p., each transmitter
    cite: K0060113, art. 20
    kind: limit
    use: [eirp]
    combine: max

exhibit:
  requirement: >-
    The regulations limit the e.i.r.p. of a base station and the exposure of the public near it. They do not cover
    handsets.

examples:
  - source: Arithmetic on the row from 400 to 2000 MHz
    given: {frequency: 700 MHz}
    expect: {S_limit: 0.35 mW/cm2, sources: 1}
  - source: Arithmetic, 57 dBm meets 0.45 mW/cm² at 2.977 m
    given: {frequency: 900 MHz, eirp: 57 dBm, distance: 2.978 m}
    expect: {S_limit: 0.45 mW/cm2, density: 0.999, eirp: 1.000, verdict: compliant}
  - source: Arithmetic, 57 dBm meets 0.9 mW/cm² at 2.105 m
    given: {frequency: 1800 MHz, eirp: 57 dBm, distance: 2.105 m}
    expect: {density: 1.000}
  - source: Arithmetic, 57 dBm meets 1 mW/cm² at 1.997 m
    given: {frequency: 3500 MHz, eirp: 57 dBm, distance: 1.997 m}
    expect: {density: 1.000}
  - source: Art. 20, which allows no more than 57 dBm
    given: {frequency: 3500 MHz, eirp: 58 dBm, distance: 100 m}
    expect: {verdict: exceeds}
