// What the link reads from a project's YAML and saves there. The rest of the project may have mistakes.
import { join } from "node:path";
import { statOrNull } from "../../host/base/files.ts";
import { encodeText, readTextFile } from "../../host/base/text_file.ts";
import { changeFiles } from "../../host/base/transaction.ts";
import { editSection, YamlEdit } from "../config/edit.ts";
import { REQUIRED } from "../config/field.ts";
import { loadConnection, loadSection } from "../config/load.ts";
import { projectArea } from "../config/project_paths.ts";
import { PROJECT_FILE } from "../config/project_root.ts";
import type { RobotAddress } from "./robots.ts";
import type { LinkedProject } from "./sync/types.ts";

const CONNECTION_FILE = "config/connection.yml";

export function readLinkedProject(root: string): LinkedProject {
  return {
    root,
    name: loadSection(root, "name", (field) => field.text(REQUIRED)),
    uuid: loadSection(root, "uuid", (field) => field.text(REQUIRED)),
    autoCheckpoints: loadSection(root, "auto_checkpoints", (field) => field.boolean(true)),
    connection: loadConnection(root),
  };
}

export function saveRobot(root: string, { address, user, sshPort }: RobotAddress): void {
  addConnectionFile(root);
  editSection(root, "connection", (edit) => {
    edit.set(["connection", "pi_address"], address);
    edit.set(["connection", "pi_user"], user);
    if (sshPort === null) edit.remove(["connection", "ssh_port"]);
    else edit.set(["connection", "ssh_port"], sshPort);
  });
}

export function clearRobot(root: string): void {
  editSection(root, "connection", (edit) => edit.set(["connection", "pi_address"], null));
}

function addConnectionFile(root: string): void {
  const path = join(root, PROJECT_FILE);
  const hasSection = new YamlEdit(path, "connection").get(["connection"]) !== undefined;
  const file = readTextFile(path);
  // A line can only be added to a plain block of keys. Elsewhere the section is written inline.
  if (hasSection || !/^name:/m.test(file.text) || /^\.\.\./m.test(file.text)) return;
  const lineEnd = file.text.includes("\r\n") ? "\r\n" : "\n";
  const separator = file.text.endsWith("\n") ? "" : lineEnd;
  const text = `${file.text}${separator}connection: !include ${CONNECTION_FILE}${lineEnd}`;
  changeFiles(projectArea(root), (files) => {
    if (!statOrNull(join(root, CONNECTION_FILE))) {
      files.write(join(root, CONNECTION_FILE), `pi_address:${lineEnd}`);
    }
    files.write(path, encodeText({ ...file, text }));
  });
}
