"""What the text above a table states is not dropped towards a pass."""

import pytest

TABLE = (
    "Device,Radio,Frequency (MHz),Conducted power (dBm),Gain (dBi),Distance (cm)\n"
    "Plug,Wi-Fi,2437,20,2,30\n"
    "Router,Wi-Fi,2437,24,6,20\n"
    "Tag,BLE,2402,4,0,25\n"
)


@pytest.mark.parametrize(
    ("note", "flags", "refused"),
    [
        ("WLAN antenna gain: 6 dBi", (), {"Plug"}),
        ("The Wi-Fi output power is 24 dBm", (), {"Plug"}),
        ("The Wi-Fi EIRP is 33 dBm", (), {"Plug", "Router"}),
        ("Keep a separation of 25 cm from the body", (), {"Plug"}),
        ("Keep a separation of 25 cm from the body", ("--distance", "40cm"), set()),
        ("WLAN antenna gain: 1 dBi", (), set()),
    ],
)
def test_a_device_that_a_note_goes_beyond_gets_no_verdict(batch, note, flags, refused):
    verdicts = batch(f"{note}\n{TABLE}", *flags).verdicts
    assert {device for device, verdict in verdicts.items() if verdict == "error"} == refused
