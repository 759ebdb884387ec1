// `raccoon import`: writes TypeScript beside the Python that a project's missions reach.
import { join } from "node:path";
import { pathFrom } from "../../../host/base/paths.ts";
import { messageOf, UserError } from "../../../host/base/errors.ts";
import { exists } from "../../../host/base/files.ts";
import { changeFiles } from "../../../host/base/transaction.ts";
import { projectArea } from "../../config/project_paths.ts";
import type { Project } from "../../config/types.ts";
import { listFiles, missionsFolder } from "../edit/mission_files.ts";
import { findGaps } from "../gaps.ts";
import { convertModules } from "./convert.ts";
import { loadFormatter } from "./format.ts";
import { typescriptPath } from "./write/file.ts";

export interface ImportedFile {
  python: string;
  typescript: string;
  status: "converted" | "partial" | "skipped";
}

/** Paths are from the project's root. */
export interface ImportReport {
  files: ImportedFile[];
  problems: { at: string; message: string }[];
}

export interface ImportResult extends ImportReport {
  /** The Python files that could not be read at all. */
  unreadable: string[];
}

export async function importProject(
  { root, config }: Project,
  { force = false } = {},
): Promise<ImportResult> {
  const entries = listFiles(missionsFolder(root)).filter((file) => file.endsWith(".py")).map((file) =>
    pathFrom(root, file)
  );
  if (entries.length === 0) {
    throw new UserError("There is no Python file under src/missions", {
      fix: "Run this in a project that was written for the Python raccoon.",
    });
  }
  const converted = [...convertModules(root, config.definitions, entries)].sort(([a], [b]) =>
    a.path! < b.path! ? -1 : 1
  );
  const formatter = await loadFormatter();
  const result: ImportResult = { files: [], problems: [], unreadable: [] };
  changeFiles(projectArea(root), (files) => {
    for (const [{ path, failure }, code] of converted) {
      const file: ImportedFile = { python: path!, typescript: typescriptPath(path!), status: "skipped" };
      result.files.push(file);
      if (!force && exists(join(root, file.typescript))) continue;
      try {
        if (failure) throw failure;
        const text = formatter.formatText({ filePath: file.typescript, fileText: code });
        const gaps = findGaps(text);
        files.write(join(root, file.typescript), text);
        file.status = gaps.length > 0 ? "partial" : "converted";
        result.problems.push(...gaps.map(({ at, why }) => ({ at, message: why })));
      } catch (error) {
        result.unreadable.push(file.python);
        const message = failure ? failure.message : `This file could not be converted: ${messageOf(error)}`;
        result.problems.push({ at: `${file.python}:${failure?.at?.line ?? 1}`, message });
      }
    }
  });
  return result;
}
