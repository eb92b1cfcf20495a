# yaml-language-server: $schema=../schema.json
format: 1
jurisdiction: de
edition: "2013"
revision: 1
title: Germany's Ordinance on Electromagnetic Fields (26. BImSchV) with the BEMFV
short_title: 26. BImSchV
region: Germany
covers: [stations]
market: eu
in_force: {from: 2013-08-22}
evidence: secondary
documents:
  - {title: "Verordnung über elektromagnetische Felder (26. BImSchV), as republished on 2013-08-14, BGBl. I p. 3266", url: "https://www.gesetze-im-internet.de/bimschv_26/"}
  - {title: "Verordnung über das Nachweisverfahren zur Begrenzung elektromagnetischer Felder (BEMFV), 2002-08-20", url: "https://www.gesetze-im-internet.de/bemfv/"}
notes:
  - This set is for the public near fixed installations, from 9 kHz. The ordinances have no SAR limit and no rule for products, so
    nothing closer than 20 cm passes. For a product, use eu@1999.
  - The figures were compared with a copy of the official text. Its tables give no edge to either row, so the smaller value is used.
  - The limits apply once a site's total e.i.r.p. is 10 W or more. The radios that transmit together are taken as the site, so list
    all that share the mast or whose safety distances overlap. The text does not say that the e.i.r.p. is averaged, so no credit is
    given for duty.
  - At such a site every transmitter is counted, although one of 100 mW or less has no duty of its own.
  - There is no limit on power density. The electric and magnetic fields are summed apart, and both sums must hold.
  - Up to 10 MHz the fields also enter two linear sums for nerve stimulation, with no credit for duty. Power lines count in those, and
    are not included. The limit on pulses is applied to the rms field within a pulse.
  - Left out are the limits for active implants from 9 kHz to 50 MHz (BEMFV § 3), the calculation methods of DIN EN 50413, and workers.

inputs:
  f:         {fact: frequency, unit: MHz}
  d:         {fact: distance, unit: cm}
  EIRP:      {fact: eirp, unit: W}
  EIRP_site: {fact: group_eirp, unit: W, title: Total e.i.r.p. of the site}
  E:         {fact: electric_field, unit: V/m}
  H:         {fact: magnetic_field, unit: A/m}
  E_peak:    {fact: peak_electric_field, unit: V/m}
  H_peak:    {fact: peak_magnetic_field, unit: A/m}
  B_peak:    {fact: peak_magnetic_field, unit: uT, title: Peak magnetic flux density}

tables:
  heating_limits:
    title: Limits, rms over 6 minutes
    cite: 26. BImSchV, Annex 1b
    columns:
      E_limit: {unit: V/m, title: Electric field strength}
      H_limit: {unit: A/m, title: Magnetic field strength}
    shared_edge: smaller
    plane_wave_differs: Below 10 MHz the two fields couple to the body differently and are limited apart.
    rows:
      0.1 <= f <= 1:       [87, 0.73/f]
      1 <= f <= 10:        [87/f^0.5, 0.73/f]
      10 <= f <= 400:      [28, 0.073]
      400 <= f <= 2000:    [1.375 f^0.5, 0.0037 f^0.5]
      2000 <= f <= 300000: [61, 0.16]

  stimulation_limits:
    title: Limits, rms with no averaging
    cite: 26. BImSchV, § 1(2) and Annex 1a
    columns:
      E_stim: {unit: V/m, title: Electric field strength}
      B_stim: {unit: uT, title: Magnetic flux density}
    plane_wave_differs: The two fields stimulate nerves in different ways and are limited apart.
    rows:
      0.009 <= f <= 10: [83, 27]

  pulse_factors:
    title: Factors for pulsed fields
    cite: 26. BImSchV, Annex 3
    columns:
      k: {unit: "1", title: Multiple of the limit of Annex 1b}
    rows:
      0.1 < f <= 10:    6.93 f^0.664
      10 < f <= 300000: 32

formulas:
  E_pulse_limit: {title: Electric field limit within a pulse, formula: k E_limit, unit: V/m, cite: "26. BImSchV, Annex 3"}
  H_pulse_limit: {title: Magnetic field limit within a pulse, formula: k H_limit, unit: A/m, cite: "26. BImSchV, Annex 3"}

