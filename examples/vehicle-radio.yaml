# A push-to-talk radio in a vehicle, for its trained operator and for bystanders. Each has its own limits and distance.
name: VHF vehicle radio
conditions:
  operator:
    title: The operator
    distance: 70 cm
    options: {population: occupational}
  bystanders:
    title: Bystanders
    distance: 150 cm
transmitters:
  - {radio: vhf, frequency: 136-174 MHz, power: 50 W, tune_up: 0.79 dB, gain: 0 dBd, duty: 50 %}
  - {radio: bluetooth, band: BLE, power: 10 dBm, gain: 2 dBi}
