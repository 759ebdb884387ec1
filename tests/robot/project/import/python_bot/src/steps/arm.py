from raccoon import StepBuilder, defer, dsl, run, seq, servo, slow_servo

from src.hardware.alias import Servos
from src.services.sorting import SortingService


class Lift(StepBuilder):
    def __init__(self):
        super().__init__()
        self._share = 1.0
        self._speed = None

    def to(self, share: float, speed: float | None = None) -> "Lift":
        self._share, self._speed = share, speed
        return self

    def _build(self):
        low, high = Servos.lift_servo.down.value, Servos.lift_servo.all_up.value
        degrees = round(low + self._share * (high - low))
        return slow_servo(Servos.lift_servo, degrees, self._speed) if self._speed else servo(Servos.lift_servo, degrees)


@dsl(tags=["arm"])
def lift():
    return Lift()


@dsl
def store_next(is_first_colour):
    def build(robot):
        sorting = robot.get_service(SortingService)
        pocket = sorting.store(sorting.first if is_first_colour else sorting.first.other)
        steps = [Servos.claw_servo.closed()]
        if pocket.index:
            steps.append(lift().to(pocket.index / 4, speed=200))
        return seq(steps + [run(lambda _: sorting.debug(f"filled {pocket}"))])

    return defer(build)
