import { joinBytes, makeChunk } from "../../record/recording/chunks.ts";
import { MessageParser } from "../../../host/base/json_lines.ts";
import type { FromMission, SentByMission } from "./messages.ts";
import { PieceKind, type Ring } from "./ring.ts";

const LOOK_EVERY_MS = 40;

/**
 * Passes on the mission process's messages, and makes the recording's chunks for it. It looks for them now
 * and then, and whenever something comes through `bell`. Resolves when that is closed and all is passed on.
 */
export async function readDownlink(
  ring: Ring,
  bell: ReadableStream<Uint8Array>,
  onMessage: (message: FromMission) => void,
): Promise<void> {
  const parser = new MessageParser<SentByMission>();
  const rows: Uint8Array[] = [];
  const pass = (message: SentByMission): void => {
    if (message.type !== "recorded") return onMessage(message);
    const chunk = makeChunk(message.notes, new Int16Array(joinBytes(rows.splice(0)).buffer));
    onMessage({ type: "chunk", base64: chunk.toBase64() });
  };
  const look = (): void => {
    for (const { kind, bytes } of ring.take()) {
      if (kind === PieceKind.ROWS) rows.push(bytes);
      else parser.push(bytes).forEach(pass);
    }
  };
  const timer = setInterval(look, LOOK_EVERY_MS);
  try {
    for await (const _ of bell) look();
    look();
  } finally {
    clearInterval(timer);
  }
}
