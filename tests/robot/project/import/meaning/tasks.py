import asyncio
import time
from contextlib import asynccontextmanager, suppress


async def after(seconds, value):
    await asyncio.sleep(seconds)
    print("done", value)
    return value


async def forever(log):
    try:
        while True:
            log.append("tick")
            await asyncio.sleep(0.02)
    except asyncio.CancelledError:
        log.append("cancelled")
        raise


async def careless():
    while True:
        try:
            await asyncio.sleep(0.02)
        except Exception:
            print("a cancellation is no Exception")


async def failing():
    raise ValueError("no cube")


@asynccontextmanager
async def held(name):
    print("hold", name)
    yield name
    await asyncio.sleep(0)
    print("release", name)


async def main():
    start = time.monotonic()
    print(await asyncio.gather(after(0.3, "slow"), after(0.02, "fast")), time.monotonic() - start > 0.29)
    log = []
    task = asyncio.create_task(forever(log))
    print("not begun", log)
    await asyncio.sleep(0.05)
    task.cancel()
    with suppress(asyncio.CancelledError):
        await task
    print(log[0], log[-1], task.done(), task.cancelled())
    try:
        await asyncio.wait_for(careless(), timeout=0.05)
    except asyncio.TimeoutError:
        print("timed out")
    try:
        await asyncio.create_task(failing())
    except ValueError as error:
        print(error)
    waiting = after(0, "lazy")
    print("made")
    await waiting
    tasks = []
    n = 0
    while n < 2:
        n += 1
        tasks.append(asyncio.create_task(after(0.3 * n - 0.29, n)))
    done, pending = await asyncio.wait(tasks, return_when=asyncio.FIRST_COMPLETED)
    print([each.result() for each in done], len(pending), [await each for each in pending])
    print(await asyncio.gather(*[after(0.01, n) for n in (7,)], return_exceptions=True))
    ready, queue, lock = asyncio.Event(), asyncio.Queue(), asyncio.Lock()

    async def worker():
        await ready.wait()
        async with lock:
            await queue.put("sorted")

    helper = asyncio.create_task(worker())
    ready.set()
    async with held("claw") as name:
        print(name, await queue.get())
    await helper
