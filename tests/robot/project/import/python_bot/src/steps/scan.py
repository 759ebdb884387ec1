import asyncio
import time

from raccoon import *

from src.services.sorting import SortingService


@dsl_step(tags=["sensor"])
class ScanWhileTurning(Step):
    """Turns left, and notes what the distance sensor sees."""

    def __init__(self, degrees: float, speed: float = 1.0):
        super().__init__()
        self.degrees = degrees
        self.speed = speed

    def required_resources(self) -> frozenset[str]:
        return frozenset({"drive"})

    def _generate_signature(self) -> str:
        return f"scan({self.degrees}, {self.speed:.1f})"

    async def _execute_step(self, robot):
        sorting = robot.get_service(SortingService)
        began = time.monotonic()

        async def sample():
            while True:
                sorting.readings.append(robot.defs.et_sensor.read())
                await asyncio.sleep(0.05)

        sampling = asyncio.create_task(sample())
        try:
            await asyncio.create_task(turn_left(self.degrees, self.speed)._execute_step(robot))
        finally:
            sampling.cancel()
        self.info(f"Kept {len(sorting.readings)} readings, in time: {0.2 < time.monotonic() - began < 3}")
