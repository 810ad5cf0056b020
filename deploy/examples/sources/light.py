"""Reads an LTR-559 light sensor with Pimoroni's library (pip package ltr559), once a second."""

import json
import time

from ltr559 import LTR559

sensor = LTR559()
while True:
    # The library gives 0 until the chip's first measurement is done.
    time.sleep(1)
    # An error ends the program. The node logs its last line, and starts it again.
    print(json.dumps({"lux": sensor.get_lux()}), flush=True)
