# yaml-language-server: $schema=../schema.json
format: 1
jurisdiction: ch
edition: "2023"
revision: 1
title: Switzerland's Ordinance on Protection against Non-Ionising Radiation (NISV/ORNI)
short_title: NISV/ORNI
region: Switzerland
covers: [stations]
in_force: {from: 2023-11-01, note: The date is that of the consolidated text. The ordinance has been in force since 2000-02-01.}
evidence: secondary
documents:
  - {title: "Verordnung über den Schutz vor nichtionisierender Strahlung (NISV), SR 814.710, as of 2023-11-01", url: "https://www.fedlex.admin.ch/eli/cc/2000/38"}
notes:
  - This set is for the public near fixed installations. The ordinance does not cover devices such as phones, or a firm's own staff
    (art. 2), so nothing closer than 20 cm passes.
  - The figures were compared with a copy of the official text. Its tables give no edge to either row, so the smaller value is used.
  - The exposure limits of Annex 2 hold for all sources, wherever people can be. There is no limit on power density, and the magnetic
    field is judged as field strength. The totals shown are sums of squares, of which nos. 222 and 223 take the root.
  - The installation limits of Annex 1 hold as well at places of sensitive use, such as rooms for long stays and playgrounds. They are
    applied unless the option place is set to other. The radios that transmit together are taken as one installation, and their
    fields as adding in squares, which is unconfirmed.
  - The option installation names its kind, by default mobile. Use other_radio for broadcasting and all other radio, and excluded for
    point-to-point links and for antennas that transmit for less than 800 hours a year.
  - A mobile installation has 4 V/m if all its bands lie around 900 MHz or lower, 6 V/m if all lie around 1800 MHz or higher, and
    otherwise 5 V/m. The ordinance gives no edges, so 1000 MHz and 1700 MHz are used. Nothing below 380 MHz is taken to be mobile,
    nor the television band from 470 to 694 MHz.
  - Installation limits are judged at full power, with no credit for duty, except that a radar's is the average over a scan. For an
    adaptive antenna, give the e.r.p. after the correction factor of no. 63.
  - Installation limits begin above a total of 6 W e.r.p. The further exceptions of no. 61 for small antennas are not applied.
  - Left out are frequencies below 3 kHz, limb and contact currents, and the federal office's calculation methods.

inputs:
  f:         {fact: frequency, unit: MHz}
  d:         {fact: distance, unit: cm}
  E:         {fact: electric_field, unit: V/m}
  H:         {fact: magnetic_field, unit: A/m}
  E_peak:    {fact: peak_electric_field, unit: V/m}
  H_peak:    {fact: peak_magnetic_field, unit: A/m}
  ERP_total: {fact: group_erp, unit: W, title: Total e.r.p. of the installation}
  f_lowest:  {fact: group_lowest_frequency, unit: MHz, title: Lowest frequency of the installation}
  f_highest: {fact: group_highest_frequency, unit: MHz, title: Highest frequency of the installation}
  n:         {fact: radio_count}

choices:
  place: [sensitive, other]
  installation:
    values: [mobile, other_radio, long_or_medium_wave, radar, excluded]
    note: Name the kind of installation with the option installation, which is mobile by default.

