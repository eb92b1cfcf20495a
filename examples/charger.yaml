# A 15 W wireless charger, from its measured fields. The readings are made up.
# Each row has the highest reading of all sides at one state of the client's battery.
name: Wireless charger
distance: 20 cm
transmitters:
  - {radio: coil, mode: Battery at 1 %, frequency: 110.1-148 kHz,
     measured_electric_field: 1.9 V/m, measured_magnetic_field: 0.21 A/m}
  - {radio: coil, mode: Battery at 50 %, frequency: 110.1-148 kHz,
     measured_electric_field: 1.7 V/m, measured_magnetic_field: 0.18 A/m}
  - {radio: coil, mode: Battery at 99 %, frequency: 110.1-148 kHz,
     measured_electric_field: 1.2 V/m, measured_magnetic_field: 0.11 A/m}
  - {radio: nfc, frequency: 13.56 MHz, note: It reads the client's tag while charging,
     measured_electric_field: 2.4 V/m, measured_magnetic_field: 0.016 A/m}
