from src.hardware.defs import Defs

Servos = Defs
