from raccoon import NumberParam, ParamSet


class Params(ParamSet):
    """What is measured at the table."""

    lane_offset = NumberParam(default=20.0, unit="cm", persist=True)
