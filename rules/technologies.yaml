# Families of radio, by which the rows of a table are grouped and matched to the text around it.
#
# `names` and `modulations` are regular expressions for whole words; case does not count. A name
# shows the family. A modulation shows it only at a frequency within one of its `bands`, in MHz.
# `--radios by-technology` makes one radio of each family in each band, or of all its bands where
# it has `one_radio`. `band_families` are the entries of bands.yaml that belong to it.
technologies:
  Wi-Fi:
    names: ['wi-? ?fi', '[wr]lan', 'u-?nii', '802\.11[a-z]{0,2}']
    modulations: [cck, dsss, 'ofdma?', '(?:v?ht|he|eht) ?\d+', '11[a-z]{1,2} ?\d*']
    bands: {2.4 GHz: 2400-2500, 5 GHz: 5150-5925, 6 GHz: 5925-7125}
    band_families: [Wi-Fi]
  Bluetooth:
    names: ['blue ?tooth', bt, ble, btle, edr]
    modulations: [gfsk, '(?:(?:pi|π|п|∏) ?/? ?4)?[ -]?dqpsk', '8[ -]?dpsk', '[123]?-?dh[135]', 'bd?r']
    bands: {2.4 GHz: 2400-2500}
    band_families: [Bluetooth]
    one_radio: true
  Cellular:
    names: [lte, 'e-?utra', gsm, 'e?gprs', dcs, pcs, 'w?cdma', umts, 'hs[du]?pa', 'nb-? ?iot', emtc,
            'cat[ .-]?m', nr, fdd, tdd, wwan, cellular]
    band_families: [LTE, NR, NR millimetre wave, WCDMA, GSM]
    one_radio: true
  Zigbee: {names: ['zig ?bee']}
  Thread: {names: [thread]}
  LoRa: {names: ['lora(?:wan)?']}
  Sigfox: {names: [sigfox]}
  Z-Wave: {names: ['z-? ?wave']}
  DECT: {names: [dect]}
  UWB: {names: [uwb]}
  NFC: {names: [nfc]}
  RFID: {names: [rfid]}

# Words that tell the channels and modulations of one radio apart, besides its family's own.
variants: ['(?:ieee ?)?802\.11 ?[a-z]{0,2}(?:/[a-z]{1,2})* ?\d*', '\d*-?[a-z]{0,3}[pfam]sk',
           '\d+-?qam', ook, 'low(?:est)?', 'mid(?:dle)?', 'high(?:est)?', 'ch(?:annel)?\.? ?\d+',
           '[12] ?m(?:bps)?', 'sf ?\d+']
# Words of a label that tell nothing apart.
filler: [mode, channel, ch, tx, mhz]
