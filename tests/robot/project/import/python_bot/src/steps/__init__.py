from .arm import lift, store_next
from .screens import *

__all__ = ["choose_first_colour", "lift", "store_next"]
