import assert from "node:assert/strict";
import { DENKIT_VERSION } from "../../../host/base/version.ts";
import { encodeFooter, findRelease } from "../../../host/release/footer.ts";
import { ROBOT_TARGET } from "../../../host/install/robot_target.ts";
import { appendRobotFile, readRobotFile } from "../../../host/release/robot_file.ts";
import { readRuntime } from "../../../host/release/runtime.ts";
import { tempDir } from "../../support/files.ts";

const denkitFor = (target) =>
  Uint8Array.from([
    ...new TextEncoder().encode(target.repeat(20)),
    ...encodeFooter({ kind: "denkit", format: 1, version: DENKIT_VERSION, target }),
  ]);

Deno.test("a laptop's file gives the robot's back whole, a release leaves it out, and a cut in it is noticed", () => {
  const [laptop, robot] = [denkitFor("x86_64-pc-windows-msvc"), denkitFor(ROBOT_TARGET)];
  using dir = tempDir({ laptop, robot });
  const path = dir.file("laptop");
  assert.equal(readRobotFile(path), undefined);
  appendRobotFile(path, dir.file("robot"));
  assert.deepEqual(readRobotFile(path), robot);
  assert.equal(findRelease(path), undefined);
  assert.deepEqual(readRuntime(path).bytes, laptop);
  for (let size = Deno.statSync(path).size - 1; size > laptop.length; size -= 13) {
    Deno.truncateSync(path, size);
    assert.throws(() => findRelease(path), /incomplete or damaged/);
  }
});