checks:
  site_power:
    title: E.i.r.p. against the threshold for a site
    cite: 26. BImSchV, § 2(1); BEMFV, § 4(1)
    when: [d >= 20 cm, 9 kHz <= f <= 300 GHz]
    quantity: EIRP
    limit: 10 W
  electric_field:
    title: Electric field
    cite: 26. BImSchV, Annex 1b
    when: [d >= 20 cm]
    quantity: E
    limit: E_limit
    exponent: 2
    note: Inside λ/2π the electric field has to be measured.
  magnetic_field:
    title: Magnetic field
    cite: 26. BImSchV, Annex 1b
    when: [d >= 20 cm]
    quantity: H
    limit: H_limit
    exponent: 2
    note: Inside λ/2π the magnetic field has to be measured.
  pulse_e:
    title: Electric field in a pulse
    cite: 26. BImSchV, Annex 3
    when: [d >= 20 cm]
    quantity: E_peak
    limit: E_pulse_limit
    exponent: 2
  pulse_h:
    title: Magnetic field in a pulse
    cite: 26. BImSchV, Annex 3
    when: [d >= 20 cm]
    quantity: H_peak
    limit: H_pulse_limit
    exponent: 2
  stimulation_e:
    title: Peak electric field
    cite: 26. BImSchV, Annex 1a
    when: [d >= 20 cm]
    quantity: E_peak
    limit: E_stim
    note: Inside λ/2π the electric field has to be measured.
  stimulation_h:
    title: Peak magnetic flux density
    cite: 26. BImSchV, Annex 1a
    when: [d >= 20 cm]
    quantity: B_peak
    limit: B_stim
    note: Inside λ/2π the magnetic field has to be measured.

routes:
  small_site:
    title: Site below 10 W e.i.r.p.
    cite: 26. BImSchV, § 2(1); BEMFV, § 4(1)
    kind: exemption
    replaces: [limits, magnetic_limits, pulse_limit, stimulation_e, stimulation_h]
    use: [site_power]
    passes: total < 1
  limits:
    title: Heating, electric field
    cite: 26. BImSchV, § 2 and Annex 2b
    kind: limit
    when: [EIRP_site >= 10 W]
    scope: [f >= 100 kHz]
    use: [electric_field]
  magnetic_limits:
    title: Heating, magnetic field
    cite: 26. BImSchV, § 2 and Annex 2b
    kind: limit
    when: [EIRP_site >= 10 W]
    scope: [f >= 100 kHz]
    use: [magnetic_field]
  pulse_limit:
    title: Peak within a pulse
    cite: 26. BImSchV, § 2 and Annex 3
    kind: limit
    when: [EIRP_site >= 10 W]
    scope: [f > 100 kHz]
    use: [pulse_e, pulse_h]
    pick: highest
    combine: max
  stimulation_e:
    title: Stimulation, electric field
    cite: 26. BImSchV, § 2 and Annex 2a
    kind: limit
    when: [EIRP_site >= 10 W]
    scope: [f <= 10 MHz]
    use: [stimulation_e]
  stimulation_h:
    title: Stimulation, magnetic field
    cite: 26. BImSchV, § 2 and Annex 2a
    kind: limit
    when: [EIRP_site >= 10 W]
    scope: [f <= 10 MHz]
    use: [stimulation_h]

exhibit:
  requirement: >-
    The 26. BImSchV and the BEMFV limit the exposure of the public near fixed installations. They have no rule for
    products.

examples:
  - source: Arithmetic on the row from 1 to 10 MHz
    given: {frequency: 3.6 MHz}
    expect: {E_limit: 45.85 V/m, H_limit: 0.2028 A/m, E_stim: 83 V/m, B_stim: 27 uT}
  - source: Arithmetic on the row from 400 to 2000 MHz
    given: {frequency: 868 MHz}
    expect: {E_limit: 40.51 V/m, H_limit: 0.1090 A/m}
  - source: Arithmetic on the row from 400 to 2000 MHz
    given: {frequency: 1800 MHz}
    expect: {E_limit: 58.34 V/m, H_limit: 0.1570 A/m, k: 32}
  - source: Arithmetic, 6.93 × 10^0.664
    given: {frequency: 10 MHz}
    expect: {k: 31.97}
  - source: Arithmetic, 10 W meets 61 V/m at 0.284 m, and is not below the threshold
    given: {frequency: 2450 MHz, eirp: 10 W, distance: 0.28 m}
    expect: {electric_field: 1.028, verdict: exceeds}
  - source: § 2(1), under which the limits begin at 10 W
    given: {frequency: 2450 MHz, eirp: 9 W, distance: 0.2 m}
    expect: {site_power: 0.900, verdict: exempt}
