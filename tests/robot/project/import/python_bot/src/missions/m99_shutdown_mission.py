from raccoon import Mission, fully_disable_servos


class M99ShutdownMission(Mission):
    def sequence(self):
        return fully_disable_servos()
