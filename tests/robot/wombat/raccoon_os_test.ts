import assert from "node:assert/strict";
import { isRaccoonOs } from "../../../robot/wombat/raccoon_os.ts";
import { tempDir } from "../../support/files.ts";

Deno.test("RaccoonOS is told from a laptop, and from KIPR's system with the Python library on it", () => {
  using root = tempDir({ "etc/systemd/system/ssh.service": "" });
  assert.equal(isRaccoonOs(root.path), false);
  root.write("etc/systemd/system/stm32_data_reader.service", "");
  assert.equal(isRaccoonOs(root.path), true);
  root.write("home/kipr/wombat-os/flashFiles/wallaby_flash", "");
  assert.equal(isRaccoonOs(root.path), false);
});