tables:
  exposure_limits:
    title: Exposure limits
    cite: NISV, Annex 2, no. 11(1)
    columns:
      E_limit: {unit: V/m, title: Electric field strength}
      H_limit: {unit: A/m, title: Magnetic field strength}
      B_limit: {unit: uT, title: Magnetic flux density}
    shared_edge: smaller
    plane_wave_differs: Below 10 MHz the two fields couple to the body differently and are limited apart.
    rows:
      0.003 <= f <= 0.15:  [87, 5, 6.25]
      0.15 <= f <= 1:      [87, 0.73/f, 0.92/f]
      1 <= f <= 10:        [87/f^0.5, 0.73/f, 0.92/f]
      10 <= f <= 400:      [28, 0.073, 0.092]
      400 <= f <= 2000:    [1.375 f^0.5, 0.0037 f^0.5, 0.0046 f^0.5]
      2000 <= f <= 300000: [61, 0.16, 0.20]

  pulse_limits:
    title: Exposure limits within a pulse
    cite: NISV, Annex 2, no. 11(2)
    columns:
      E_pulse_limit: {unit: V/m, title: Electric field strength}
      H_pulse_limit: {unit: A/m, title: Magnetic field strength}
    shared_edge: smaller
    rows:
      10 <= f <= 400:      [900, 2.3]
      400 <= f <= 2000:    [44 f^0.5, 0.12 f^0.5]
      2000 <= f <= 300000: [1950, 5.1]

  heating_divisors:
    title: Divisors of the heating sums
    cite: NISV, Annex 2, no. 222
    columns:
      E_heat: {unit: V/m, title: Electric field strength}
      H_heat: {unit: A/m, title: Magnetic field strength}
    plane_wave_differs: Below 10 MHz the two fields couple to the body differently and are limited apart.
    rows:
      0.1 <= f <= 1:   [87/f^0.5, 0.73/f]
      1 < f <= 300000: [E_limit, H_limit]

  stimulation_divisors:
    title: Divisors of the stimulation sums
    cite: NISV, Annex 2, no. 221
    columns:
      E_stim: {unit: V/m, title: Electric field strength}
      H_stim: {unit: A/m, title: Magnetic field strength}
    plane_wave_differs: The two fields stimulate nerves in different ways and are limited apart.
    rows:
      0.003 <= f <= 10: [87, 5]

  installation_limits:
    title: Installation limits, other than mobile
    cite: NISV, Annex 1, nos. 74 and 84
    columns:
      E_operating:    {unit: V/m, title: Electric field in the decisive operating state}
      E_installation: {unit: V/m, title: Installation limit}
    rows:
      installation = other_radio:         {cells: [E_peak, 3.0], cite: "NISV, Annex 1, no. 74(b)"}
      installation = long_or_medium_wave: {cells: [E_peak, 8.5], cite: "NISV, Annex 1, no. 74(a)"}
      installation = radar:               {cells: [E, 5.5], cite: "NISV, Annex 1, no. 84"}
      installation = mobile: none
      installation = excluded: none

  mobile_limits:
    title: Installation limits, mobile
    cite: NISV, Annex 1, no. 64
    columns:
      E_low:   {unit: V/m, title: All bands around 900 MHz or lower}
      E_high:  {unit: V/m, title: All bands around 1800 MHz or higher}
      E_mixed: {unit: V/m, title: Other installations}
    rows:
      installation = mobile:
        380 <= f <= 470:    [4.0, 6.0, 5.0]
        470 < f < 694:      none
        694 <= f <= 300000: [4.0, 6.0, 5.0]
      installation = other_radio: none
      installation = long_or_medium_wave: none
      installation = radar: none
      installation = excluded: none

  summation:
    title: Sources of one installation whose ratios are added
    cite: NISV, art. 14
    columns:
      sources: {unit: "1", title: Number of sources}
    rows:
      n <= 1: n
      n > 1:  {cells: [n], evidence: unconfirmed}

checks:
  electric_field:
    title: Electric field
    cite: NISV, Annex 2, nos. 11(1) and 222
    when: [d >= 20 cm]
    quantity: E
    limit: E_heat
    exponent: 2
    note: Inside λ/2π the electric field has to be measured.
  magnetic_field:
    title: Magnetic field
    cite: NISV, Annex 2, nos. 11(1) and 222
    when: [d >= 20 cm]
    quantity: H
    limit: H_heat
    exponent: 2
    note: Inside λ/2π the magnetic field has to be measured.
  pulse_e:
    title: Electric field in a pulse
    cite: NISV, Annex 2, no. 11(2)
    when: [d >= 20 cm]
    quantity: E_peak
    limit: E_pulse_limit
    exponent: 2
  pulse_h:
    title: Magnetic field in a pulse
    cite: NISV, Annex 2, no. 11(2)
    when: [d >= 20 cm]
    quantity: H_peak
    limit: H_pulse_limit
    exponent: 2
  stimulation_e:
    title: Peak electric field
    cite: NISV, Annex 2, no. 221
    when: [d >= 20 cm]
    quantity: E_peak
    limit: E_stim
  stimulation_h:
    title: Peak magnetic field
    cite: NISV, Annex 2, no. 221
    when: [d >= 20 cm]
    quantity: H_peak
    limit: H_stim
  mobile_low:
    title: Electric field against 4 V/m
    cite: NISV, Annex 1, no. 64(a)
    when: [d >= 20 cm]
    quantity: E_peak
    limit: E_low
    exponent: 2
  mobile_high:
    title: Electric field against 6 V/m
    cite: NISV, Annex 1, no. 64(b)
    when: [d >= 20 cm]
    quantity: E_peak
    limit: E_high
    exponent: 2
  mobile_mixed:
    title: Electric field against 5 V/m
    cite: NISV, Annex 1, no. 64(c)
    when: [d >= 20 cm]
    quantity: E_peak
    limit: E_mixed
    exponent: 2
  other_installation:
    title: Electric field of a broadcast, radio or radar installation
    cite: NISV, Annex 1, nos. 74 and 84
    when: [d >= 20 cm]
    quantity: E_operating
    limit: E_installation
    exponent: 2

