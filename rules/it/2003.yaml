# yaml-language-server: $schema=../schema.json
format: 1
extends: it@2024
jurisdiction: it
edition: "2003"
revision: 1
title: Italy's DPCM of 8 July 2003, with the attention value of 6 V/m
short_title: DPCM of 8 July 2003, 6 V/m
region: Italy
covers: [stations]
market: eu
in_force: {from: 2003-08-28, until: 2024-04-28, note: The first date is that of publication.}
evidence: secondary
documents:
  - {title: "DPCM of 8 July 2003, 100 kHz to 300 GHz, Gazzetta Ufficiale 199 of 2003-08-28"}
  - {title: "Law 221/2012, art. 14"}
notes:
  - This is it@2024 with the attention value and quality objective that held until 2024-04-28. The notes of that set apply.
  - Before Law 221/2012 these values were averaged over 6 minutes, so leave daily_power_factor at 1 for an earlier date.

tables:
  attention_values:
    title: Attention value and quality objective
    cite: DPCM of 8 July 2003, art. 3(2) and Annex B
    columns:
      E_attention: {unit: V/m, title: Electric field strength}
      H_attention: {unit: A/m, title: Magnetic field strength}
      S_attention: {unit: W/m2, title: Power density}
    rows:
      0.1 <= f < 3:     [6, 0.016, none]
      3 <= f <= 300000: [6, 0.016, 0.10]

exhibit:
  name: "DPCM of 8 July 2003 before Law 214/2023"
  requirement: >-
    The decree limits the exposure of the public near fixed telecommunication and broadcast sources. It has no rule
    for products.

examples:
  - source: Arithmetic, 1000 W meets 6 V/m at 28.87 m
    given: {frequency: 900 MHz, eirp: 1000 W, distance: 28.87 m}
    expect: {attention_e: 1.000, H_attention: 0.016 A/m, S_attention: 0.10 W/m2, verdict: compliant}
  - source: Arithmetic, √30000/20 = 8.66 V/m
    given: {frequency: 900 MHz, eirp: 1000 W, distance: 20 m}
    expect: {E_limit: 20 V/m, attention_e: 2.083, verdict: exceeds}
