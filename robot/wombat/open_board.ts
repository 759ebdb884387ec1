import type { Board } from "./board.ts";
import { CallBoard } from "./call_board.ts";
import { keepingSignalHandlers } from "./libc.ts";
import { hasRegisters, loadLibrary } from "./library.ts";
import { RegisterBoard } from "./register_board.ts";

/** Connects to the board and changes nothing on it. Only whoever holds the hardware lock may call this. */
export function openBoard(libraryPath: string): Board {
  return keepingSignalHandlers(() => {
    const calls = loadLibrary(libraryPath);
    const board = hasRegisters(calls) ? new RegisterBoard(calls) : new CallBoard(calls);
    // The library installs its signal handlers at the first access.
    board.isLinked();
    return board;
  });
}