routes:
  limits:
    title: Exposure limits, electric field
    cite: NISV, art. 13 and Annex 2, no. 222
    kind: limit
    scope: [f >= 100 kHz]
    use: [electric_field]
  magnetic_limits:
    title: Exposure limits, magnetic field
    cite: NISV, art. 13 and Annex 2, no. 222
    kind: limit
    scope: [f >= 100 kHz]
    use: [magnetic_field]
  pulse_limit:
    title: Pulses, electric field
    cite: NISV, Annex 2, no. 223
    kind: limit
    scope: [f >= 10 MHz]
    use: [pulse_e]
  magnetic_pulse_limit:
    title: Pulses, magnetic field
    cite: NISV, Annex 2, no. 223
    kind: limit
    scope: [f >= 10 MHz]
    use: [pulse_h]
  stimulation_e:
    title: Stimulation, electric field
    cite: NISV, Annex 2, no. 221
    kind: limit
    scope: [f <= 10 MHz]
    use: [stimulation_e]
  stimulation_h:
    title: Stimulation, magnetic field
    cite: NISV, Annex 2, no. 221
    kind: limit
    scope: [f <= 10 MHz]
    use: [stimulation_h]
  mobile_low:
    title: Installation limit, mobile around 900 MHz or lower
    cite: NISV, Annex 1, no. 64(a)
    kind: limit
    when: [installation = mobile, ERP_total > 6 W, f_highest <= 1000 MHz, sources >= 1]
    scope: [place = sensitive]
    use: [mobile_low]
  mobile_high:
    title: Installation limit, mobile around 1800 MHz or higher
    cite: NISV, Annex 1, no. 64(b)
    kind: limit
    when: [installation = mobile, ERP_total > 6 W, f_lowest >= 1700 MHz, sources >= 1]
    scope: [place = sensitive]
    use: [mobile_high]
  mobile_mixed:
    title: Installation limit, other mobile
    cite: NISV, Annex 1, no. 64(c)
    kind: limit
    when: [installation = mobile, ERP_total > 6 W, f_highest > 1000 MHz, f_lowest < 1700 MHz, sources >= 1]
    scope: [place = sensitive]
    use: [mobile_mixed]
  other_installation:
    title: Installation limit, broadcast, radio and radar
    cite: NISV, Annex 1, nos. 74 and 84
    kind: limit
    when: [ERP_total > 6 W, sources >= 1]
    scope: [place = sensitive, E_installation > 0]
    use: [other_installation]

exhibit:
  requirement: >-
    The ordinance limits the exposure of the public near fixed installations. It does not cover devices such as
    phones.

examples:
  - source: Arithmetic on the row from 400 to 2000 MHz
    given: {frequency: 900 MHz}
    expect: {E_limit: 41.25 V/m, H_limit: 0.111 A/m, B_limit: 0.138 uT, sources: 1, E_low: 4.0 V/m}
  - source: Arithmetic on the row from 400 to 2000 MHz
    given: {frequency: 1800 MHz}
    expect: {E_limit: 58.34 V/m, E_heat: 58.34 V/m}
  - source: Arithmetic, 44 √1300
    given: {frequency: 1300 MHz, options: {installation: radar}}
    expect: {E_pulse_limit: 1586 V/m, E_installation: 5.5 V/m}
  - source: Arithmetic on the divisors of the sums
    given: {frequency: 0.5 MHz}
    expect: {E_heat: 123.0 V/m, H_heat: 1.46 A/m, E_stim: 87 V/m, H_stim: 5.0 A/m}
  - source: Arithmetic, 1000 W e.r.p. gives 4.44 V/m at 50 m, which is above 4 V/m
    given: {frequency: 900 MHz, erp: 1000 W, distance: 50 m}
    expect: {E: 4.44 V/m, verdict: exceeds}
  - source: The same field is below 6 V/m
    given: {frequency: 1800 MHz, erp: 1000 W, distance: 50 m}
    expect: {mobile_high: 0.547, verdict: compliant}
